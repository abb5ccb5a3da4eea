import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Matrix4 } from 'three';
import { describe, expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { chain, inBabylon, inEachEngine } from '../support/rigs.js';
import { box, sphere } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const { X, Y, Z } = g;
const DOWN = [0, -1, 0];
const post = box(0.2, 2, 0.2);
/** Posts lying along x, one at each z. */
const lying = (...zs) => ({
  positions: Float32Array.from(zs.flatMap((z) => [0, 0, z])),
  normals: Float32Array.from(zs.flatMap(() => X)),
});

inEachEngine((rig) => {
  const { api, vec } = rig;
  const random = seeded(10);

  test('alignInstances sets the count, and each new placement is picked', () => {
    const mesh = rig.holder(post, 4);
    for (const zs of [[5, 6], [50, 60, 70, 80], [-9]]) {
      expect(api.alignInstances(mesh, lying(...zs))).toBe(0);
      expect(rig.matrices(mesh).map((m) => m[14])).toEqual(zs);
      expect(rig.instanceOf(rig.cast(mesh, [0.9, 5, zs.at(-1) + 0.01], DOWN))).toBe(zs.length - 1);
    }
    expect(rig.isHit(rig.cast(mesh, [0.9, 5, 60], DOWN))).toBe(false);
    expect(api.alignInstances(mesh, { positions: X, normals: [0, 0, 0] })).toBe(1);
    expect(() => api.alignInstances(mesh, { positions: Y, normals: [0, 0, 0], strict: true })).toThrow(
      /^alignInstances: row 0/,
    );
    expect(rig.matrices(mesh).map(g.originOf)).toEqual([X]);
    expect(() => api.alignInstances(rig.node(), lying(1))).toThrow(/^alignInstances: mesh/);
  });

  test.each([true, false])('the bounds are those of the instances’ corners, simd: %s', (simd) => {
    const shape = { ...post, positions: post.positions.map((x) => x + 0.7) };
    const mesh = rig.holder(shape, 300);
    const draw = () => Float32Array.from(Array.from({ length: 300 }, () => random.transform().scale).flat());
    api.alignInstances(mesh, { positions: draw(), normals: draw(), scales: draw(), heading: vec(X), simd });
    const corners = rig.matrices(mesh).flatMap((m) => g.rows(shape.positions).map((p) => g.pointBy(m, p)));
    const [least, greatest] = rig.bounds(mesh);
    for (const i of [0, 1, 2]) {
      const values = corners.map((corner) => corner[i]);
      for (const slack of [Math.min(...values) - least[i], greatest[i] - Math.max(...values)]) {
        expect(slack).toBeGreaterThanOrEqual(0);
        expect(slack).toBeLessThan(1e-4);
      }
    }
  });

  const worlds = (mesh) => rig.matrices(mesh).map((m) => g.product(rig.worldOf(mesh), m));

  test.each(['plain', 'skinned', 'morphed', 'instanced'])('scatter covers a %s surface under other parents', (kind) => {
    const inner = { ...random.transform(), scale: [2, 1, 0.7] };
    const parent = chain(rig, random, 1);
    const surface = rig.set(rig.kinds[kind](sphere(96), inner), { parent });
    const mesh = rig.holder(post, 300, { ...random.transform(), parent: chain(rig, random, 2) });
    expect(api.scatter(mesh, surface, { count: 300, heading: vec(X) })).toBe(mesh);
    const m = g.product(rig.worldOf(parent), g.compose(inner));
    const onIt = worlds(mesh).filter((world) => g.length(g.originOf(world)) < 100);
    // The other instance of the instanced surface is far away, and takes its share.
    expect(onIt.length).toBeGreaterThan(kind === 'instanced' ? 100 : 299);
    for (const world of onIt) {
      const local = g.pointBy(g.inverse(m), g.originOf(world));
      const axis = g.directionBy(world, Y);
      expect(g.length(local)).toBeCloseTo(1, 2);
      expect(g.angle(axis, g.normalBy(m, local))).toBeLessThan(0.01);
      expect(g.angle(g.tangent(g.directionBy(world, Z), axis), g.tangent(X, axis))).toBeLessThan(1e-3);
    }
  });

  test('scatter measures area, slope, tilt and offset in the world', () => {
    const surface = rig.mesh({ ...box(1, 1, 1), normals: undefined }, { scale: [-1, 8, 1] });
    const mesh = rig.holder(post, 3400, { rotation: g.axisAngle(X, 2), scale: [1, 2, -3] });
    api.scatter(mesh, surface, { count: 3400, offset: 0.25, maxTilt: 0.3 });
    // The top is 1 of 34 in area: 100 ± 10 of the points.
    const top = worlds(mesh).filter((world) => Math.abs(world[13] - 4.25) < 1e-5);
    expect(Math.abs(top.length - 100)).toBeLessThan(35);
    expect(Math.max(...worlds(mesh).map((world) => g.angle(g.directionBy(world, Y), Y)))).toBeCloseTo(0.3, 5);
    api.scatter(mesh, surface, { count: 50, maxSlope: 0.1 });
    expect(worlds(mesh).map((world) => +world[13].toFixed(4))).toEqual(Array(50).fill(4));
  });

  test('scatter draws scales and twists from its seed, and obeys weights', () => {
    const shape = box(1, 1, 1);
    const weights = g.rows(shape.normals).map((normal) => (normal[1] > 0 ? 1 : 0));
    const [surface, mesh] = [rig.mesh(shape), rig.holder(post, 400)];
    const run = (options) =>
      rig.matrices(api.scatter(mesh, surface, { count: 400, weights, scale: [2, 3], ...options }));
    const first = run({ seed: 1, randomTwist: 0.5 });
    expect(first.every((m) => m[13] === 0.5)).toBe(true);
    const spread = (values) => [Math.min(...values), Math.max(...values)];
    const twists = (matrices) => spread(matrices.map((m) => Math.atan2(m[8], m[10])));
    expect(g.largestGap(spread(first.map((m) => m[5])), [2, 3])).toBeLessThan(0.03);
    expect(g.largestGap(twists(first), [-0.5, 0.5])).toBeLessThan(0.03);
    expect(g.largestGap(twists(run({ randomTwist: true })), [-Math.PI, Math.PI])).toBeLessThan(0.15);
    expect(run({ seed: 2, randomTwist: 0.5 })).not.toEqual(first);
    expect(run({ seed: 1, randomTwist: 0.5 })).toEqual(first);
    for (const bad of [
      { count: -1 },
      { count: 0.5 },
      { scale: [3, 2] },
      { weights: [1] },
      { axis: 'q' },
      { seed: NaN },
    ]) {
      expect(() => run(bad)).toThrow(`scatter: ${Object.keys(bad)[0]}`);
    }
    expect(() => run({ maxSlope: 1, up: vec(DOWN) })).toThrow('scatter: surfaceMesh');
    expect(rig.matrices(mesh)).toEqual(first);
  });
});

describe('three', () => {
  const { api } = threeRig;

  test('the buffer is reused and flagged; too many rows give both numbers', () => {
    const mesh = threeRig.holder(post, 2);
    const { array, version } = mesh.instanceMatrix;
    api.alignInstances(mesh, lying(1));
    expect(mesh.instanceMatrix.array).toBe(array);
    expect(mesh.instanceMatrix.version).toBeGreaterThan(version);
    expect(() => api.alignInstances(mesh, lying(1, 2, 3))).toThrow(/ 2 .* 3$/);
    expect(() => api.scatter(mesh, threeRig.mesh(post), { count: 3 })).toThrow(/ 2 .* 3$/);
    expect(api.scatter(mesh, threeRig.mesh(post)).count).toBe(2);
    api.alignInstances(mesh, lying());
    expect([mesh.count, mesh.boundingSphere.isEmpty()]).toEqual([0, true]);
  });

  test('a BatchedMesh: rows go to the instances that exist, and the rest are hidden', () => {
    const mesh = threeRig.batched(post, [{}, {}, {}, {}]);
    const visible = (...ids) => ids.map((id) => mesh.getVisibleAt(id));
    api.alignInstances(mesh, lying(1, 2, 3, 4));
    expect([0, 1, 2, 3].map((id) => mesh.getMatrixAt(id, new Matrix4()).elements[14])).toEqual([1, 2, 3, 4]);
    mesh.deleteInstance(1).setVisibleAt(0, false);
    api.alignInstances(mesh, lying(10, 20));
    expect(visible(0, 2, 3)).toEqual([false, true, false]);
    api.alignInstances(mesh, lying(10, 20, 30));
    expect(visible(0, 2, 3)).toEqual([false, true, true]);
    expect([0, 2, 3].map((id) => mesh.getMatrixAt(id, new Matrix4()).elements[14])).toEqual([10, 20, 30]);
    expect(threeRig.cast(mesh, [0.9, 5, 30.01], DOWN).batchId).toBe(3);
    expect(g.largestGap(threeRig.bounds(mesh).flat(), [-1, -0.1, 9.9, 1, 0.1, 30.1])).toBeLessThan(1e-4);
    expect(() => api.alignInstances(mesh, lying(1, 2, 3, 4))).toThrow(/ 3 .* 4$/);
  });
});

inBabylon((rig) => {
  const { api } = rig;
  const isActive = (mesh) => {
    rig.frame();
    return rig.scene().getActiveMeshes().contains(mesh);
  };

  test('the buffer is reused, and the next frame culls by the new placement', () => {
    const mesh = rig.holder(post);
    api.alignInstances(mesh, lying(900, 901));
    const buffer = mesh.getVertexBuffer('world0');
    expect(isActive(mesh)).toBe(false);
    api.alignInstances(mesh, lying(0));
    expect(isActive(mesh)).toBe(true);
    api.alignInstances(mesh, lying());
    expect(isActive(mesh)).toBe(false);
    api.alignInstances(mesh, lying(0, 1));
    expect(isActive(mesh)).toBe(true);
    expect(mesh.getVertexBuffer('world0')).toBe(buffer);
  });

  test('it mixes with Babylon’s own thin instance calls, and with clones', () => {
    const mesh = rig.holder(post);
    const clone = mesh.clone();
    api.alignInstances(mesh, lying(1, 2));
    api.alignInstances(clone, lying(7));
    expect(clone.getVertexBuffer('world0')).not.toBe(mesh.getVertexBuffer('world0'));
    mesh.thinInstanceAdd(Matrix.Translation(0, 0, 3));
    expect(rig.bounds(mesh)[1][2]).toBeCloseTo(3.1, 5);
    for (const change of [() => {}, () => mesh.thinInstanceSetBuffer('matrix', null)]) {
      change();
      api.alignInstances(mesh, lying(4, 5));
      expect(rig.matrices(mesh).map((m) => m[14])).toEqual([4, 5]);
    }
  });

  test('scatter finds the outside of a builder’s mesh with no normals', () => {
    const surface = CreateBox('box', { size: 2 });
    surface.removeVerticesData('normal');
    const mesh = api.scatter(rig.holder(post), surface, { count: 20, maxSlope: 0.1 });
    expect(rig.matrices(mesh).map((m) => m[13])).toEqual(Array(20).fill(1));
  });
});
