/** Geometry whose arrays were freed after upload. */
import { expect, test } from 'vitest';
import { floor, originsOf, setAttribute } from '../support/copies.js';
import * as g from '../support/geometry.js';
import { inBabylon, inEachEngine } from '../support/rigs.js';
import { box, moved } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const post = moved(box(0.2, 2, 0.2), [0, 1, 0]);
const batch = { positions: [5, 0, 0, 9, 0, 0], normals: [...g.Y, ...g.Y] };

/** What a frame does to a geometry whose attributes have an `onUpload` that frees them, or `clearCachedData`. */
function free(mesh) {
  if (!mesh.isMesh) mesh.geometry.clearCachedData();
  else {
    (mesh.computeBoundingSphere ? mesh : mesh.geometry).computeBoundingSphere();
    for (const attribute of [mesh.geometry.index, ...Object.values(mesh.geometry.attributes)]) {
      if (attribute) (attribute.data ?? attribute).array = null;
    }
  }
  return Object.assign(mesh, { name: 'oak' });
}

/** The posts of `batch` are inside, and a sphere's box is at most its radius looser. */
function expectBounds([least, greatest]) {
  const margins = [...g.minus([4.9, 0, -0.1], least), ...g.minus(greatest, [9.1, 2, 0.1])];
  expect(Math.min(...margins)).toBeGreaterThan(-1e-6);
  expect(Math.max(...margins)).toBeLessThan(1);
}

inEachEngine((rig) => {
  const { api } = rig;

  test('alignInstances and scatter fill a freed mesh, and bound it', () => {
    const mesh = free(rig.holder(post, 2));
    api.alignInstances(mesh, batch);
    expectBounds(rig.bounds(mesh));
    const run = (holder) => originsOf(rig, api.scatter(holder, rig.mesh(floor(9)), { count: 2 }));
    expect(run(free(rig.holder(post, 2)))).toEqual(run(rig.holder(post, 2)));
  });

  test.each(Object.keys(rig.kinds))('a freed surface that is %s names the cause, also among others', (kind) => {
    const surface = [rig.mesh(floor(9)), free(rig.kinds[kind](box(1, 1, 1), {}))];
    const options = { density: 0.01, mask: () => 1 };
    expect(() => api.createScatter(rig.mesh(post), surface, options)).toThrow(/createScatter: surface .* freed/);
    expect(() => api.scatter(rig.holder(post, 2), surface, options)).toThrow(/scatter: surfaceMesh .* freed/);
  });

  test('what needs the vertices names the cause', () => {
    const surface = rig.mesh(floor(9));
    const model = rig.node();
    rig.mesh(post, { parent: model });
    free(rig.mesh(post, { parent: model }));
    expect(() => api.createScatter(model, surface, { count: 2 })).toThrow(/createScatter: models .*"oak" were freed/);
    expect(() => api.scatter(free(rig.holder(post, 2)), surface, { count: 2, rest: true })).toThrow(
      /scatter: mesh .* freed/,
    );
  });
});

inEachEngine(
  (rig) => {
    const { api } = rig;

    test('freed matrices are made anew', () => {
      const mesh = rig.holder(post, 3);
      mesh.instanceMatrix.array = null;
      api.alignInstances(mesh, batch);
      expect(originsOf(rig, mesh).flat()).toEqual(batch.positions);
      expect(mesh.instanceMatrix.array).toHaveLength(48);
    });

    test('a surface or a model whose matrices were freed names the cause', () => {
      const tiles = rig.instanced(floor(1), [{}]);
      tiles.instanceMatrix.array = null;
      expect(() => api.createScatter(rig.mesh(post), tiles, { count: 2 })).toThrow(/surface .* freed/);
      expect(() => api.createScatter(tiles, rig.mesh(floor(9)), { count: 2 })).toThrow(/models .* freed/);
    });

    test('a freed BatchedMesh is filled', () => {
      const mesh = free(rig.batched(post, [{}, {}]));
      api.alignInstances(mesh, batch);
      expectBounds(rig.bounds(mesh));
    });

    test('a freed geometry with no bounds at all names the cause', () => {
      for (const mesh of [rig.holder(post, 2), rig.batched(post, [{}, {}])]) {
        mesh.geometry.attributes.position.array = null;
        expect(() => api.alignInstances(mesh, batch)).toThrow(/alignInstances: mesh .* freed/);
        expect(() => api.scatter(mesh, rig.mesh(floor(9)))).toThrow(/scatter: mesh .* freed/);
      }
    });

    test.each(['index', 'uv', 'normal'])('a model without its %s alone is refused', (name) => {
      const model = setAttribute(rig.mesh(floor(1)), 'uv', Array(8).fill(0), 2);
      (model.geometry.attributes[name] ?? model.geometry.index).array = null;
      expect(() => api.createScatter(model, rig.mesh(floor(9)), { count: 2 })).toThrow(/models .* freed/);
    });
  },
  [threeRig],
);

inBabylon((rig) => {
  test('a freed geometry that a clone shares cannot be copied', () => {
    const mesh = rig.holder(post);
    const clone = mesh.clone();
    expect(() => rig.api.alignInstances(free(mesh), batch)).toThrow(/alignInstances: mesh .* freed/);
    expect(mesh.geometry).toBe(clone.geometry);
  });
});
