import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { MeshBasicMaterial, ObjectLoader } from 'three';
import { expect, test } from 'vitest';
import { floor, leastGap, originsOf, partsOf, setAttribute, shapeOf, worldsOf } from '../support/copies.js';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { chain, inBabylon, inEachEngine } from '../support/rigs.js';
import { box, moved, sphere, unindexed } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const DOWN = [0, -1, 0];
const cube = box(1, 1, 1);

inEachEngine((rig) => {
  const { api } = rig;
  const random = seeded(13);
  const ground = (size = 20, transform = {}) => rig.mesh(floor(size), transform);

  // A MeshBVH sorts the triangles of its geometry.
  const kinds = Object.keys(rig.kinds).filter((kind) => kind !== 'three-mesh-bvh');

  test.each(kinds)('a copy matches a part that is %s, corner for corner', (kind) => {
    const [own, inner] = [random.transform(), random.transform()];
    const root = rig.node({ ...own, parent: chain(rig, random, 1) });
    const middle = random.transform();
    const part = rig.set(rig.kinds[kind](cube, inner), { parent: rig.node({ ...middle, parent: root }) });
    const before = [root, part].map(rig.state);
    const [mesh, ...others] = partsOf(api.createScatter(root, ground(), { count: 3, randomTilt: 1, scale: [1, 2] }));
    expect(others).toEqual([]);
    expect([root, part].map(rig.state)).toEqual(before);
    expect(mesh.material).toBe(part.material);
    expect(worldsOf(rig, mesh).map(g.isMirror)).toEqual([false, false, false]);

    const m = [{ ...own, position: [0, 0, 0] }, middle, inner].map(g.compose).reduce(g.product);
    const expected = unindexed(cube);
    const { positions, normals, indices } = shapeOf(mesh);
    // An instanced part has another copy first. The engines do not turn faces round for a bone or a morph target.
    const corners = Array.from(indices).slice(-36);
    const turned = g.isMirror(m) !== (/skinned|morphed/.test(kind) && g.isMirror(g.compose(inner)));
    let worst = 0;
    for (const [i, vertex] of corners.entries()) {
      const from = turned ? i + [0, 1, -1][i % 3] : i;
      worst = Math.max(worst, g.distance(g.row(positions, vertex), g.pointBy(m, g.row(expected.positions, from))));
      if (kind.includes('without morph normals')) continue;
      worst = Math.max(worst, g.angle(g.row(normals, vertex), g.normalBy(m, g.row(expected.normals, from))));
    }
    // A quantised vertex is off by 1.5e-5, and three stretches may make that 8 times as much.
    expect(worst).toBeLessThan(kind.includes('quantised') ? 3e-4 : 2e-5);
  });

  test('other attributes are kept, and tangents follow a mirror', () => {
    const model = rig.mesh(floor(1), { scale: [-2, 1, 1] });
    const values = { uv: [0, 0, 0, 1, 1, 1, 1, 0], color: g.times([...Array(12).keys()], 1 / 16) };
    for (const [kind, list] of Object.entries(values)) setAttribute(model, kind, list, list.length / 4);
    setAttribute(model, 'tangent', Array(4).fill([1, 0, 0, 1]).flat(), 4);
    const { read } = shapeOf(partsOf(api.createScatter(model, ground(), { count: 1 }))[0]);
    for (const [kind, list] of Object.entries(values)) expect([...read(kind)]).toEqual(list);
    expect(g.largestGap(read('tangent'), Array(4).fill([-1, 0, 0, -1]).flat())).toBe(0);
  });

  test('parts stay together and rest as one, and hidden ones are left out', () => {
    const model = rig.node({ position: [5, 6, 7], scale: [1, -2, 1] });
    for (const shape of [cube, sphere(5)]) rig.mesh(shape, { ...random.transform(), parent: model });
    rig.hide(rig.mesh(box(30, 30, 30), { parent: model }));
    const parts = partsOf(api.createScatter(model, ground(), { count: 40, rest: true, randomTilt: 3, scale: [1, 2] }));
    expect(parts).toHaveLength(2);
    expect(rig.matrices(parts[1])).toEqual(rig.matrices(parts[0]));
    const vertices = parts.flatMap((part) => g.rows(shapeOf(part).positions));
    const gaps = worldsOf(rig, parts[0]).map((m) => Math.min(...vertices.map((v) => g.pointBy(m, v)[1])));
    expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(1e-4);
  });

  test('species are picked by weight, and keep their spacing across meshes', () => {
    const models = [rig.mesh(cube), { model: rig.mesh(cube), weight: 0 }, { model: rig.mesh(cube), weight: 3 }];
    const surface = [ground(), ground(20, { position: [20, 0.1, 0] })];
    const [few, many, ...others] = partsOf(api.createScatter(models, surface, { spacing: 1 })).map((part) =>
      originsOf(rig, part),
    );
    expect(others).toEqual([]);
    expect(leastGap([...few, ...many])).toBeGreaterThanOrEqual(1);
    expect(((few.length + many.length) * Math.PI) / 4 / 800).toBeGreaterThan(0.45);
    expect(Math.abs(few.length / (few.length + many.length) - 0.25)).toBeLessThan(0.06);
  });

  test('far from the origin, copies are as exact as near it', () => {
    const place = (position) => {
      const surface = ground(20, { position, rotation: g.axisAngle(g.X, 0.5) });
      const [mesh] = partsOf(api.createScatter(rig.mesh(cube), surface, { count: 30 }));
      return originsOf(rig, mesh).flatMap((origin) => g.minus(origin, position));
    };
    expect(g.largestGap(place([6.4e6, -3e6, 1234567]), place([0, 0, 0]))).toBeLessThan(1e-5);
  });

  test('copies of a mirrored model are picked on their outside, also in a clone of a clone', () => {
    const group = api.createScatter(rig.mesh(moved(cube, [0, 2, 0]), { scale: [-1, 1, 1] }), ground(), { spacing: 6 });
    const [mesh] = partsOf(group);
    const clone = rig.set(group.clone().clone(), { position: [0, 1, 0] });
    for (const [part, top] of [
      [mesh, 2.5],
      [partsOf(clone)[0], 3.5],
    ]) {
      for (const [i, origin] of originsOf(rig, mesh).entries()) {
        const hit = rig.cast(part, g.plus(origin, [0.1, 9, 0.2]), DOWN);
        expect(rig.instanceOf(hit)).toBe(i);
        expect(rig.pointOf(hit)[1]).toBeCloseTo(top, 4);
      }
    }
  });

  test.each([
    ['mask must be above 0', { count: 5, mask: () => 0 }],
    ['mask must be a function that returns a number', { count: 5, mask() {} }],
    ['mask must be a function', { count: 5, mask: 1 }],
    ['spacing must be wide enough', { spacing: 1e-4 }],
    ['density must be low enough', { density: 1e6 }],
    ['count must be a number, unless density or spacing', {}],
    ['count must be left out', { count: 1, density: 1 }],
    ['weights must be 4 long', { count: 1, weights: [1] }],
    ['randomTilt', { count: 1, randomTilt: -1 }],
    ['surface must be or hold a mesh', { count: 1, filter: () => false }],
    ['models must be or hold a visible mesh', { count: 1 }, () => rig.node()],
    ['models[1] must be or hold', { count: 1 }, () => [rig.mesh(cube), rig.lines()]],
    ['models must be at least one', { count: 1 }, () => []],
    ['models[0].weight', { count: 1 }, () => [{ model: rig.node(), weight: -1 }]],
    ['models must be a', { count: 1 }, () => ({ scene: rig.node() })],
  ])('error, with nothing left behind: %s', (message, options, make = () => rig.mesh(cube)) => {
    const [models, surface] = [make(), ground()];
    const census = () => ['meshes', 'transformNodes', 'geometries'].map((kind) => rig.scene?.()[kind].length);
    const before = census();
    expect(() => api.createScatter(models, surface, options)).toThrow(`createScatter: ${message}`);
    expect(census()).toEqual(before);
  });
});

inEachEngine(
  (rig) => {
    test('groups, shadows and layers carry over, and survive JSON', () => {
      const model = Object.assign(rig.mesh(cube), { castShadow: true, receiveShadow: true, visible: false });
      model.material = [new MeshBasicMaterial(), new MeshBasicMaterial()];
      model.geometry.addGroup(0, 12, 1);
      model.geometry.addGroup(12, Infinity, 0);
      model.geometry.setDrawRange(6, 24);
      model.layers.set(3);
      const group = rig.api.createScatter(model, rig.mesh(floor(9)), { count: 4 });
      const [loaded] = new ObjectLoader().parse(JSON.parse(JSON.stringify(group))).children;
      expect(loaded).toMatchObject({ castShadow: true, receiveShadow: true, visible: true, layers: { mask: 8 } });
      expect(loaded.geometry.groups).toEqual([
        { start: 0, count: 6, materialIndex: 1 },
        { start: 6, count: 18, materialIndex: 0 },
      ]);
      expect(g.largestGap(loaded.instanceMatrix.array, group.children[0].instanceMatrix.array)).toBe(0);
    });
  },
  [threeRig],
);

inBabylon((rig) => {
  const create = (model) => rig.api.createScatter(model, rig.mesh(floor(9)), { count: 4 });

  test('a disabled model with ordinary instances and submeshes is left as it is', () => {
    const model = Object.assign(rig.mesh(cube), { receiveShadows: true, material: new MultiMaterial('both') });
    model.material.subMaterials = [new StandardMaterial('a'), new StandardMaterial('b')];
    model.releaseSubMeshes();
    SubMesh.CreateFromIndices(1, 0, 12, model);
    SubMesh.CreateFromIndices(0, 18, 18, model);
    model.createInstance('ordinary');
    model.setEnabled(false);
    const [mesh] = partsOf(create(model));
    expect([model.hasThinInstances, mesh.isEnabled(), mesh.receiveShadows]).toEqual([false, true, true]);
    expect(mesh.subMeshes.map((sub) => [sub.materialIndex, sub.indexStart, sub.indexCount])).toEqual([
      [1, 0, 12],
      [0, 18, 18],
    ]);
  });

  test('a strip stays a strip', () => {
    const model = rig.mesh({ ...floor(1), indices: [0, 1, 3, 2] });
    model.material = Object.assign(new StandardMaterial('strip'), { fillMode: Material.TriangleStripDrawMode });
    const strip = partsOf(create(model))[0].getIndices();
    const triangles = strip.slice(2).map((c, i) => [strip[i + (i % 2)], strip[i + 1 - (i % 2)], c]);
    expect(triangles.filter((corners) => new Set(corners).size === 3)).toEqual([
      [0, 1, 3],
      [3, 1, 2],
    ]);
  });

  test('copies of the group outlive it, and disposing of all leaves only the model', () => {
    const [model, surface] = [rig.mesh(cube), rig.mesh(floor(9))];
    model.material = new StandardMaterial('shared');
    const scene = rig.scene();
    const census = () => [scene.meshes, scene.transformNodes, scene.geometries].map(({ length }) => length);
    const before = census();
    const group = rig.api.createScatter(model, surface, { count: 4, spacing: 2 });
    const matrices = rig.matrices(partsOf(group)[0]);
    const copies = [group.clone('clone'), group.instantiateHierarchy()];
    group.dispose();
    for (const copy of copies) {
      const [mesh] = partsOf(copy);
      expect(rig.matrices(mesh)).toEqual(matrices);
      const ray = new Ray(rig.vec(g.plus(g.originOf(matrices[3]), [0, 5, 0])), rig.vec(DOWN));
      expect(scene.pickWithRay(ray, (each) => each === mesh).thinInstanceIndex).toBe(3);
      copy.dispose();
    }
    expect(census()).toEqual(before);
    expect(scene.materials).toContain(model.material);
  });
});
