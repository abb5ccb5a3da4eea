import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { InstancedMesh2 } from '@three.ez/instanced-mesh';
import { Matrix4, MeshBasicMaterial } from 'three';
import { expect, test, vi } from 'vitest';
import { floor, leastGap, originsOf, partsOf, setAttribute, worldsOf } from '../support/copies.js';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { inBabylon, inEachEngine } from '../support/rigs.js';
import { box, moved, sphere } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const post = box(0.2, 2, 0.2);

inEachEngine((rig) => {
  const { api } = rig;
  const scattered = (surface, options) => api.scatter(rig.holder(post, 1500), surface, options);
  const origins = (surface, options) => originsOf(rig, scattered(surface, options));
  const heights = (points) => [...new Set(points.map(([, y]) => Math.round(y) + 0))].sort();
  const storey = (y, parent) => rig.mesh(floor(2), { position: [0, y, 0], parent });

  test('a node stands for its drawn meshes, and a mesh for itself', () => {
    const root = rig.node();
    const [first, second] = [storey(1, root), storey(2, root)];
    storey(2, first);
    rig.hide(storey(5, root));
    const count = 60;
    expect(heights(origins(root, { count }))).toEqual([1, 2, 3]);
    expect(heights(origins(first, { count }))).toEqual([1]);
    expect(heights(origins([first, second, first], { count }))).toEqual([1, 2]);
    expect(heights(origins(root, { count, filter: (mesh) => mesh !== second }))).toEqual([1, 3]);
    expect(heights(originsOf(rig, partsOf(api.createScatter(rig.mesh(post), first, { count }))[0]))).toEqual([1, 3]);
  });

  test('what is placed, and earlier scatters, are no surface unless they are named', () => {
    const root = rig.node();
    storey(0, root);
    const roof = rig.mesh(moved(floor(2), [0, 4, 0]), { parent: root });
    const roofs = rig.set(api.createScatter(roof, root, { count: 9 }), { parent: root });
    expect(heights(originsOf(rig, partsOf(roofs)[0]))).toEqual([0]);
    rig.hide(roof);
    const mesh = rig.holder(post, 50, { parent: root });
    for (const _ of [1, 2]) expect(heights(originsOf(rig, api.scatter(mesh, root, { count: 50 })))).toEqual([0]);
    expect(heights(origins(roofs, { count: 50 }))).toEqual([4]);
  });

  test('instances of a tile get the points that as many separate meshes would', () => {
    const random = seeded(3);
    const transforms = Array.from({ length: 12 }, random.transform);
    const tile = sphere(6);
    const options = { count: 200, maxSlope: 1.2, weights: g.rows(tile.positions).map(([x]) => 1 + x) };
    const apart = transforms.map((transform) => rig.mesh(structuredClone(tile), transform));
    const expected = origins(apart, options).flat();
    expect(g.largestGap(origins(rig.instanced(tile, transforms), options).flat(), expected)).toBeLessThan(1e-4);
  });

  test('weights go to the meshes that they fit', () => {
    const surface = [storey(9), rig.mesh(box(1, 1, 1))];
    expect(heights(origins(surface, { count: 50, weights: Array(24).fill(0) }))).toEqual([9]);
    expect(() => origins(surface, { count: 5, weights: [1, 1] })).toThrow(
      /weights must be one per vertex .* \(4, 24\)/,
    );
  });

  test('a mask gets the point, normal and uv, and thins by its chance while the count is met', () => {
    const surface = setAttribute(storey(3), 'uv', [0, 0, 0, 1, 1, 1, 1, 0], 2);
    let worst = 0;
    const mask = (point, normal, uv) => {
      const expected = [3, 1, (point.x + 1) / 2, (point.z + 1) / 2];
      worst = Math.max(worst, g.largestGap([point.y, normal.y, uv.x, uv.y], expected));
      return point.z < 0 ? 0 : point.x < 0 ? 0.25 : 1;
    };
    const points = origins(surface, { count: 1000, mask });
    expect(worst).toBeLessThan(1e-12);
    expect(points.filter(([, , z]) => z >= 0)).toHaveLength(1000);
    // A fifth: 200 ± 13.
    expect(Math.abs(points.filter(([x]) => x < 0).length - 200)).toBeLessThan(45);
    const plain = origins(storey(0), { count: 9 });
    expect(origins(storey(0), { count: 9, mask: (_point, _normal, uv) => +(uv === undefined) })).toEqual(plain);
  });

  test('a mask and a filter may scatter too', () => {
    const [surface, other, spare] = [rig.mesh(sphere(4)), rig.mesh(box(1, 2, 3)), rig.holder(post, 2)];
    const options = { count: 2, spacing: 0.1, rest: true, randomTilt: 0.4, maxSlope: 2, mask: () => 0.9 };
    const inner = () => `${rig.matrices(api.scatter(spare, other, options))}`;
    const expected = inner();
    const run = (hook) =>
      rig.matrices(scattered(surface, { ...options, count: 5, filter: hook, mask: (p) => +(hook() && p.x > 0) }));
    expect(run(() => inner() === expected)).toEqual(run(() => true));
  });

  test('density counts per unit of world area, times the weights and the mask', () => {
    const surface = rig.mesh(floor(2), { scale: [5, 1, -10] });
    expect(origins(surface, { density: 3 })).toHaveLength(600);
    expect(origins(surface, { density: 3, weights: [0, 0, 1, 1] })).toHaveLength(300);
    expect(origins(surface, { density: 1e-9 })).toHaveLength(0);
    // 300 ± 12.
    const half = { density: 3, mask: (point) => +(point.x > 0) };
    const { length } = origins(surface, half);
    expect(Math.abs(length - 300)).toBeLessThan(45);
    expect(origins(surface, { ...half, spacing: 0.2 })).toHaveLength(length);
  });

  test.each([
    ['lake', { mask: () => 0 }],
    ['cliff', { maxSlope: 0.5, up: [1, 0, 0] }],
    ['of weight 0', { weights: [0, 0, 0, 0] }],
  ])('a chunk that is all %s gets none, unless a count must be met', (_, barren) => {
    const [chunk, model] = [storey(0), rig.mesh(post)];
    const mesh = scattered(chunk, { count: 3 });
    expect(() => api.scatter(mesh, chunk, { ...barren, count: 5 })).toThrow(RangeError);
    for (const amount of [{ density: 5 }, { spacing: 0.1 }, { spacing: 0.1, count: 5 }, { spacing: 0.1, density: 5 }]) {
      expect(rig.matrices(api.scatter(mesh, chunk, { ...barren, ...amount }))).toEqual([]);
      expect(partsOf(api.createScatter(model, chunk, { ...barren, ...amount }))).toEqual([]);
    }
  });

  test('a density asks the mask once for each instance that it could give', () => {
    const mask = vi.fn(() => 0);
    scattered(storey(0), { density: 5, mask });
    expect(mask).toHaveBeenCalledTimes(20);
  });

  test('spacing holds between origins that offset and rest have moved together', () => {
    const ball = sphere(8);
    const cave = rig.mesh({ ...ball, normals: g.times(ball.normals, -1) }, { scale: [3, 3, 3] });
    for (const lift of [{ offset: 1 }, { rest: true, scale: [0.5, 1.5] }]) {
      const points = origins(cave, { spacing: 0.7, ...lift });
      expect(points.length).toBeGreaterThan(40);
      expect(leastGap(points)).toBeGreaterThanOrEqual(0.7);
    }
  });

  test('randomTilt leans evenly within its angle, and leaves the rest of a seed alone', () => {
    const options = { count: 600, scale: [1, 2] };
    const worlds = worldsOf(rig, scattered(storey(0), { ...options, randomTilt: 0.4 }));
    const axes = worlds.map((m) => g.unit(g.directionBy(m, g.Y)));
    const angles = axes.map((axis) => g.angle(axis, g.Y)).sort((a, b) => a - b);
    expect(angles.at(-1)).toBeLessThan(0.4 + 1e-5);
    expect(angles[300]).toBeCloseTo(0.4 * Math.SQRT1_2, 1);
    expect(g.angle(axes.reduce(g.plus), g.Y)).toBeLessThan(0.035);
    expect(worlds.map(g.originOf)).toEqual(origins(storey(0), options));
  });

  test('smooth: false stands on the faces', () => {
    const cube = box(2, 2, 2);
    const surface = rig.mesh({ ...cube, normals: cube.positions }, { scale: [-1, 1, 1] });
    for (const m of worldsOf(rig, scattered(surface, { count: 20, smooth: false }))) {
      expect(g.dot(g.directionBy(m, g.Y), g.originOf(m))).toBeCloseTo(1, 5);
      expect(Math.max(...g.directionBy(m, g.Y).map(Math.abs))).toBeCloseTo(1, 5);
    }
  });

  test('rest puts the lowest vertex on the surface, whatever the lean and the mesh’s transform', () => {
    const random = seeded(4);
    const rotation = g.axisAngle([1, 0, 2], 0.6);
    const normal = g.turned(rotation, g.Y);
    const shape = moved(box(1, 2, 0.5), [0.3, 0.2, -1]);
    let worst = 0;
    for (const lean of [{}, { randomTilt: 1 }, { blend: 0.3, heading: [1, 0, 0], twist: 0.5, axis: '+z' }]) {
      const mesh = rig.holder(shape, 30, random.transform());
      const options = { count: 30, rest: true, offset: 0.25, scale: [0.5, 2], randomTwist: true, ...lean };
      for (const m of worldsOf(rig, api.scatter(mesh, rig.mesh(floor(9), { rotation }), options))) {
        const lowest = Math.min(...g.rows(shape.positions).map((v) => g.dot(g.pointBy(m, v), normal)));
        worst = Math.max(worst, Math.abs(lowest - 0.25));
      }
    }
    expect(worst).toBeLessThan(1e-4);
  });
});

inEachEngine(
  (rig) => {
    const { api } = rig;

    test('groups that are not drawn get no instances', () => {
      const surface = rig.mesh(box(2, 2, 2));
      surface.material = [new MeshBasicMaterial({ visible: false }), new MeshBasicMaterial()];
      for (let face = 0; face < 6; face++) surface.geometry.addGroup(6 * face, 6, +(face === 2));
      expect(originsOf(rig, api.scatter(rig.holder(post, 20), surface)).map(([, y]) => y)).toEqual(Array(20).fill(1));
    });

    test('flatShading gives createScatter the faces, and leaves scatter its vertex normals', () => {
      const surface = rig.mesh({ ...floor(2), normals: Array(4).fill([1, 1, 0]).flat() });
      surface.material.flatShading = true;
      const lean = (mesh) => g.angle(g.directionBy(rig.matrices(mesh)[0], g.Y), g.Y);
      const created = (smooth) => api.createScatter(rig.mesh(post), surface, { count: 1, smooth }).children[0];
      expect(lean(api.scatter(rig.holder(post, 1), surface))).toBeCloseTo(Math.PI / 4, 5);
      expect(lean(created())).toBeCloseTo(0, 5);
      expect(lean(created(true))).toBeCloseTo(Math.PI / 4, 5);
    });

    test('each instance of a BatchedMesh rests on its own geometry', () => {
      const mesh = rig
        .batched(box(1, 2, 1), [{}, {}, {}])
        .deleteInstance(0)
        .setGeometryIdAt(2, 0);
      api.scatter(mesh, rig.mesh(floor(2)), { rest: true });
      const heights = [1, 2].map((id) => mesh.getMatrixAt(id, new Matrix4()).elements[13]);
      expect(g.largestGap(heights, [1, 1.01])).toBeLessThan(1e-6);
    });

    test('a density that the mesh cannot hold, and an InstancedMesh2, are refused', () => {
      const surface = rig.mesh(floor(2));
      expect(() => api.scatter(rig.holder(post, 5), surface, { density: 2, rest: true })).toThrow(
        /density .* but is 8/,
      );
      const other = new InstancedMesh2(rig.mesh(post).geometry, new MeshBasicMaterial()).addInstances(3);
      expect(() => api.scatter(other, surface)).toThrow(/mesh must be .* not an InstancedMesh2/);
      expect(() => api.alignInstances(other, { positions: [], normals: [] })).toThrow(/not an InstancedMesh2/);
    });
  },
  [threeRig],
);

inBabylon((rig) => {
  const { api } = rig;

  test('triangles outside the drawn submeshes get no instances', () => {
    const surface = rig.mesh(box(2, 2, 2));
    surface.material = new MultiMaterial('both');
    surface.material.subMaterials = [null, new StandardMaterial('top')];
    surface.releaseSubMeshes();
    for (const face of [1, 2]) SubMesh.CreateFromIndices(face - 1, 6 * face, 6, surface);
    const mesh = api.scatter(rig.holder(post), surface, { count: 20 });
    expect(originsOf(rig, mesh).map(([, y]) => y)).toEqual(Array(20).fill(1));
  });

  test('scatter warns that ordinary instances will vanish', () => {
    const warn = vi.spyOn(Logger, 'Warn');
    const mesh = api.scatter(rig.holder(post), rig.mesh(floor(2)), { count: 2 });
    expect(warn).not.toHaveBeenCalled();
    mesh.createInstance('ordinary');
    api.scatter(mesh, rig.mesh(floor(2)), { count: 3 });
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('createScatter'));
    expect(mesh.thinInstanceCount).toBe(3);
    warn.mockRestore();
  });
});
