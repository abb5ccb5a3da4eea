import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { Matrix4 } from 'three';
import { describe, expect, test, vi } from 'vitest';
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

  test.each([true, false])('rows that are not finite stay out of the bounds, simd: %s', (simd) => {
    const mesh = rig.holder(post, 3);
    for (const bad of [Infinity, -Infinity, NaN]) {
      for (const spoil of [({ positions }) => positions.fill(bad, 3, 4), ({ scales }) => scales.fill(bad, 4, 5)]) {
        const batch = { ...lying(1, 900, 2), scales: new Float32Array(9).fill(1), simd };
        spoil(batch);
        api.alignInstances(mesh, batch);
        expect(g.largestGap(rig.bounds(mesh).flat(), [-1, -0.1, 0.9, 1, 0.1, 2.1])).toBeLessThan(1e-4);
        expect(rig.instanceOf(rig.cast(mesh, [0.9, 5, 2.01], DOWN))).toBe(2);
        expect(rig.isHit(rig.cast(mesh, [0.9, 5, 1.5], DOWN))).toBe(false);
      }
    }
    api.alignInstances(mesh, { ...lying(Infinity), simd });
    expect(rig.bounds(mesh).flat().some(Number.isNaN)).toBe(false);
  });

  test('a call from within a getter of the batch leaves both meshes right', () => {
    const [outer, inner] = [rig.holder(post, 2), rig.holder(box(6, 6, 6), 1)];
    const get = (batch, key) => {
      api.alignInstances(inner, lying(50));
      return batch[key];
    };
    api.alignInstances(outer, new Proxy(lying(1, 2), { get }));
    expect(rig.matrices(outer).map((m) => m[14])).toEqual([1, 2]);
    expect(g.largestGap(rig.bounds(outer).flat(), [-1, -0.1, 0.9, 1, 0.1, 2.1])).toBeLessThan(1e-4);
    expect(g.largestGap(rig.bounds(inner).flat(), [-3, -3, 47, 3, 3, 53])).toBeLessThan(1e-3);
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

  const heights = (mesh, ids) => ids.map((id) => mesh.getMatrixAt(id, new Matrix4()).elements[14]);

  test('the gaps of a BatchedMesh cost no exception each, however its instances come and go', () => {
    const mesh = threeRig.batched(post, Array(200).fill({}));
    const ids = new Set(Array(200).keys());
    const remove = (id) => ids.delete(id) && mesh.deleteInstance(id);
    for (let id = 0; id < 200; id += 2) remove(id);
    const random = seeded(3);
    const validate = vi.spyOn(mesh, 'validateInstanceId');
    for (let frame = 0; frame < 20; frame++) {
      if (frame % 3 !== 0) remove(random.pick([...ids]));
      if (frame % 4 === 3) ids.add(mesh.addInstance(1));
      const sorted = [...ids].sort((a, b) => a - b);
      const zs = sorted.map((id) => id + frame);
      validate.mockClear();
      api.alignInstances(mesh, lying(...zs));
      expect(validate.mock.results.filter(({ type }) => type === 'throw').length).toBeLessThanOrEqual(1);
      expect(heights(mesh, sorted)).toEqual(zs);
    }
  });

  test('a BatchedMesh that finds its box and stores its matrices in ways of its own', () => {
    const mesh = threeRig.batched(post, [{}, {}, {}]).deleteInstance(1);
    const { setMatrixAt } = mesh;
    mesh.computeBoundingBox = () => {};
    mesh.setMatrixAt = (id, matrix) => setMatrixAt.call(mesh, id, new Matrix4().copy(matrix));
    api.alignInstances(mesh, lying(4, 5));
    expect(heights(mesh, [0, 2])).toEqual([4, 5]);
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

  test('a copy has matrices of its own, and is shown once it has rows', () => {
    const mesh = rig.holder(post);
    const zs = (holder) => rig.matrices(holder).map((m) => m[14]);
    api.alignInstances(mesh, lying(1, 2));
    expect(zs(mesh)).toEqual([1, 2]);
    api.alignInstances(mesh, lying(3));
    const copy = mesh.clone('copy', { cloneThinInstances: true });
    expect([zs(mesh), zs(copy)]).toEqual([[3], [3]]);
    api.alignInstances(copy, lying(4, 5));
    api.alignInstances(mesh, lying(6));
    expect([zs(mesh), zs(copy)]).toEqual([[6], [4, 5]]);
    api.alignInstances(mesh, lying());
    const ofNone = mesh.clone();
    api.alignInstances(ofNone, lying(0));
    expect([isActive(mesh), isActive(ofNone)]).toEqual([false, true]);
  });

  test('only the rows that are drawn are uploaded, and the buffer keeps what a restored context needs', () => {
    const mesh = rig.holder(post);
    api.alignInstances(mesh, lying(1, 2, 3));
    const upload = vi.spyOn(mesh.getEngine(), 'updateDynamicVertexBuffer');
    const kept = () => g.rows(mesh.getVertexBuffer('world0').getData(), 16).map((m) => m[14]);
    api.alignInstances(mesh, lying(4));
    expect(upload.mock.calls.map((call) => call.slice(2))).toEqual([[0, 64]]);
    expect(kept()).toEqual([4, 2, 3]);
    mesh.thinInstanceBufferUpdated('matrix');
    api.alignInstances(mesh, lying(5));
    expect(kept()).toEqual([5, 2, 3]);
  });

  test('a call from within an observer of the world matrix leaves both meshes right', () => {
    const [outer, inner] = [rig.holder(post), rig.holder(post)];
    api.alignInstances(outer, lying(7, 8));
    rig.frame();
    outer.onAfterWorldMatrixUpdateObservable.add(() => api.alignInstances(inner, lying(50)));
    outer.position.x = 1;
    rig.scene().incrementRenderId();
    api.alignInstances(outer, lying(1, 2));
    expect(g.largestGap(rig.bounds(outer).flat(), [-1, -0.1, 0.9, 1, 0.1, 2.1])).toBeLessThan(1e-4);
    expect(g.largestGap(rig.bounds(inner).flat(), [-1, -0.1, 49.9, 1, 0.1, 50.1])).toBeLessThan(1e-3);
  });
});
