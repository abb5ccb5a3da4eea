import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { Matrix4 } from 'three';
import { describe, expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { inBabylon, inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const { X, Y } = g;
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
});
