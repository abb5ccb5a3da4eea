/** Ground of many tiles and instances, which change between searches, against a scan of every triangle in the world. */
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { meshReader as babylonReader } from '../../adapters/babylon/mesh/reader.ts';
import { meshReader as threeReader } from '../../adapters/three/mesh/reader.ts';
import { copiesInBox } from '../../src/mesh/copies.ts';
import { cacheOf } from '../../src/mesh/geometry-cache.ts';
import { createMeshData } from '../../src/mesh/mesh.ts';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { inBabylon, inEachEngine } from '../support/rigs.js';
import { box, moved, unindexed } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const rock = moved(box(1, 0.5, 2), [1, 0, -0.5]);
const v3 = (v) => new THREE.Vector3(...v);
const somewhere = (random) => ({ ...random.transform(), position: g.times(random.direction(), 25 * random.next()) });
/** three leaves the winding of a mirrored instance as it is, and so draws its inside. */
const upright = (random) => ({ ...somewhere(random), scale: [1, 2, 0.7] });

/** Checks a few searches of `ground`, which should draw `copies`: each a mesh, an instance, a shape and a world matrix. */
function checker(rig, random, ground) {
  const reader = rig === threeRig ? threeReader : babylonReader;
  const walker = rig.node();
  const { follower, step } = rig.follow(walker, ground);
  return (copies, target = random.pick(copies)) => {
    const cornersOf = ({ shape = rock, world }) =>
      shape.indices.map((i) => g.pointBy(world, g.row(shape.positions, i)));
    const triangles = g.rows(copies.flatMap(cornersOf).map(v3)).map((corners) => new THREE.Triangle(...corners));
    for (const copy of [target, random.pick(copies), random.pick(copies)]) {
      const aim = g.times(cornersOf(copy).reduce(g.plus), 1 / (copy.shape ?? rock).indices.length);
      const gravity = random.pick([random.direction(), [0, -1, 0]]);
      const position = g.minus(aim, g.times(gravity, 400));
      const ray = new THREE.Ray(v3(position), v3(gravity));
      const least = (from, pointOn) => Math.min(...triangles.map((t) => pointOn(t)?.distanceTo(v3(from)) ?? Infinity));
      rig.set(walker, { position });
      follower.options = { gravity, stepHeight: 0 };
      expect(step(0)).toBe(true);
      const fall = least(position, ({ a, b, c }) => ray.intersectTriangle(a, b, c, false, new THREE.Vector3()));
      expect(g.distance(rig.array(follower.surface.point), position)).toBeCloseTo(fall, 2);

      const from = g.plus(aim, g.times(random.direction(), 8 * random.next()));
      const gap = least(from, (t) => t.closestPointToPoint(v3(from), new THREE.Vector3()));
      expect(g.distance(rig.array(rig.api.nearestSurface(ground, rig.vec(from)).point), from)).toBeCloseTo(gap, 3);

      const region = new THREE.Box3().setFromCenterAndSize(v3(from), v3([6, 6, 6]));
      const meshes = reader.findMeshes(ground, 'drawn', {});
      const found = copiesInBox(reader, 'test', meshes, Float64Array.of(...region.min, ...region.max));
      const isFound = ({ mesh, instance = -1 }) => found.some((one) => one.mesh === mesh && one.instance === instance);
      const inside = copies.filter((one) => cornersOf(one).some((corner) => region.containsPoint(v3(corner))));
      expect(inside.every(isFound)).toBe(true);
      expect(found.length).toBeLessThan(copies.length * 0.75);
    }
  };
}

/** Moves, adds, removes and hides instances, and moves their mesh. `store` gives the engine the list of transforms. */
function testInstances(rig, seed, mesh, store) {
  const random = seeded(seed);
  const transforms = Array.from({ length: 80 }, () => upright(random));
  const check = checker(rig, random, mesh);
  let above = {};
  const edits = [
    () => {},
    () => Object.assign(transforms[0], upright(random)),
    () => transforms.unshift(upright(random)),
    () => transforms.pop(),
    () => Object.assign(transforms[0], { position: [0, 90, 0] }),
    () => Object.assign(transforms[9], { scale: [0, 0, 0] }),
    () => transforms.reverse(),
    () => {
      above = { ...upright(random), scale: [1.5, 1, 0.8] };
      rig.set(mesh, above);
    },
  ];
  for (const edit of [...edits, ...edits]) {
    edit();
    store(transforms.map(g.compose));
    const copies = transforms.map((t, instance) => ({
      mesh,
      instance,
      world: g.product(g.compose(above), g.compose(t)),
    }));
    const drawn = copies.filter((_, i) => transforms[i].scale[0] !== 0);
    check(drawn, drawn[0]);
  }
}

inEachEngine((rig) => {
  const isThree = rig === threeRig;

  test.each([1, 2])('tiles that are moved, edited, added and removed are seen at once, seed %i', (seed) => {
    const random = seeded(seed);
    const root = { transform: {}, node: rig.node() };
    const groups = [0, 1].map(() => ({ transform: {}, node: rig.node({ parent: root.node }), above: root }));
    const createTile = () => {
      const [transform, above] = [somewhere(random), random.pick(groups)];
      return { transform, above, shape: rock, node: rig.mesh(rock, { ...transform, parent: above.node }) };
    };
    const tiles = Array.from({ length: 40 }, createTile);
    const worldOf = ({ transform, above }) =>
      above ? g.product(worldOf(above), g.compose(transform)) : g.compose(transform);
    const change = (item, transform) => rig.set(item.node, Object.assign(item.transform, transform));
    const check = checker(rig, random, root.node);
    const edits = [
      () => {},
      (tile) => change(tile, { position: somewhere(random).position }),
      (tile) => change(tile, { rotation: somewhere(random).rotation }),
      (tile) => change(tile, { scale: [4, -3, 5] }),
      (tile) => change(tile.above, random.transform()),
      () => change(root, random.transform()),
      (tile) => {
        tile.above = groups.find((group) => group !== tile.above);
        rig.set(tile.node, { parent: tile.above.node });
      },
      (tile) => {
        tile.shape = moved(rock, g.times(random.direction(), 9));
        if (isThree) tile.node.geometry.attributes.position.copyArray(tile.shape.positions).needsUpdate = true;
        else tile.node.setVerticesData('position', tile.shape.positions);
      },
      () => tiles.unshift(createTile()),
      () => tiles.pop().node[isThree ? 'removeFromParent' : 'dispose'](),
    ];
    for (const edit of [...edits, ...edits]) {
      tiles.unshift(tiles.pop());
      edit(tiles[0]);
      const copies = tiles.map((tile) => ({ mesh: tile.node, shape: tile.shape, world: worldOf(tile) }));
      check(copies, copies[0]);
    }
  });

  test('a tile is seen to move by its pivot, its frozen matrix or its pose', () => {
    const AWAY = [50, 0, 0];
    const kinds = {
      pivot: [rig.mesh(rock, { scale: [-1, 1, 1] }), (tile) => rig.set(tile, { pivot: [26, 0, 0] })],
      frozen: [rig.mesh(rock), (tile) => rig.freeze(rig.set(tile, { position: AWAY }))],
      skinned: [rig.skinned(rock, () => 1), (tile) => rig.bend(tile, { position: AWAY })],
      morphed: [rig.kinds.morphed(rock, { position: AWAY }), (tile) => rig.setMorph(tile, 0.5)],
    };
    rig.freeze(kinds.frozen[0]);
    rig.setMorph(kinds.morphed[0], 0);
    for (const [name, [tile, move]] of Object.entries(kinds)) {
      const { step } = rig.follow(rig.node({ position: [51, 5, 0] }), [tile, rig.mesh(rock)]);
      expect(step(0), name).toBe(false);
      move(tile);
      expect(step(0), name).toBe(true);
    }
  });

  test('on the seam of two instances, the tree gives the normal that the scan gave', () => {
    const roof = (i) => ({ position: [2 * (i >> 1) + (i % 2), 0, 0], rotation: g.axisAngle(g.Y, Math.PI * (i % 2)) });
    const ramp = { positions: [-0.5, 0, -1, -0.5, 0, 1, 0.5, 1, 0], indices: [0, 1, 2] };
    const ground = rig.instanced(
      ramp,
      Array.from({ length: 100 }, (_, i) => roof(99 - i)),
    );
    const walker = rig.node();
    const { follower, step } = rig.follow(walker, ground, { gravity: [0, -1, 0] });
    const seen = Array.from({ length: 12 }, () => {
      rig.set(walker, { position: [40.5, 5, 0] });
      step(0);
      return [follower.surface, rig.api.nearestSurface(ground, rig.vec([40.5, 5, 0]))].map(({ normal }) => normal.x);
    });
    expect(seen).toEqual(Array(12).fill(seen[0]));
    expect(seen[0].map(Math.abs)).toEqual([expect.closeTo(Math.SQRT1_2), expect.closeTo(Math.SQRT1_2)]);
  });
});

describe('three', () => {
  const rig = threeRig;
  const matrix = new THREE.Matrix4();

  test.each([1, 2])('the instances of an InstancedMesh are seen to change, seed %i', (seed) => {
    const mesh = rig.holder(rock, 90);
    testInstances(rig, seed, mesh, (matrices) => {
      mesh.count = matrices.length;
      mesh.instanceMatrix.set(matrices.flat()).needsUpdate = true;
    });
  });

  test('so are those of a BatchedMesh', () => {
    const mesh = rig.batched(rock, Array(90).fill({}));
    testInstances(rig, 3, mesh, (matrices) => {
      for (let id = 0; id < 90; id++) mesh.setVisibleAt(id, id < matrices.length);
      for (const [id, elements] of matrices.entries()) mesh.setMatrixAt(id, matrix.fromArray(elements));
    });
  });

  test.each([1, 2])('a BatchedMesh’s geometries are added, set, deleted and packed, seed %i', (seed) => {
    const random = seeded(seed);
    const mesh = new THREE.BatchedMesh(60, 1e4, 2e4, new THREE.MeshBasicMaterial());
    const world = g.compose({});
    const copies = [];
    const shapeAt = (segments) => moved(box(1, 1, 1, segments), somewhere(random).position);
    const add = () => {
      const shape = shapeAt(1);
      const id = mesh.addGeometry(rig.mesh(shape).geometry, 60, 150);
      copies.unshift({ mesh, id, instance: mesh.addInstance(id), shape, world, segments: 1 });
    };
    const set = (copy, segments) => {
      Object.assign(copy, { shape: shapeAt(segments), segments });
      mesh.setGeometryAt(copy.id, rig.mesh(copy.shape).geometry);
    };
    const resize = (copy) => set(copy, 3 - copy.segments);
    const reshape = (copy) => set(copy, copy.segments);
    const remove = () => mesh.deleteGeometry(copies.pop().id);
    for (let i = 0; i < 20; i++) add();
    const check = checker(rig, random, mesh);
    const steps = [
      [],
      [add],
      [resize],
      [reshape],
      [add, reshape],
      [remove],
      [add],
      [remove, () => mesh.optimize(), add],
    ];
    for (const edits of [...steps, ...steps]) {
      const copy = copies[5];
      for (const edit of edits) edit(copy);
      check(copies, copy);
      check(copies, copies[0]);
    }
  });

  test.each([rock, unindexed(rock)])(
    'a geometry that is added to a BatchedMesh leaves the others their trees',
    (shape) => {
      const mesh = rig.batched(shape, [{}]);
      const treeOf = () => cacheOf(threeReader.readMesh(createMeshData(), mesh, 0)).bvh;
      for (let i = 0; i < 9; i++) rig.api.nearestSurface(mesh, v3([0, 9, 0]));
      const tree = treeOf();
      expect(tree).not.toBeNull();
      mesh.addInstance(mesh.addGeometry(rig.mesh(shape).geometry));
      expect(treeOf()).toBe(tree);
    },
  );

  test('a tile’s matrix or world matrix may be set by hand', () => {
    for (const name of ['matrix', 'matrixWorld']) {
      const tile = Object.assign(rig.mesh(rock), { [`${name}AutoUpdate`]: false });
      const { step } = rig.follow(rig.node({ position: [51, 5, 0] }), [tile, rig.mesh(rock)]);
      expect(step(0)).toBe(false);
      tile[name].makeTranslation(50, 0, 0);
      expect(step(0)).toBe(true);
    }
  });
});

inBabylon((rig) => {
  test('thin instances in a static buffer are seen to change', () => {
    const mesh = rig.mesh(rock);
    testInstances(rig, 1, mesh, (matrices) => mesh.thinInstanceSetBuffer('matrix', Float32Array.from(matrices.flat())));
  });

  test('so are those in an updatable one', () => {
    const mesh = rig.instanced(rock, Array(90).fill({}));
    mesh.doNotSyncBoundingInfo = true;
    testInstances(rig, 2, mesh, (matrices) => {
      mesh.thinInstanceCount = matrices.length;
      for (const [id, elements] of matrices.entries()) mesh.thinInstanceSetMatrixAt(id, Matrix.FromArray(elements));
    });
  });
});
