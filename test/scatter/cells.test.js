import '@babylonjs/core/Culling/Octrees/octreeSceneComponent.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { Object3D, ObjectLoader, PerspectiveCamera } from 'three';
import { afterEach, expect, test } from 'vitest';
import { cellRig, trianglesOf } from '../support/cells.js';
import { floor, originsOf, partsOf, shapeOf, worldsOf } from '../support/copies.js';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { inBabylon, inEachEngine } from '../support/rigs.js';
import { box, moved, sphere } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const DOWN = [0, -1, 0];
/** Of 12, 48, 108 and 192 triangles. */
const [cube, finer, finest, crown] = [1, 2, 3, 4].map((segments) => moved(box(1, 1, 1, segments), [0, 0.5, 0]));
const LEVELS = [
  [0, finest],
  [20, finer],
  [40, cube],
  [60, null],
];

const spanOf = (points) => [Math.min, Math.max].map((end) => [0, 1, 2].map((i) => end(...points.map((p) => p[i]))));
const gapTo = (point, [least, greatest]) => g.length(point.map((x, i) => Math.max(least[i] - x, 0, x - greatest[i])));

inEachEngine((rig) => {
  const { api } = rig;
  const { detailed, meshesOf, shownFrom } = cellRig(rig);
  const field = (transform) => rig.mesh(floor(100), transform);
  const verticesOf = (mesh) =>
    worldsOf(rig, mesh).flatMap((m) => g.rows(shapeOf(mesh).positions).map((vertex) => g.pointBy(m, vertex)));

  function tree() {
    const root = rig.node();
    detailed(LEVELS, { parent: root });
    rig.mesh(crown, { position: [0, 1, 0], parent: root });
    return root;
  }

  test.each([[[0, 0, 0]], [[6.4e6, -3e6, 1234567]]])(
    'the placement is the same as without cells, at %j',
    (position) => {
      const models = [tree(), { model: rig.mesh(finer, seeded(1).transform()), weight: 2 }];
      const surface = rig.mesh(sphere(6), { position, scale: [30, 20, 30] });
      const options = { count: 150, spacing: 2, rest: true, randomTilt: 0.4, scale: [1, 2], heading: [1, 0, 1] };
      const read = (more) => {
        const meshes = meshesOf(api.createScatter(models, surface, { ...options, ...more }));
        // The crowns of the first model, and the second one.
        const shown = meshes.filter((mesh) => trianglesOf(mesh) === 192 || mesh.material === models[1].model.material);
        const rows = shown.flatMap((mesh) => worldsOf(rig, mesh).map((m) => [trianglesOf(mesh), ...m]));
        return rows.sort((a, b) => a[13] - b[13]).flat();
      };
      if (rig.scene) models[1].model.material = new StandardMaterial('second');
      const [expected, actual] = [read(), read({ cell: 16, maxDistance: 50 })];
      expect([expected.length, actual.length]).toEqual([17 * 150, 17 * 150]);
      expect(g.largestGap(actual, expected)).toBeLessThan(1e-5);
    },
  );

  test('level ground gets one layer of cells, each no wider than asked, with tight bounds', () => {
    const surface = field({ rotation: g.axisAngle(g.X, 0.01) });
    const meshes = partsOf(api.createScatter(rig.mesh(cube), surface, { count: 300, cell: 25, blend: 0 }));
    expect(meshes).toHaveLength(16);
    for (const mesh of meshes) {
      const [least, greatest] = spanOf(originsOf(rig, mesh));
      expect(Math.max(...g.minus(greatest, least))).toBeLessThan(25);
      const bounds = rig.bounds(mesh).map((corner) => g.pointBy(rig.worldOf(mesh), corner));
      expect(g.largestGap(bounds.flat(), spanOf(verticesOf(mesh)).flat())).toBeLessThan(1e-4);
    }
  });

  test('cells share vertices, and parts and levels share matrices', () => {
    const meshes = meshesOf(api.createScatter(tree(), field(), { count: 100, cell: 50 }));
    const distinct = (read) => new Set(meshes.map(read)).size;
    expect(meshes).toHaveLength(4 * 4);
    expect(distinct((mesh) => mesh.geometry.attributes?.position ?? mesh.getVertexBuffer('position'))).toBe(4);
    expect(distinct((mesh) => mesh.geometry.index ?? mesh.geometry.getIndexBuffer())).toBe(4);
    expect(distinct((mesh) => mesh.instanceMatrix ?? mesh.getVertexBuffer('world0').getData())).toBe(4);
  });

  const COPIES = {
    itself: (group) => group,
    'a clone of a clone': (group) => group.clone().clone(),
    ...(rig.scene && { 'an instantiated hierarchy': (group) => group.instantiateHierarchy() }),
  };

  test.each(Object.keys(COPIES))('levels of detail switch cell by cell, in %s', (copy) => {
    const group = COPIES[copy](api.createScatter(tree(), field(), { count: 400, cell: 13 }));
    for (const eye of [
      [-45, 2, -45],
      [30, 9, 10],
    ]) {
      const shown = shownFrom(group, eye);
      const crowns = shown.filter((mesh) => trianglesOf(mesh) === 192);
      expect(crowns.flatMap(rig.matrices)).toHaveLength(400);
      const firstOf = new Map(shown.map((mesh) => [mesh, `${originsOf(rig, mesh)[0]}`]));
      const seen = new Set();
      for (const mesh of crowns) {
        const origins = originsOf(rig, mesh);
        const distance = g.distance(eye, g.times(g.plus(...spanOf(origins)), 0.5));
        // Babylon measures to the middle of the bounds, which is 1 higher.
        if (LEVELS.some(([from]) => from > 0 && Math.abs(distance - from) < 1)) continue;
        const others = shown.filter((other) => other !== mesh && firstOf.get(other) === firstOf.get(mesh));
        const [, shape] = LEVELS.findLast(([from]) => distance > from);
        expect(others.map(trianglesOf)).toEqual(shape ? [shape.indices.length / 3] : []);
        seen.add(shape);
      }
      expect(seen.size).toBe(4);
    }
  });

  test.each(Object.keys(COPIES))('maxDistance hides just the cells that are wholly beyond it, in %s', (copy) => {
    const made = api.createScatter(rig.mesh(cube), field(), { count: 300, cell: 20, maxDistance: 30 });
    const group = rig.set(COPIES[copy](made), { position: [200, 0, 0], scale: [2, 2, 2] });
    const spans = meshesOf(group).map((mesh) => [mesh, spanOf(verticesOf(mesh))]);
    for (const [eye, orthographic] of [[[200, 5, 0]], [[120, 28, 60]], [[200, 33, 0]], [[260, 5, 0], true]]) {
      const shown = shownFrom(group, eye, orthographic);
      expect(spans.map(([mesh]) => shown.includes(mesh))).toEqual(spans.map(([, span]) => gapTo(eye, span) <= 30));
      expect(shown.length > 0).toBe(eye[1] < 32);
    }
  });

  test('a model that is far from the camera itself keeps all its levels', () => {
    const root = rig.node();
    const model = detailed(LEVELS, { parent: root });
    shownFrom(root, [0, 500, 0]);
    const group = api.createScatter(model, field(), { count: 1, cell: 10 });
    expect(
      meshesOf(group)
        .map(trianglesOf)
        .sort((a, b) => a - b),
    ).toEqual([12, 48, 108]);
  });

  test('cells are ground, also beyond maxDistance, and no surface for the next scatter', () => {
    const world = rig.node();
    field({ parent: world });
    const options = { spacing: 15, cell: 30, maxDistance: 40 };
    const rocks = rig.set(api.createScatter(detailed(LEVELS), world, options), { parent: world });
    const heights = (surface) =>
      originsOf(rig, partsOf(api.createScatter(rig.mesh(cube), surface, { count: 9, maxSlope: 0.1 }))[0]).map(
        ([, y]) => y,
      );
    expect(g.largestGap(heights(rocks), Array(9).fill(1))).toBeLessThan(1e-5);
    expect(heights(world)).toEqual(Array(9).fill(0));

    const plain = api.createScatter(rig.mesh(cube), world, options);
    expect(shownFrom(plain, [0, 500, 0])).toEqual([]);
    for (const origin of meshesOf(plain).flatMap((mesh) => originsOf(rig, mesh))) {
      const walker = rig.node({ position: g.plus(origin, [0.1, 1.1, 0.2]) });
      rig.follow(walker, [plain]).step(1 / 60);
      expect(rig.worldOf(walker)[13]).toBeCloseTo(1, 4);
    }
  });

  const SEARCHED = {
    ...COPIES,
    ...(!rig.scene && { 'a copy through JSON': (group) => new ObjectLoader().parse(group.toJSON()) }),
  };

  test.each(Object.keys(SEARCHED))('searches take the finest level wherever the last camera was, in %s', (copy) => {
    const [tall, low] = [2, 1].map((height) => moved(box(1, height, 1), [0, height / 2, 0]));
    const model = detailed([
      [0, tall],
      [20, low],
      [40, null],
    ]);
    const root = rig.node();
    const made = api.createScatter(model, rig.mesh(floor(0.1)), { count: 1, cell: 5, maxDistance: 60 });
    const rocks = rig.set(SEARCHED[copy](made), { parent: root });
    // The camera sees the fine level, the coarse one and the empty one, and is then beyond maxDistance.
    for (const height of [10, 30, 50, 500]) {
      shownFrom(root, [0, height, 0]);
      const walker = rig.node({ position: [0, 2.1, 0] });
      rig.follow(walker, [rocks]).step(1 / 60);
      const [moss] = partsOf(api.createScatter(rig.mesh(cube), rocks, { count: 1, maxSlope: 0.1 }));
      const heights = [
        api.nearestSurface(root, rig.vec([0, 9, 0])).point.y,
        rig.worldOf(walker)[13],
        originsOf(rig, moss)[0][1],
      ];
      expect(g.largestGap(heights, [2, 2, 2]), `from ${height}`).toBeLessThan(1e-4);
    }
  });

  test('a surface with no room gets no cells', () => {
    expect(partsOf(api.createScatter(tree(), field(), { density: 1, mask: () => 0, cell: 9 }))).toEqual([]);
  });

  test.each([
    ...[0, -1, NaN, Infinity].map((cell) => ['cell must be finite and above 0', { cell }]),
    ['cell must be a number', { cell: '5' }],
    ['cell must be large enough to put the instances in at most 16384 cells', { cell: 0.01, count: 20_000 }],
    ['cell must be large enough for a grid', { cell: 1e-300 }],
    ['maxDistance must be left out unless cell is given', { maxDistance: 9 }],
    ...[-1, NaN].map((maxDistance) => ['maxDistance must be 0 or more', { cell: 9, maxDistance }]),
  ])('error, with nothing left behind: %s, for %j', (message, options) => {
    const [model, surface] = [tree(), field()];
    const census = () => ['meshes', 'transformNodes', 'geometries'].map((kind) => rig.scene?.()[kind].length);
    const before = census();
    expect(() => api.createScatter(model, surface, { count: 9, ...options })).toThrow(`createScatter: ${message}`);
    expect(census()).toEqual(before);
  });
});

inEachEngine(
  (rig) => {
    const { detailed, meshesOf } = cellRig(rig);
    afterEach(() =>
      Object.assign(Object3D, { DEFAULT_MATRIX_AUTO_UPDATE: true, DEFAULT_MATRIX_WORLD_AUTO_UPDATE: true }),
    );

    test.each(['DEFAULT_MATRIX_AUTO_UPDATE', 'DEFAULT_MATRIX_WORLD_AUTO_UPDATE'])(
      'with %s off, a far tile gets its forest',
      (flag) => {
        const [model, tile] = [detailed(LEVELS), rig.mesh(floor(50), { position: [300, 0, 0] })];
        Object3D[flag] = false;
        for (const options of [{}, { cell: 20 }, { cell: 20, maxDistance: 9 }]) {
          const group = rig.api.createScatter(model, tile, { count: 20, ...options });
          // As it is returned, and then as a frame finds its clone.
          const fresh = meshesOf(group).flatMap((mesh) =>
            rig.matrices(mesh).map((m) => mesh.matrixWorld.elements[12] + m[12]),
          );
          const cloned = meshesOf(group.clone()).flatMap((mesh) => originsOf(rig, mesh).map(([x]) => x));
          expect(g.largestGap([...fresh, ...cloned], Array(200).fill(300))).toBeLessThan(25);
        }
      },
    );

    test('LODs within LODs keep their distances and hysteresis, on any layer', () => {
      const model = detailed([[9, cube]]).addLevel(detailed(LEVELS.slice(0, 2)), 0);
      model.levels[1].hysteresis = 0.25;
      const [cell] = rig.api.createScatter(model, rig.mesh(floor(1)), { count: 1, cell: 5 }).children;
      const read = (lod) => lod.levels.flatMap(({ distance, hysteresis }) => [distance, hysteresis]);
      expect(read(cell)).toEqual([0, 0, 9, 0.25]);
      expect(read(cell.levels[0].object.children[0])).toEqual([0, 0, 20, 0]);
      const camera = new PerspectiveCamera();
      camera.layers.set(7);
      expect(cell.layers.test(camera.layers)).toBe(true);
    });
  },
  [threeRig],
);

inBabylon((rig) => {
  const { api } = rig;
  const { detailed, meshesOf, shownFrom } = cellRig(rig);

  test('buffers live as long as any cell or copy, and then only the model is left', () => {
    const [model, surface, scene] = [detailed(LEVELS), rig.mesh(floor(100)), rig.scene()];
    const census = () => [scene.meshes, scene.transformNodes, scene.geometries].map(({ length }) => length);
    const before = census();
    const group = api.createScatter(model, surface, { count: 40, cell: 50 });
    const copy = group.clone('copy');
    const [mesh] = meshesOf(copy);
    const buffers = [mesh.getVertexBuffer('position').getBuffer(), mesh.geometry.getIndexBuffer()];
    group.dispose();
    expect(buffers.map(({ references }) => references > 0)).toEqual([true, true]);
    const origin = originsOf(rig, mesh)[3];
    const picks = scene.multiPickWithRay(
      new Ray(rig.vec(g.plus(origin, [0.1, 5, 0.2])), rig.vec(DOWN)),
      (each) => each.isPickable && each.isDescendantOf(copy),
    );
    expect(picks.map(({ pickedMesh, thinInstanceIndex }) => [pickedMesh === mesh, thinInstanceIndex])).toEqual([
      [true, 3],
    ]);
    copy.dispose();
    expect(buffers.map(({ references }) => references)).toEqual([0, 0]);
    expect(census()).toEqual(before);
  });

  const each = (call) => (scene) => scene.meshes.forEach(call);
  const ENGINE_CALLS = {
    isReady: (scene) => scene.isReady(),
    'a pick with a predicate': (scene) => scene.pickWithRay(new Ray(rig.vec([300, 9, 0]), rig.vec(DOWN)), () => true),
    getWorldExtends: (scene) => scene.getWorldExtends(),
    createOrUpdateSelectionOctree: (scene) => scene.createOrUpdateSelectionOctree(),
    computeWorldMatrix: each((mesh) => mesh.computeWorldMatrix(true)),
    freezeWorldMatrix: each((mesh) => mesh.freezeWorldMatrix()),
    refreshBoundingInfo: each((mesh) => mesh.refreshBoundingInfo()),
    thinInstanceRefreshBoundingInfo: each((mesh) => mesh.thinInstanceRefreshBoundingInfo()),
    'a forced thinInstanceRefreshBoundingInfo': each((mesh) => mesh.thinInstanceRefreshBoundingInfo(true)),
  };

  test.each(Object.keys(ENGINE_CALLS))('bounding boxes stay around the copies after %s', (call) => {
    const [model, surface] = [detailed(LEVELS), rig.mesh(floor(40), { position: [300, 0, 0] })];
    const made = [{}, { cell: 21 }].map((options) => api.createScatter(model, surface, { count: 30, ...options }));
    const masters = [...made, ...made.map((group) => group.clone('copy'))].flatMap((group) => group.getChildren());
    const expected = masters.flatMap((mesh) => {
      const [least, greatest] = spanOf(originsOf(rig, mesh));
      return [...g.plus(least, [-0.5, 0, -0.5]), ...g.plus(greatest, [0.5, 1, 0.5])];
    });
    rig.frame();
    ENGINE_CALLS[call](rig.scene());
    const boxes = masters.map((mesh) => mesh.getBoundingInfo().boundingBox);
    const actual = boxes.flatMap(({ minimumWorld, maximumWorld }) => [minimumWorld, maximumWorld].flatMap(rig.array));
    expect(masters).toHaveLength(2 * (1 + 4));
    expect(g.largestGap(actual, expected)).toBeLessThan(1e-3);
  });

  test('every cell has the model’s submeshes', () => {
    const model = Object.assign(rig.mesh(cube), { material: new MultiMaterial('both') });
    model.releaseSubMeshes();
    SubMesh.CreateFromIndices(1, 0, 12, model);
    SubMesh.CreateFromIndices(0, 18, 18, model);
    const meshes = partsOf(api.createScatter(model, rig.mesh(floor(9)), { count: 30, cell: 5 }).clone('copy'));
    const read = (mesh) => mesh.subMeshes.flatMap((sub) => [sub.materialIndex, sub.indexStart, sub.indexCount]);
    expect(meshes.map(read)).toEqual(Array(4).fill([1, 0, 12, 0, 18, 18]));
  });

  test('the levels of an instance are drawn where the instance is', () => {
    const root = rig.node();
    const source = detailed(LEVELS, { position: [50, 0, 0] });
    rig.set(source.createInstance('instance'), { position: [0, 3, 0], scale: [2, 2, 2], parent: root });
    const meshes = meshesOf(api.createScatter(root, rig.mesh(floor(1)), { count: 1, cell: 5 }));
    expect(meshes.map((mesh) => spanOf(g.rows(shapeOf(mesh).positions)).flat())).toEqual(
      Array(3).fill([-1, 3, -1, 1, 5, 1]),
    );
  });

  test('a level by screen coverage switches where one copy at the cell’s centre would', () => {
    const root = rig.node();
    const model = Object.assign(rig.mesh(finest, { parent: root }), { useLODScreenCoverage: true });
    model.addLODLevel(0.001, rig.mesh(cube));
    const group = api.createScatter(model, rig.mesh(floor(10)), { count: 200, cell: 20 });
    const levels = (node) => [10, 20, 30, 40, 50, 80].flatMap((y) => shownFrom(node, [0, y, 0]).map(trianglesOf));
    expect(new Set(levels(root)).size).toBe(2);
    expect(levels(group)).toEqual(levels(root));
    expect(levels(group.clone('copy'))).toEqual(levels(root));
  });
});
