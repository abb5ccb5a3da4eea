/** What an editor does with a decal: size it, cut it again in place, and pick it. */
import { Vector2 as BabylonVector2 } from '@babylonjs/core/Maths/math.vector.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import { Mesh, Vector2 } from 'three';
import { expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { seeded } from '../../support/random.js';
import { inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';

const DOWN = [0, -1, 0];

inEachEngine((rig) => {
  const { api } = rig;
  const { extent, pieces, copy, dispose, points, material } = decalRig(rig);
  const vec2 = (x, y) => new (rig.scene ? BabylonVector2 : Vector2)(x, y);
  const top = (mesh, x, z) => rig.cast(mesh, [x, 50, z], DOWN);

  test('size is a Vector2 or an array, and a missing depth is the larger side', () => {
    const hit = top(rig.mesh(box(4, 2, 4)), 0.25, 0.125);
    for (const [size, depth] of [
      [vec2(1, 0.5), 1],
      [[1, 0.5], 1],
      [Float32Array.of(1, 0.5), 1],
      [[1, 0.5, 3], 3],
    ]) {
      expect(extent(api.createDecal(hit, { size }))).toEqual([
        [-0.25, 1, -0.125],
        [0.75, 1, 0.375],
      ]);
      expect(api.decalProjector(hit, { size }).size.z).toBe(depth);
    }
    expect(api.decalProjector(hit, { size: [0.5, 2] }).size.z).toBe(2);
    for (const size of [[], [1], [1, 1, 1, 1], [1, '1'], [1, 1, null], '11', { x: 1 }, null, undefined]) {
      expect(() => api.createDecal(hit, { size })).toThrow(TypeError);
      expect(() => api.createDecal(hit, { size })).toThrow('createDecal: size');
    }
    for (const size of [[1, 0], [-1, 1], vec2(1, NaN), [1, 1, 0]]) {
      expect(() => api.createDecal(hit, { size })).toThrow('createDecal: size must be finite and more than 0');
    }
  });

  test('level needs wrap', () => {
    const hit = top(rig.mesh(box(4, 2, 4)), 0.25, 0.125);
    expect(() => api.createDecal(hit, { size: 1, level: true })).toThrow('createDecal: level must be used with wrap');
    expect(() => api.createDecal(hit, { size: 1, wrap: true, level: 1 })).toThrow('createDecal: level');
    const decal = api.createDecal(hit, { size: 1, wrap: true, level: true });
    expect(() => api.moveDecal(decal, hit, { wrap: false })).toThrow('moveDecal: level');
    expect(api.moveDecal(decal, hit, { wrap: false, level: false }) === decal).toBe(true);
  });

  /** Two slabs that meet at x = 0, with their tops at y = 1. The right one is mirrored. */
  function floor() {
    const model = rig.node();
    const left = rig.mesh(box(2, 2, 4, 2), { position: [-1, 0, 0], parent: model });
    const right = rig.mesh(box(2, 2, 4, 3), { position: [1, 0, 0], scale: [-1, 1, 1], parent: model });
    return { model, left, right };
  }
  /** What a floor's image shows at a point: its top points forward. */
  const imageAt = ([x, z], [cx, cz], [width, height]) => [
    0.5 + (x - cx) / width,
    0.5 + ((rig.rightHanded ? -1 : 1) * (z - cz)) / height,
  ];
  const uvOf = ({ uv }) => [uv.x, uv.y];
  const pickable = (decal) =>
    Object.assign(decal, rig.scene ? { isPickable: true } : { raycast: Mesh.prototype.raycast });
  const vertices = (...meshes) => points(...meshes) && meshes.flatMap((mesh) => rig.drawn(mesh).vertices);
  /** How far the corners of an image are from those of another. */
  function cornerGap(before, after) {
    const corners = before.filter(({ uv }) => uv.every((value) => Math.abs(value - 0.5) > 0.4999));
    expect(corners.length).toBeGreaterThanOrEqual(4);
    const gapOf = ({ point, uv }) => Math.min(...after.map((v) => g.distance(v.point, point) + g.largestGap(v.uv, uv)));
    return Math.max(...corners.map(gapOf));
  }

  test('decalPieces is a new list, with the decal first', () => {
    const { model, left, right } = floor();
    const decal = api.createDecal(top(right, 0.25, 0.125), { size: 1, meshes: model });
    const hostsOf = (each) => api.decalPieces(each).map(({ parent }) => [left, right].indexOf(parent));
    api.decalPieces(decal).length = 0;
    expect([api.decalPieces(decal)[0] === decal, hostsOf(decal)]).toEqual([true, [1, 0]]);
    const [secondary, main] = pieces(copy(model));
    for (const other of [secondary, pieces(left)[0], left, null]) {
      expect(() => api.decalPieces(other)).toThrow('decalPieces: decal must be a mesh that createDecal returned');
    }
    expect(api.decalPieces(main).map((piece) => [main, secondary].indexOf(piece))).toEqual([0, 1]);
    api.moveDecal(decal, null, { size: 0.25 });
    expect(hostsOf(decal)).toEqual([1]);
    dispose(decal);
    expect(() => api.decalPieces(decal)).toThrow(/decalPieces: decal .* disposed/);
  });

  test.each([false, true])('with wrap %s, decalsAt gives the decals there, newest first, also on a copy', (wrap) => {
    const { model } = floor();
    const marks = [
      { at: [-0.25, 0.125], size: [1.5, 1] },
      { at: [0.25, 0.375], size: [1, 1.25], region: [0.5, 0.25, 1, 0], offset: 0.01 },
      { at: [0.125, -0.25], size: [0.75, 0.5] },
    ];
    const print = (each, { at, ...options }) =>
      api.createDecal({ point: rig.vec([at[0], 1, at[1]]) }, { ...options, wrap, meshes: each });
    for (const [i, mark] of marks.entries()) print(model, mark).name = `mark ${i}`;
    const other = copy(model);
    const random = seeded(5);
    const depths = new Set();
    for (let i = 0; i < 120; i++) {
      const at = [random.between(-1.2, 1), random.between(-0.8, 1.2)];
      const each = i % 2 ? model : other;
      const slab = (each.getChildren?.() ?? each.children)[at[0] < 0 ? 0 : 1];
      const found = api.decalsAt(top(slab, ...at));
      const expected = marks
        .map((mark, k) => [`mark ${k}`, imageAt(at, mark.at, mark.size)])
        .filter(([, uv]) => uv.every((value) => value > 0 && value < 1))
        .reverse();
      expect(found.map(({ decal }) => decal.name.slice(-6))).toEqual(expected.map(([name]) => name));
      for (const [k, hit] of found.entries()) {
        expect(g.largestGap(uvOf(hit), expected[k][1])).toBeLessThan(1e-5);
        expect(pieces(each).includes(hit.decal)).toBe(true);
      }
      depths.add(found.length);
    }
    expect([...depths].sort()).toEqual([0, 1, 2, 3]);
  });

  test('decalsAt, and a decal that is cut again, are right on every kind of mesh', () => {
    for (const [i, kind] of Object.keys(rig.kinds).entries()) {
      const mesh = rig.kinds[kind](box(2, 2, 2, 2), { position: [10 * i, 0.25, 0] });
      const decal = api.createDecal(top(mesh, 10 * i + 0.125, 0.375), { size: 0.5 });
      api.moveDecal(decal, null, { size: [1, 0.5] });
      const found = api.decalsAt(top(mesh, 10 * i - 0.125, 0.25));
      expect(found.length === 1 && found[0].decal === decal, kind).toBe(true);
      expect(g.largestGap(uvOf(found[0]), imageAt([-0.125, 0.25], [0.125, 0.375], [1, 0.5])), kind).toBeLessThan(1e-4);
      expect(api.decalsAt(top(mesh, 10 * i - 0.5, 0.25)), kind).toEqual([]);
    }
  });

  test('decalsAt tells instances and sides apart, follows a pose, and skips what is hidden or gone', () => {
    const tiles = rig.instanced(box(1, 1, 1), [{}, { position: [2, 0, 0] }]);
    const decal = api.createDecal(top(tiles, 2.125, 0.25), { size: 0.5 });
    const count = (hit) => api.decalsAt(hit).length;
    expect([0.125, 2.125].map((x) => count(top(tiles, x, 0.25)))).toEqual([0, 1]);
    rig.hide(decal);
    expect(count(top(tiles, 2.125, 0.25))).toBe(0);

    const sheet = rig.mesh({
      positions: [-9, 5, -9, 0, 5, 9, 9, 5, -9],
      normals: [...g.Y, ...g.Y, ...g.Y],
      indices: [0, 1, 2],
    });
    sheet.material = Object.assign(material(), rig.scene ? { backFaceCulling: false } : { side: 2 });
    const print = api.createDecal(top(sheet, 0, 0), { size: 1 });
    expect([count(top(sheet, 0, 0.1)), count(rig.cast(sheet, [0, 0, 0.1], g.Y))]).toEqual([1, 0]);
    dispose(print);
    expect(count(top(sheet, 0, 0.1))).toBe(0);

    const beam = rig.skinned(box(4, 1, 1, 8), () => 1);
    api.createDecal(top(beam, 1, 0.125), { size: 0.5 });
    const rotation = g.axisAngle(g.Z, 0.4);
    rig.bend(beam, { rotation });
    const [x] = g.turned(rotation, [1.125, 0.5, 0.25]);
    const [found] = api.decalsAt(top(beam, x, 0.25));
    expect(g.largestGap(uvOf(found), imageAt([1.125, 0.25], [1, 0.125], [0.5, 0.5]))).toBeLessThan(1e-5);
    expect(() => api.decalsAt(undefined)).toThrow('decalsAt: hit');
  });

  test.each([0, 0.05])('a hit on a decal with an offset of %s stands for the same point of its host', (offset) => {
    const { model, left, right } = floor();
    const decal = pickable(api.createDecal(top(left, -0.25, 0.125), { size: 1, offset, meshes: model }));
    const onPiece = top(pieces(right)[0], 0.125, 0.25);
    const [found] = api.decalsAt(onPiece);
    expect(found.decal === decal).toBe(true);
    expect(g.largestGap(uvOf(found), imageAt([0.125, 0.25], [-0.25, 0.125], [1, 1]))).toBeLessThan(1e-5);
    const second = api.createDecal(onPiece, { size: 1 });
    expect([second.parent === right, extent(second)[1]]).toEqual([true, [0.625, 1, 0.75]]);
    dispose(second);
    for (let step = 1; step <= 4; step++) api.moveDecal(decal, top(decal, -0.25 - step / 16, 0.125));
    expect(extent(...pieces(model))).toEqual([
      [-1, 1 + offset, -0.375],
      [0, 1 + offset, 0.625],
    ]);
  });

  test('a decal that is named in meshes is not printed on', () => {
    const { left } = floor();
    const decal = api.createDecal(top(left, -1, 0.125), { size: 1 });
    api.moveDecal(decal, top(left, -0.75, 0.125), { meshes: [left, decal] });
    expect(api.decalPieces(decal).length).toBe(1);
  });

  test.each([
    ['plain', {}],
    ['wrapped', { wrap: true }],
    ['slanted', { direction: [0.3, -1, 0.2], up: [1, 0, 1] }],
  ])('a %s decal that is cut again stays as it lies on a host that has turned', (_, options) => {
    const turn = { rotation: g.axisAngle([1, 2, 3], 1.2), position: [1, 2, 3] };
    const build = { plain: () => rig.mesh(box(4, 2, 4, 3)), skin: () => rig.skinned(box(4, 2, 4, 3), () => 1) };
    for (const [kind, move] of [
      ['plain', rig.set],
      ['skin', rig.bend],
    ]) {
      const mesh = build[kind]();
      const hit = top(mesh, 0.25, 0.125);
      const decal = api.createDecal(hit, { size: 0.5, ...options });
      const wanted = api.createDecal(hit, { size: [1, 0.75], angle: 0.5, ...options });
      move(mesh, turn);
      api.moveDecal(decal, null, { size: [1, 0.75] });
      api.moveDecal(decal, null, { angle: 0.5 });
      expect(cornerGap(vertices(wanted), vertices(decal)), kind).toBeLessThan(1e-4);
    }
  });

  test('a new up is in the world, and a stored normal is kept', () => {
    const mesh = rig.mesh(box(4, 2, 4));
    const where = { point: rig.vec([0, 1, 0]), normal: rig.vec([0, 1, Math.sqrt(3)]) };
    const decal = api.createDecal(where, { size: 0.25, meshes: mesh });
    // At 60° to the floor, an image 0.5 high covers 1.
    expect(extent(api.moveDecal(decal, null, { size: [2, 0.5, 2] }))[1]).toEqual([1, 1, 0.5]);
    api.moveDecal(decal, top(mesh, 0, 0));
    rig.set(mesh, { rotation: g.axisAngle(g.Y, 0.7) });
    expect(extent(api.moveDecal(decal, null, { up: g.X }))[1]).toEqual([0.25, 1, 1]);
  });

  test('a decal that is cut again follows edited vertices, and finds the nearest point of a new geometry', () => {
    const mesh = rig.mesh(box(4, 2, 4, 2));
    const decal = api.createDecal(top(mesh, 0.25, 0.125), { size: 0.5 });
    const setShape = (shape) => {
      const donor = rig.mesh(shape, { position: [50, 0, 0] });
      if (rig.scene) VertexData.ExtractFromMesh(donor).applyToMesh(mesh);
      else mesh.geometry = donor.geometry;
      return extent(api.moveDecal(decal, null))[1];
    };
    expect(setShape(box(8, 3, 4, 2))).toEqual([0.75, 1.5, 0.375]);
    expect(setShape(box(6, 4, 6, 5))).toEqual([0.75, 2, 0.375]);
  });

  test('a copy is cut again on its own host, and a decal whose instance is gone is refused', () => {
    const { model, left } = floor();
    api.createDecal(top(left, -0.5, 0.125), { size: 0.5, meshes: model });
    const other = rig.set(copy(model), { position: [0, -10, 0] });
    api.moveDecal(pieces(other)[0], null, { size: 2 });
    expect([extent(...pieces(other))[1], extent(...pieces(model))[1]]).toEqual([
      [0.5, -9, 1.125],
      [-0.25, 1, 0.375],
    ]);
    const tiles = rig.instanced(box(1, 1, 1), [{}, { position: [20, 0, 0] }]);
    const decal = api.createDecal(top(tiles, 20.125, 0.25), { size: 0.5 });
    tiles[rig.scene ? 'thinInstanceCount' : 'count'] = 1;
    expect(() => api.moveDecal(decal, null)).toThrow(
      'moveDecal: where must be given for a decal whose mesh or instance',
    );
    expect(() => api.createDecal(null, { size: 1 })).toThrow('createDecal: hit');
  });
});
