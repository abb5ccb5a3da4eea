import { Ray } from '@babylonjs/core/Culling/ray.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { PhysicsRaycastResult } from '@babylonjs/core/Physics/physicsRaycastResult.js';
import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { chain, inBabylon, inEachEngine } from '../support/rigs.js';
import { box, sphere } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const { X, Y, Z } = g;
const DOWN = [0, -1, 0];
const STRETCH = { position: [0.5, -1, 2], rotation: g.axisAngle([1, 2, 3], 2), scale: [3, 1, 0.5] };
const ball = sphere(96);

inEachEngine((rig) => {
  const { api, vec, array } = rig;
  const random = seeded(9);

  describe.each(Object.keys(rig.kinds))('%s', (kind) => {
    test('the normal of a stretched sphere, under a stretched and mirrored parent', () => {
      const parent = rig.node({ position: [1, 2, 3], rotation: g.axisAngle([3, -1, 1], 1), scale: [-1.5, 1, 0.8] });
      // A morph without normals tells only how each face turns, so 0.01 rad takes faces that are as fine.
      const shape = kind.includes('without morph normals') ? sphere(320) : ball;
      const mesh = rig.set(rig.kinds[kind](shape, STRETCH), { parent });
      const m = g.product(rig.worldOf(parent), g.compose(STRETCH));
      for (let i = 0; i < 8; i++) {
        const outward = random.direction();
        const hit = rig.cast(mesh, g.pointBy(m, g.times(outward, 2)), g.directionBy(m, g.times(outward, -1)));
        const { point, normal } = api.surfaceFromHit(hit);
        expect(g.distance(array(point), rig.pointOf(hit))).toBeLessThan(1e-4);
        expect(normal.length()).toBeCloseTo(1, 12);
        expect(g.angle(array(normal), g.normalBy(m, outward))).toBeLessThan(0.01);
      }
    });

    test('the face’s normal is that of the plane through three neighbouring hits', () => {
      const parent = chain(rig, random, 2);
      const mesh = rig.set(rig.kinds[kind](box(2, 2, 2), STRETCH), { parent });
      const m = g.product(rig.worldOf(parent), g.compose(STRETCH));
      for (const side of Object.values(g.AXES)) {
        const direction = g.directionBy(m, g.times(side, -1));
        const starts = [
          [0.1, 0.2, 0.3],
          [0.4, -0.3, 0],
          [-0.3, 0, -0.4],
        ].map((v) => g.plus(v, g.times(side, 3)));
        const hits = starts.map((start) => rig.cast(mesh, g.pointBy(m, start), direction));
        const [a, b, c] = hits.map(rig.pointOf);
        const plane = g.cross(g.minus(b, a), g.minus(c, a));
        const facing = g.times(plane, -Math.sign(g.dot(plane, direction)));
        for (const smooth of [false, true]) {
          expect(g.angle(array(api.surfaceFromHit(hits[0], { smooth }).normal), facing)).toBeLessThan(0.01);
        }
      }
    });
  });

  test('normals that are missing, zero or cancel give way to the face’s', () => {
    const positions = [-1, 0, 0, 1, 0, 0, 0, 0, -3];
    for (const normals of [undefined, Array(9).fill(0), Array(9).fill(NaN), [1, 0, 0, -1, 0, 0, 0, 0, 0]]) {
      const hit = rig.cast(rig.mesh({ positions, normals }), [0, 1, -1], DOWN);
      expect(g.angle(array(api.surfaceFromHit(hit).normal), Y)).toBeLessThan(1e-7);
    }
  });

  test('placeOnSurface puts the origin on the point, whatever the parent or pivot', () => {
    const hit = rig.cast(rig.mesh(box(2, 2, 2), { scale: [3, 1, 1] }), [9, 0.2, 0.3], [-1, 0, 0]);
    for (let i = 0; i < 60; i++) {
      const node = rig.node({ ...random.transform(), parent: chain(rig, random, i % 3), pivot: random.direction() });
      if (i % 4 === 0) rig.freeze(node);
      const where = i % 2 ? hit : { point: vec([3, 0.2, 0.3]), normal: vec([5, 0, 0]) };
      const world = rig.worldOf(api.placeOnSurface(node, where, { offset: 0.5, maxTilt: Math.PI / 4 }));
      expect(g.distance(g.originOf(world), [3.5, 0.2, 0.3])).toBeLessThan(rig.tolerance);
      expect(g.angle(g.directionBy(world, Y), [1, 1, 0])).toBeLessThan(rig.tolerance);
    }
  });

  test('a miss, lines and points are errors, and nothing moves', () => {
    const node = rig.node(random.transform());
    const before = rig.state(node);
    const miss = rig.cast(rig.mesh(box(1, 1, 1)), [5, 5, 5], Y);
    const others = [rig.lines(), rig.points()].map((object) => rig.cast(object, [0, 3, 0], DOWN));
    expect(others.every(rig.isHit)).toBe(true);
    for (const [hit, message] of [[miss, /miss/], [null, /miss/], ...others.map((other) => [other, /triangles/])]) {
      expect(() => api.surfaceFromHit(hit)).toThrow(message);
      expect(() => api.placeOnSurface(node, hit)).toThrow(TypeError);
    }
    expect(() => api.placeOnSurface(node, { point: vec([NaN, 0, 0]), normal: vec(Y) })).toThrow(/surface.point/);
    expect(() => api.placeOnSurface(node, { point: vec(X), normal: vec(Y) }, { offset: NaN })).toThrow(/offset/);
    expect(rig.state(node)).toEqual(before);
  });

  test('a physics engine’s hit is not called a miss, and the error names the form to pass', () => {
    const result = new PhysicsRaycastResult();
    result.setHitData(vec(Y), vec(X));
    expect(result.hasHit).toBe(true);
    for (const hit of [result, { point: result.hitPointWorld, normal: result.hitNormalWorld }]) {
      expect(() => api.surfaceFromHit(hit)).toThrow(/^(?!.*miss).*\{ point, normal \}.*placeOnSurface/);
    }
    expect(() => api.placeOnSurface(rig.node(), result)).toThrow(/\{ point, normal \}/);
    expect(() => api.decalProjector(result, { size: 1 })).toThrow(/\{ point, normal \}/);
  });
});

describe('three', () => {
  const { api, vec } = threeRig;

  test.each([THREE.BackSide, THREE.DoubleSide])('from inside, side %i gives the inward normal', (side) => {
    const mesh = threeRig.mesh(box(2, 2, 2), { scale: [-1, 2, 1] }, side);
    const target = { point: vec(X), normal: vec(X) };
    expect(api.surfaceFromHit(threeRig.cast(mesh, [0, 0.1, 0.2], X), {}, target)).toBe(target);
    expect(g.angle(target.normal.toArray(), [-1, 0, 0])).toBeLessThan(1e-12);
  });

  test('the ray tells the side of a double-sided mesh with no normals', () => {
    const mesh = threeRig.mesh({ ...box(2, 2, 2), normals: undefined }, {}, THREE.DoubleSide);
    const { normal } = api.surfaceFromHit(threeRig.cast(mesh, [0, 0.1, 0.2], X), {
      ray: new THREE.Ray(vec(X), vec(X)),
    });
    expect(g.angle(normal.toArray(), [-1, 0, 0])).toBeLessThan(1e-12);
  });

  test('each group has its material’s side, and a hit needs no barycoord', () => {
    const mesh = new THREE.Mesh(
      new THREE.BoxGeometry(),
      [0, 1, 0, 0, 0, 0].map((side) => new THREE.MeshBasicMaterial({ side })),
    );
    const { point, normal } = api.surfaceFromHit({
      ...threeRig.cast(mesh, [0, 0.1, 0.2], [-1, 0, 0]),
      barycoord: undefined,
    });
    expect(g.distance(point.toArray(), [-0.5, 0.1, 0.2])).toBeLessThan(1e-12);
    expect(g.angle(normal.toArray(), X)).toBeLessThan(1e-12);
  });

  test('an instance’s own morph counts, though the raycaster ignores it', () => {
    const source = threeRig.kinds.morphed(box(2, 2, 2), { rotation: g.axisAngle(Z, -Math.PI / 2) });
    const mesh = new THREE.InstancedMesh(source.geometry, source.material, 1);
    mesh.setMorphAt(0, source);
    const { point, normal } = api.surfaceFromHit(threeRig.cast(mesh, [0.1, 5, 0.2], DOWN));
    expect(g.distance(point.toArray(), [1, -0.1, 0.2])).toBeLessThan(1e-6);
    expect(g.angle(normal.toArray(), X)).toBeLessThan(1e-6);
  });
});

inBabylon((rig) => {
  const { api, vec } = rig;

  test('the normal faces the ray from inside too, and the drawn side without a ray', () => {
    const mesh = rig.mesh({ ...box(2, 2, 2), normals: undefined }, { scale: [1, 1, -1] });
    const hit = rig.cast(mesh, [0, 0.1, 0.2], X);
    const result = { point: vec(X), normal: vec(X) };
    expect(api.surfaceFromHitToRef(hit, result)).toBe(result);
    expect(g.angle(result.normal.asArray(), [-1, 0, 0])).toBeLessThan(1e-6);
    hit.ray = null;
    expect(g.angle(api.surfaceFromHit(hit).normal.asArray(), X)).toBeLessThan(1e-6);
  });

  test('a pick against the rest pose is carried to the pose that is drawn', () => {
    rig.kinds.skinned(box(2, 2, 2), { rotation: g.axisAngle(Z, Math.PI) });
    const { point, normal } = api.surfaceFromHit(rig.scene().pickWithRay(new Ray(vec([0.1, 5, 0.2]), vec(DOWN))));
    expect(g.distance(point.asArray(), [-0.1, -1, 0.2])).toBeLessThan(1e-6);
    expect(g.angle(normal.asArray(), DOWN)).toBeLessThan(1e-6);
  });

  test('skinning on the CPU is not applied twice', () => {
    const mesh = rig.kinds.skinned(box(2, 2, 2), { rotation: g.axisAngle(Z, 0.3) });
    mesh.computeBonesUsingShaders = false;
    mesh.skeleton.prepare(true);
    mesh.applySkeleton(mesh.skeleton);
    const { normal } = api.surfaceFromHit(rig.scene().pickWithRay(new Ray(vec([0.1, 5, 0.2]), vec(DOWN))));
    expect(g.angle(normal.asArray(), g.turned(g.axisAngle(Z, 0.3), Y))).toBeLessThan(1e-6);
  });

  test('a triangle strip', () => {
    const mesh = rig.mesh({ positions: [0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0, 1], indices: [0, 1, 2, 3] });
    mesh.material = new StandardMaterial('strip');
    mesh.material.fillMode = StandardMaterial.TriangleStripDrawMode;
    for (const [x, z] of [
      [0.1, 0.3],
      [0.9, 0.6],
    ]) {
      const hit = Object.assign(rig.cast(mesh, [x, 1, z], DOWN), { ray: null });
      expect(g.distance(api.surfaceFromHit(hit).point.asArray(), [x, 0, z])).toBeLessThan(1e-6);
      expect(g.angle(api.surfaceFromHit(hit).normal.asArray(), Y)).toBeLessThan(1e-6);
    }
  });
});
