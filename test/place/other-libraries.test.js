/** The samples and claims of docs/other-libraries.md, run on the real libraries. */
import '@babylonjs/core/Physics/joinedPhysicsEngineComponent.js';
import { readFileSync } from 'node:fs';
import { SpotLight } from '@babylonjs/core/Lights/spotLight.js';
import * as physics from '@babylonjs/core/Physics/v2/index.js';
import loadHavok from '@babylonjs/havok';
import RAPIER from '@dimforge/rapier3d-compat';
import { TilesRenderer } from '3d-tiles-renderer';
import * as CANNON from 'cannon-es';
import { transformSync } from 'esbuild';
import * as THREE from 'three';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import * as vue from 'vue';
import { docSample } from '../support/doc-sample.js';
import * as g from '../support/geometry.js';
import { inBabylon, inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const DOWN = [0, -1, 0];
const SLOPE = g.axisAngle(g.Z, (5 * Math.PI) / 180);
const NORMAL = g.turned(SLOPE, g.Y);
const near = (v) => v.map((x) => expect.closeTo(x, 3));
const xyz = ([x, y, z]) => ({ x, y, z });

/** The ground is a 20 × 1 × 20 box at the origin, turned by SLOPE. This is the point of its top above (x, z). */
const onSlope = (x, z) => [x, (0.5 - x * NORMAL[0]) / NORMAL[1], z];
const slope = (rig) => rig.mesh(box(20, 1, 20), { rotation: SLOPE });

/** Runs a sample with the names that it imports or takes for granted, and returns its exports. */
function run(rig, name, names) {
  const given = { ...rig.api, ...names };
  const { code } = transformSync(`function sample() {${docSample('other-libraries.md', name)}}`, { loader: 'ts' });
  return new Function(...Object.keys(given), `${code}; return sample();`)(...Object.values(given));
}

function expectToStand(rig, node, point, normal) {
  const world = rig.worldOf(node);
  expect([g.originOf(world), g.directionBy(world, g.Y)]).toEqual([near(point), near(normal)]);
}

describe('Rapier', () => {
  const rig = threeRig;
  beforeAll(() => RAPIER.init());

  function createWorld() {
    const world = new RAPIER.World(xyz([0, -9.81, 0]));
    world.createCollider(RAPIER.ColliderDesc.cuboid(10, 0.5, 10).setRotation(new THREE.Quaternion(...SLOPE)));
    world.step();
    onTestFinished(() => world.free());
    return world;
  }

  test('a hit places a model, unless the ray starts inside the collider', () => {
    const [world, model] = [createWorld(), rig.node()];
    const { placeAlong } = run(rig, 'rapier-hit', { model });
    placeAlong(world, new RAPIER.Ray(xyz([2, 5, 1]), xyz(DOWN)));
    expectToStand(rig, model, onSlope(2, 1), NORMAL);
    expect(() => placeAlong(world, new RAPIER.Ray(xyz([0, 0, 0]), xyz(DOWN)))).toThrow(RangeError);
  });

  test('a kinematic body goes where its follower does', () => {
    const [world, model] = [createWorld(), rig.node({ position: [0, 2, 0] })];
    const body = world.createRigidBody(RAPIER.RigidBodyDesc.kinematicPositionBased());
    world.createCollider(RAPIER.ColliderDesc.ball(0.5), body);
    const { drive } = run(rig, 'rapier-body', { model, terrain: slope(rig) });
    for (let frame = 0; frame < 60; frame++) {
      model.position.x += 0.05;
      drive(body, 1 / 60);
      world.step();
    }
    const { x, y, z, w } = body.rotation();
    expect(g.turned([x, y, z, w], g.Y)).toEqual(near(NORMAL));
    expect({ ...body.translation() }).toEqual(xyz(near([3, onSlope(3, 0)[1] + 0.5 / NORMAL[1], 0])));
  });
});

describe('cannon-es', () => {
  const rig = threeRig;
  const vec = (v) => new CANNON.Vec3(...v);

  test('a hit on a collider that is larger than the mesh prints on the mesh', () => {
    const world = new CANNON.World();
    const shape = new CANNON.Box(vec([10, 0.6, 10]));
    world.addBody(new CANNON.Body({ shape, quaternion: new CANNON.Quaternion(...SLOPE) }));
    const { shoot } = run(rig, 'cannon-hit', { RaycastResult: CANNON.RaycastResult, terrain: slope(rig) });
    expect(shoot(world, vec([50, 5, 1]), vec([50, -5, 1]))).toBe(null);
    const { vertices } = rig.drawn(shoot(world, vec([2, 5, 1]), vec([2, -5, 1])));
    expect(vertices.length).toBeGreaterThan(3);
    for (const { point } of vertices) {
      expect(g.dot(point, NORMAL)).toBeCloseTo(0.5, 2);
      expect(g.length(g.minus(point, onSlope(2, 1)))).toBeLessThan(0.16);
    }
  });

  test('a kinematic body is found where its follower is', () => {
    const world = new CANNON.World({ gravity: vec([0, -9.81, 0]) });
    const body = new CANNON.Body({ type: CANNON.Body.KINEMATIC, shape: new CANNON.Sphere(0.5) });
    world.addBody(body);
    const model = rig.node({ position: [3, 2, 0] });
    rig.follow(model, slope(rig), { gravity: DOWN }).step(0);
    body.position.copy(model.position);
    body.quaternion.copy(model.quaternion);
    body.aabbNeedsUpdate = true;
    world.step(1 / 60);
    const hit = new CANNON.RaycastResult();
    world.raycastClosest(vec([3, 5, 0]), vec([3, -5, 0]), {}, hit);
    expect(hit.hitPointWorld.y).toBeCloseTo(onSlope(3, 0)[1] + 0.5, 3);
  });
});

describe('Havok', () => {
  let havok;
  beforeAll(async () => {
    havok = await loadHavok({ wasmBinary: readFileSync('node_modules/@babylonjs/havok/lib/esm/HavokPhysics.wasm') });
  });

  inBabylon((rig) => {
    function createWorld() {
      const scene = rig.scene();
      scene.useConstantAnimationDeltaTime = true;
      scene.enablePhysics(rig.vec([0, -9.81, 0]), new physics.HavokPlugin(true, havok));
      const terrain = slope(rig);
      new physics.PhysicsAggregate(terrain, physics.PhysicsShapeType.BOX, { mass: 0 }, scene);
      return { ...physics, scene, terrain, model: rig.mesh(box(1, 1, 1), { position: [0, 1.2, 0] }) };
    }

    function play(frames) {
      for (let frame = 0; frame < frames; frame++) rig.frame();
    }

    test('a hit places a model', () => {
      const world = createWorld();
      play(1);
      run(rig, 'havok-hit', world).placeBetween(rig.vec([2, 5, 1]), rig.vec([2, -5, 1]));
      expectToStand(rig, world.model, onSlope(2, 1), NORMAL);
    });

    test('a follower’s animated body stays put on a slope, where a dynamic one slides', () => {
      const world = createWorld();
      const { model, scene } = world;
      run(rig, 'havok-body', world);
      model.position.z = 3;
      play(300);
      expectToStand(rig, model, [0, 1 / NORMAL[1], 3], NORMAL);
      expect(scene.getPhysicsEngine().raycast(rig.vec([0, 5, 3]), rig.vec([0, -5, 3])).body).toBe(model.physicsBody);
      model.physicsBody.setMotionType(physics.PhysicsMotionType.DYNAMIC);
      play(300);
      expect(model.position.x).toBeLessThan(-2);
    });

    test.each([
      [true, 0],
      [false, 4],
    ])('with disablePreStep %s, a body that is placed at z = 4 ends at %i', (disablePreStep, z) => {
      const { model, scene } = createWorld();
      const { body } = new physics.PhysicsAggregate(model, physics.PhysicsShapeType.BOX, { mass: 1 }, scene);
      body.disablePreStep = disablePreStep;
      rig.api.placeOnSurface(model, { point: rig.vec(onSlope(0, 4)), normal: rig.vec(NORMAL) }, { rest: true });
      play(2);
      expect(model.position.z).toBeCloseTo(z, 2);
    });
  });
});

describe('a Z-up scene', () => {
  const FLOOR = { positions: [-9, -9, 0, 9, -9, 0, 0, 9, 0], normals: [...g.Z, ...g.Z, ...g.Z], indices: [0, 1, 2] };

  inEachEngine((rig) => {
    const { api } = rig;
    const tiltOf = (node) => g.angle(g.directionBy(rig.worldOf(node), g.Y), g.Z);

    function useZUp() {
      THREE.Object3D.DEFAULT_UP.set(0, 0, 1);
      onTestFinished(() => void THREE.Object3D.DEFAULT_UP.set(0, 1, 0));
      rig.scene?.().activeCamera.upVector.set(0, 0, 1);
    }

    test('maxTilt is measured from +Y until `up` is passed', () => {
      useZUp();
      const model = rig.node();
      const hit = rig.cast(rig.mesh(FLOOR), [0.2, 0.1, 5], [0, 0, -1]);
      expect(tiltOf(api.placeOnSurface(model, hit, { maxTilt: 0.3 }))).toBeCloseTo(Math.PI / 2 - 0.3, 3);
      expect(tiltOf(run(rig, 'z-up', { model }).plant(hit))).toBeCloseTo(0, 3);
    });

    test.each([[g.X], [g.Y]])('a poster on the wall that faces %j is upright only with `up`', (normal) => {
      useZUp();
      const hit = rig.cast(rig.mesh(box(4, 4, 4)), g.plus(g.times(normal, 5), [0, 0, 0.1]), g.times(normal, -1));
      /** How much higher the top edge of the image is than its bottom edge. */
      const riseOf = (decal) => {
        const { vertices } = rig.drawn(decal);
        const height = (v) => vertices.filter(({ uv }) => Math.abs(uv[1] - v) < 1e-4).map(({ point }) => point[2]);
        return Math.min(...height(1)) - Math.min(...height(0));
      };
      expect(riseOf(run(rig, 'z-up', {}).hangPoster(hit))).toBeCloseTo(1, 3);
      // Without it the top points to +Y on one wall, and to the engine's forward on the other.
      const rise = normal === g.X ? 0 : rig.rightHanded ? -1 : 1;
      expect(riseOf(api.createDecal(hit, { size: 1 }))).toBeCloseTo(rise, 3);
    });

    test('maxSlope and a follower need `up` and `gravity`', () => {
      useZUp();
      const ground = rig.mesh(FLOOR);
      const sow = (options) =>
        api.createScatter(rig.mesh(box(1, 1, 1)), ground, { count: 3, maxSlope: 0.5, ...options });
      expect(() => sow({})).toThrow(RangeError);
      expect(() => sow({ up: g.Z })).not.toThrow();
      const walker = rig.node({ position: [0.2, 0.1, 1] });
      expect(rig.follow(walker, ground).step(0)).toBe(false);
      rig.follow(walker, ground, { gravity: [0, 0, -1], maxTilt: 0.3 }).step(0);
      expectToStand(rig, walker, [0.2, 0.1, 0], g.Z);
    });
  });
});

describe('cameras and lights', () => {
  const wallHit = (rig) => rig.cast(rig.mesh(box(4, 4, 4)), [5, 1, 0.5], [-1, 0, 0]);

  test('a three SpotLight shines along the normal only if its target is its child', () => {
    const rig = threeRig;
    const beamOf = (lamp) => g.unit(g.minus(g.originOf(rig.worldOf(lamp.target)), g.originOf(rig.worldOf(lamp))));
    const { mountLamp } = run(rig, 'spot-light', { SpotLight: THREE.SpotLight, scene: new THREE.Scene() });
    expect(beamOf(mountLamp(wallHit(rig)))).toEqual(near(g.X));
    expect(beamOf(rig.api.placeOnSurface(new THREE.SpotLight(), wallHit(rig)))).toEqual(near(g.unit([-2, -1, -0.5])));
  });

  test('a three camera looks out of a wall, upright', () => {
    const camera = new THREE.PerspectiveCamera();
    threeRig.api.placeOnSurface(camera, wallHit(threeRig), { axis: '-z', heading: [0, 1, 0] });
    expect(camera.getWorldDirection(new THREE.Vector3()).toArray()).toEqual(near(g.X));
    expectToStand(threeRig, camera, [2, 1, 0.5], g.Y);
  });

  inBabylon((rig) => {
    test('a light is placed through its parent', () => {
      const lamp = new SpotLight('lamp', rig.vec([0, 0, 0]), rig.vec(g.Y), 1, 1, rig.scene());
      for (const node of [lamp, rig.scene().activeCamera]) {
        expect(() => rig.api.placeOnSurface(node, wallHit(rig))).toThrow(TypeError);
      }
      lamp.parent = rig.api.placeOnSurface(rig.node(), wallHit(rig));
      lamp.parent.computeWorldMatrix(true);
      lamp.computeTransformedInformation();
      expect(lamp.transformedDirection.asArray()).toEqual(near(g.X));
    });
  });
});

test('a follower keeps a 3D tile that is out of view only with displayActiveTiles', async () => {
  const rig = threeRig;
  vi.stubGlobal('window', { location: { href: 'file:///' } });
  vi.stubGlobal('requestAnimationFrame', (callback) => setTimeout(callback));
  vi.stubGlobal('cancelAnimationFrame', clearTimeout);
  const bounds = (x, half) => ({ box: [x, 0, 0, half, 0, 0, 0, 1, 0, 0, 0, 10] });
  const children = [-20, 20].map((x) => ({
    boundingVolume: bounds(x, 10),
    geometricError: 0,
    content: { uri: `${x}.slab` },
  }));
  const root = { boundingVolume: bounds(0, 30), geometricError: 100, refine: 'REPLACE', children };
  const tiles = new TilesRenderer('file:///tileset.json');
  onTestFinished(() => {
    tiles.dispose();
    vi.unstubAllGlobals();
  });
  // The tileset comes from memory, and each tile is a box whose top is at y = 0.5.
  tiles.registerPlugin({
    fetchData: async () => Response.json({ asset: { version: '1.0' }, geometricError: 100, root }),
    parseToMesh: (_, tile) =>
      new THREE.Group().add(rig.mesh(box(20, 1, 20), { position: [tile.boundingVolume.box[0], 0, 0] })),
  });
  const camera = new THREE.PerspectiveCamera(30);
  camera.position.set(-20, 10, 0);
  camera.lookAt(-20, 0, 0);
  camera.updateMatrixWorld();
  tiles.setCamera(camera);
  tiles.setResolution(camera, 800, 800);
  const model = rig.node({ position: [20, 2, 1] });
  const unprepared = rig.follow(model, tiles.group, { gravity: DOWN });
  await vi.waitFor(() => {
    tiles.update();
    expect([tiles.activeTiles.size, tiles.visibleTiles.size]).toEqual([2, 1]);
  }, 20_000);

  expect(rig.cast(tiles.group, [20, 2, 1], DOWN).point.y).toBeCloseTo(0.5, 5);
  expect(unprepared.step(0)).toBe(false);
  const follower = run(rig, 'tiles', { model }).walkOn(tiles);
  tiles.update();
  expect(follower.update(0)).toBe(true);
  expectToStand(rig, model, [20, 0.5, 1], g.Y);
});

test('Vue sees a model in a ref being placed, but three’s renderer could not read that proxy', () => {
  const rig = threeRig;
  const model = rig.mesh(box(1, 1, 1));
  const { height, moveSelected } = run(rig, 'vue', { computed: vue.computed, ref: vue.ref, model });
  expect(height.value).toBe(0);
  moveSelected(rig.cast(slope(rig), [2, 5, 1], DOWN));
  expect(height.value).toBeCloseTo(onSlope(2, 1)[1], 5);
  expect(() => vue.ref(model).value.modelViewMatrix).toThrow(TypeError);
});
