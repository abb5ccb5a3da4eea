import * as THREE from 'three';
import { expect, test } from 'vitest';
import { reactive } from 'vue';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { gapBetween, printOf } from '../../support/prints.js';
import { inEachEngine } from '../../support/rigs.js';
import { box, sphere } from '../../support/shapes.js';
import { shapeOf } from '../../support/stickers.js';

const SIZE = [0.8, 0.4];
/** 0.5 % of the width. */
const AGREES = 0.004;
const [DOWN, BACK] = [g.AXES['-y'], g.AXES['-z']];
const ELSEWHERE = { position: [5, 1, -2], rotation: g.axisAngle([1, 2, 3], 1), scale: [3, 3, 3] };
const stored = (value) => JSON.parse(JSON.stringify(value));

inEachEngine((rig) => {
  const { api, vec } = rig;
  const { pieces, extent, material, alphas, copy, dispose } = decalRig(rig);
  const printIn = (model, decal) => printOf(rig, decal, g.inverse(rig.worldOf(model)));
  const onto = (mesh) => rig.cast(mesh, [0.1, 0.2, 9], BACK);

  function modelOf(mesh, transform) {
    const model = rig.node(transform);
    rig.set(mesh, { parent: model });
    return { model, mesh };
  }

  /** Saves a decal, restores it on `fresh`, and expects the same print in each model's space. */
  function expectToComeBack(decal, model, fresh, options) {
    const restored = api.restoreDecal(stored(api.saveDecal(decal, model)), fresh, options);
    expect(gapBetween(printIn(model, decal), printIn(fresh, restored))).toBeLessThan(AGREES);
    return restored;
  }

  test('a record is plain data in the units of the model, with every option', () => {
    const { model, mesh } = modelOf(rig.mesh(box(2, 2, 2)), { position: [0, 0, 1], scale: [2, 2, 2] });
    const options = {
      angle: 0.25,
      wrap: true,
      level: true,
      maxAngle: 1,
      fade: 0.5,
      region: [0, 0.5, 1, 1],
      smooth: false,
    };
    const given = { size: [1, 0.5], offset: 0.25, up: [2, 0, 0], direction: [0, 0, -3], material: material() };
    const saved = api.saveDecal(api.createDecal(rig.cast(mesh, [0.5, 1, 9], BACK), { ...options, ...given }), model);
    expect(stored(saved)).toStrictEqual(saved);
    expect(saved).toMatchObject({ ...options, version: 1, size: [0.5, 0.25, 0.5], offset: 0.125 });
    expect(saved).toMatchObject({ up: g.X, direction: BACK, normal: g.Z });
    expect(g.distance(saved.point, [0.25, 0.5, 1])).toBeLessThan(1e-6);
  });

  test('it brings back a fade without a limit, with the material, and ignores other keys', () => {
    const mesh = rig.mesh(sphere(8));
    const paint = material();
    const decal = api.createDecal(onto(mesh), { size: 1.9, maxAngle: Infinity, fade: 3 });
    const saved = {
      ...stored(api.saveDecal(decal, mesh)),
      image: 'a.png',
      material: 'red',
      meshes: 7,
      x: 1,
      length: 2,
    };
    const restored = api.restoreDecal(saved, mesh, { material: paint });
    expect(restored.material === paint).toBe(true);
    expect(new Set(alphas(restored))).toEqual(new Set([1]));
    expect(gapBetween(printOf(rig, decal), printOf(rig, restored))).toBeLessThan(AGREES);
  });

  test.each(Object.keys(rig.kinds))('on a mesh that is %s, mirrored and unevenly scaled', (kind) => {
    const transform = { position: [0.2, 0, 0], rotation: g.axisAngle(g.Z, 0.4), scale: [-1.5, 1, 0.75] };
    const [{ model, mesh }, fresh] = [{}, ELSEWHERE].map((at) => modelOf(rig.kinds[kind](sphere(8), transform), at));
    expectToComeBack(api.createDecal(onto(mesh), { size: SIZE, angle: 0.5 }), model, fresh.model);
  });

  test('the model may be the host, unevenly scaled', () => {
    const [mesh, fresh] = [1, 2].map((k) => rig.mesh(sphere(8), { scale: g.times([2, 1, -0.5], k) }));
    expectToComeBack(api.createDecal(onto(mesh), { size: SIZE, angle: 0.5, wrap: true }), mesh, fresh);
  });

  test('it is saved as it is now, after the model or a part has been turned and scaled', () => {
    const [{ model, mesh }, fresh] = [0, 1].map(() => modelOf(rig.mesh(box(2, 2, 2))));
    const decal = api.createDecal(rig.cast(mesh, [0.1, 9, 0.2], DOWN), { size: SIZE, offset: 0.05 });
    rig.set(model, ELSEWHERE);
    expectToComeBack(decal, model, fresh.model);
    for (const each of [mesh, fresh.mesh]) rig.set(each, { rotation: g.axisAngle(g.X, 1), scale: [2, 3, 0.5] });
    expectToComeBack(decal, model, fresh.model);
  });

  test('on the mirror image of the model it covers the same patch, and still reads the right way round', () => {
    const [mesh, mirrored] = [1, -1].map((x) => rig.mesh(box(2, 2, 2), { scale: [x, 1, 1] }));
    const saved = api.saveDecal(api.createDecal(onto(mesh), { size: SIZE, angle: 0.5 }), mesh);
    const expected = api.createDecal(rig.cast(mirrored, [-0.1, 0.2, 9], BACK), { size: SIZE, angle: -0.5 });
    expect(gapBetween(printOf(rig, api.restoreDecal(saved, mirrored)), printOf(rig, expected))).toBeLessThan(AGREES);
  });

  test.each([
    ['by default', {}],
    ['with an up', { up: [1, 1, 0] }],
    ['with a direction', { direction: [-1, -1, -1] }],
  ])('a restored decal moves from a lid to a side as the original does, %s', (_, options) => {
    const [mesh, fresh] = [0, 1].map(() => rig.mesh(box(2, 2, 2)));
    const decal = api.createDecal(rig.cast(mesh, [0.1, 9, 0.2], DOWN), { size: SIZE, ...options });
    const restored = expectToComeBack(decal, mesh, fresh);
    for (const [origin, more] of [
      [null, { size: 0.5 }],
      [[9, 0.1, 0.2], { grab: { x: 0.2, y: 0.9 } }],
      [[0.1, 0.2, 9], {}],
      [[0.3, 9, 0.1], {}],
    ]) {
      const place = (host) =>
        origin &&
        rig.cast(
          host,
          origin,
          origin.map((x) => (x === 9 ? -1 : 0)),
        );
      api.moveDecal(decal, place(mesh), more);
      api.moveDecal(restored, place(fresh), more);
      expect(gapBetween(printOf(rig, decal), printOf(rig, restored)), `${origin}`).toBeLessThan(AGREES);
    }
  });

  test.each([{ up: [1, 1, 0] }, { direction: [-1, -1, -3] }])(
    'with %o, it does so after its host has turned',
    (options) => {
      const mesh = rig.mesh(sphere(8));
      const decal = api.createDecal(onto(mesh), { size: SIZE, ...options });
      rig.set(mesh, { rotation: g.axisAngle(g.Z, 1) });
      const restored = expectToComeBack(decal, mesh, mesh);
      for (const where of [null, onto(mesh)]) {
        for (const each of [decal, restored]) api.moveDecal(each, where, { angle: 0.5 });
        expect(gapBetween(printOf(rig, decal), printOf(rig, restored))).toBeLessThan(AGREES);
      }
    },
  );

  test('on a tilted model, a plain move stands it upright in the world, as it does a fresh one', () => {
    const [mesh, tilted] = [0, 0.5].map((turn) => rig.mesh(box(2, 2, 2), { rotation: g.axisAngle(g.Z, turn) }));
    const restored = expectToComeBack(api.createDecal(onto(mesh), { size: SIZE }), mesh, tilted);
    api.moveDecal(restored, null, { angle: 0 });
    expect(extent(restored)[1][1] - extent(restored)[0][1]).toBeCloseTo(0.8 * Math.sin(0.5) + 0.4 * Math.cos(0.5), 3);
    api.moveDecal(restored, onto(tilted));
    expect(extent(restored)).toEqual(extent(api.createDecal(onto(tilted), { size: SIZE })));
  });

  test('a normal that was given still holds after a resize', () => {
    const mesh = rig.mesh(box(4, 2, 4));
    const decal = api.createDecal({ point: vec([0, 1, 0]), normal: vec([0, 1, 1]) }, { size: SIZE, meshes: mesh });
    const restored = expectToComeBack(decal, mesh, mesh);
    expect(extent(api.moveDecal(restored, null, { size: 1 }))[1]).toEqual([0.5, 1, Number(Math.SQRT1_2.toFixed(4))]);
  });

  test.each([false, true])('with wrap %s, it keeps to its side of a two-sided or a doubled wall', (wrap) => {
    const sheet = shapeOf(new THREE.PlaneGeometry(4, 4));
    const twoSided = rig.mesh(sheet);
    twoSided.material = Object.assign(material(), rig.scene ? { backFaceCulling: false } : { side: 2 });
    const doubled = rig.node();
    const walls = [0, Math.PI].map((turn) => rig.mesh(sheet, { rotation: g.axisAngle(g.Y, turn), parent: doubled }));
    for (const [model, host, z] of [
      [twoSided, twoSided, 1],
      [twoSided, twoSided, -1],
      [doubled, walls[0], 1],
      [doubled, walls[1], -1],
    ]) {
      const decal = api.createDecal(rig.cast(host, [0.1, 0.2, z], [0, 0, -z]), { size: SIZE, wrap, meshes: model });
      const restored = expectToComeBack(decal, model, model);
      expect(restored.parent === host).toBe(true);
      expect(rig.drawn(restored).vertices[0].normal[2]).toBeCloseTo(z);
    }
  });

  test('a centre on the very edge of a box keeps its face', () => {
    const mesh = rig.mesh(box(2, 2, 2));
    for (const [origin, direction] of [
      [[1 - 1e-9, 9, 0.2], DOWN],
      [[9, 1 - 1e-9, 0.2], g.AXES['-x']],
    ]) {
      expectToComeBack(api.createDecal(rig.cast(mesh, origin, direction), { size: SIZE, wrap: true }), mesh, mesh);
    }
  });

  test('meshes and filter narrow it, also where the filter rejects the mesh at its centre', () => {
    const model = rig.node();
    const [left, right] = [-1, 1].map((x) => rig.mesh(box(2, 2, 2), { position: [x, 0, 0], parent: model }));
    const decal = api.createDecal(onto(right), { size: SIZE, meshes: model });
    const saved = api.saveDecal(decal, model);
    const spanOf = (options) => extent(...api.decalPieces(api.restoreDecal(saved, model, options))).map(([x]) => x);
    expect(spanOf()).toEqual([-0.3, 0.5]);
    expect(spanOf({ meshes: right })).toEqual([0, 0.5]);
    expect(spanOf({ filter: (mesh) => mesh !== left })).toEqual([0, 0.5]);
    const [, piece] = api.decalPieces(api.restoreDecal(saved, model, { filter: (mesh) => mesh !== right }));
    expect(extent(piece).map(([x]) => x)).toEqual([-0.3, 0]);
  });

  test('on a skin it comes back on the same patch in another pose', () => {
    const [{ model, mesh }, fresh] = [{}, ELSEWHERE].map((at) =>
      modelOf(
        rig.skinned(sphere(8), () => 1),
        at,
      ),
    );
    const [raised, lowered] = [3, -4].map((y) => ({ position: [0, y, 0], rotation: g.axisAngle([1, 1, 0], y) }));
    const decal = api.createDecal(onto(mesh), { size: SIZE, angle: 0.5 });
    rig.bend(mesh, raised);
    const saved = stored(api.saveDecal(decal, model));
    for (const skin of [mesh, fresh.mesh]) rig.bend(skin, lowered);
    const restored = api.restoreDecal(saved, fresh.model);
    expect(gapBetween(printIn(model, decal), printIn(fresh.model, restored))).toBeLessThan(AGREES);
  });

  test('of two morphing copies of a shape, it finds its own at another weight', () => {
    const model = rig.node();
    const meshes = [0, 20].map((x) =>
      rig.set(rig.kinds.morphed(box(2, 2, 2), { position: [0, 0, 2] }), { position: [x, 0, 0], parent: model }),
    );
    for (const [i, mesh] of meshes.entries()) {
      const decal = api.createDecal(rig.cast(mesh, [20 * i + 0.1, 0.2, 9], BACK), { size: SIZE });
      const saved = api.saveDecal(decal, model);
      rig.setMorph(mesh, 0);
      expect(extent(api.restoreDecal(saved, model))).toEqual(extent(decal));
    }
  });

  test("a copy of a decal is saved, and so is one behind Vue's proxies", () => {
    const { model, mesh } = modelOf(rig.mesh(box(2, 2, 2)));
    const decal = api.createDecal(onto(mesh), { size: SIZE });
    const saved = api.saveDecal(decal, model);
    const twin = copy(model);
    expect(api.saveDecal(pieces(twin)[0], twin)).toEqual(saved);
    expect(api.saveDecal(reactive(decal), reactive(model))).toEqual(saved);
    const restored = api.restoreDecal(reactive(saved), reactive(model));
    expect(extent(restored)).toEqual(extent(decal));
    expect(api.decalsAt(onto(mesh)).map((found) => found.decal === restored)).toEqual([true, false]);
  });

  test('a damaged record gets an error that names the field, and prints nothing', () => {
    const mesh = rig.skinned(box(2, 2, 2), () => 1);
    const saved = api.saveDecal(
      api.createDecal(onto(mesh), { size: SIZE, up: g.X, direction: BACK, smooth: true }),
      mesh,
    );
    const expectError = (record, text) =>
      expect(() => api.restoreDecal(record, mesh), text).toThrow(new RegExp(`^restoreDecal: \\S*${text}\\b`));
    for (const record of [undefined, null, 1, JSON.stringify(saved), [saved]]) expectError(record, 'saved');
    const spoil = (value, bad) => (Array.isArray(value) ? value.with(1, spoil(value[1], bad)) : bad);
    for (const [key, value] of Object.entries(saved)) {
      for (const bad of [NaN, Infinity, '1']) expectError({ ...saved, [key]: spoil(value, bad) }, key);
      if (key === 'cutPose') continue;
      expectError({ ...saved, [key]: undefined }, key);
      if (!['up', 'direction', 'projection', 'smooth', 'restPose'].includes(key))
        expectError({ ...saved, [key]: null }, key);
    }
    for (const key of Object.keys(saved.restPose))
      expectError({ ...saved, restPose: { ...saved.restPose, [key]: NaN } }, `restPose.${key}`);
    expectError({ ...saved, version: 2, point: undefined }, 'version');
    expectError({ ...saved, normal: [0, 0, 0] }, 'normal');
    expectError({ ...saved, size: [1, -1, 1] }, 'size');
    expect(pieces(mesh).length).toBe(1);
  });

  test('a model that is wrong is named, while one that has changed a little will do', () => {
    const { model, mesh } = modelOf(rig.mesh(box(2, 2, 2)));
    const decal = api.createDecal(onto(mesh), { size: SIZE });
    const saved = api.saveDecal(decal, model);
    const small = rig.mesh(box(1, 1, 1));
    for (const other of [small, rig.node()]) {
      expect(() => api.restoreDecal(saved, other)).toThrow(/restoreDecal: model .* near saved.point/);
    }
    expect(pieces(small)).toEqual([]);
    expect(extent(api.restoreDecal(saved, rig.mesh(box(2, 2, 2.1))))[1]).toEqual([0.5, 0.4, 1.05]);
    for (const bad of [undefined, {}, [model], rig.node({ scale: [0, 0, 0] })]) {
      expect(() => api.restoreDecal(saved, bad)).toThrow(/restoreDecal: (the transform of )?model/);
      expect(() => api.saveDecal(decal, bad)).toThrow(/saveDecal: (the transform of )?model/);
    }
    expect(() => api.restoreDecal(saved, model, { material: 'red' })).toThrow(/restoreDecal: material/);
    expect(() => api.saveDecal(decal, small)).toThrow(/saveDecal: model .* ancestor/);
    expect(() => api.saveDecal(mesh, model)).toThrow(/saveDecal: decal/);
    dispose(decal);
    expect(() => api.saveDecal(decal, model)).toThrow(/saveDecal: decal/);
  });
});
