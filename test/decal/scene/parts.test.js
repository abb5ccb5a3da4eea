/** Decals across several meshes, at stored points, and moved. */
import { expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

const DOWN = [0, -1, 0];
/** The extent of a decal that lies level. */
const square = ([x, y, z], size = 1) => [-1, 1].map((sign) => [x + (sign * size) / 2, y, z + (sign * size) / 2]);

/** Two slabs that meet at x = 0, with their tops at y = 1. The right one is mirrored. */
function floor(rig, transform) {
  const model = rig.node(transform);
  const left = rig.mesh(box(2, 2, 4, 2), { position: [-1, 0, 0], parent: model });
  const right = rig.mesh(box(2, 2, 4, 3), { position: [1, 0, 0], scale: [-1, 1, 1], parent: model });
  return { model, left, right, hit: rig.cast(left, [-0.25, 5, 0.125], DOWN) };
}

inEachEngine((rig) => {
  const { api, vec } = rig;
  const { pieces, extent, isShown, show, dispose, copy, material, alphas } = decalRig(rig);

  test('the image is whole across a seam, and each piece follows its own host', () => {
    const { model, left, right, hit } = floor(rig);
    expect(extent(api.createDecal(hit, { size: 1 }))[1][0]).toBe(0);
    dispose(pieces(model)[0]);
    const decal = api.createDecal(hit, { size: 1, meshes: model });
    const [first, second] = pieces(model);
    expect(first === decal && decal.parent === left && second.parent === right).toBe(true);
    expect(second.name).toBe('decal');
    expect(extent(first, second)).toEqual(square([-0.25, 1, 0.125]));
    for (const { point, uv } of [first, second].flatMap((piece) => rig.drawn(piece).vertices)) {
      expect(uv[0]).toBeCloseTo(point[0] + 0.75, 5);
    }
    rig.set(right, { position: [1, 3, 0] });
    expect([extent(first)[0][1], extent(second)[0][1]]).toEqual([1, 4]);
  });

  test('it spreads over instances, but not to what the filter rejects or it cannot reach', () => {
    const tiles = rig.instanced(
      box(1, 2, 4),
      [-1, 0, 1, 2].map((x) => ({ position: [x, 0, 0] })),
    );
    api.createDecal(rig.cast(tiles, [0.25, 5, 0.125], DOWN), { size: 1, meshes: tiles });
    expect(pieces(tiles).length).toBe(2);
    expect(extent(...pieces(tiles))).toEqual(square([0.25, 1, 0.125]));
    const { model, left, right, hit } = floor(rig);
    dispose(api.createDecal(hit, { size: 1, meshes: model, filter: (mesh) => mesh !== right }));
    expect(pieces(model).length).toBe(0);
    const decal = api.createDecal(hit, { size: 1, meshes: model, filter: (mesh) => mesh !== left });
    expect(decal.geometry?.attributes?.position.count ?? decal.getTotalVertices()).toBe(0);
    expect(extent(...pieces(right)).map(([x]) => x)).toEqual([0, 0.25]);
  });

  test('pieces are hidden, painted and disposed with the decal, and so are those of each copy', () => {
    const { model, right, hit } = floor(rig);
    api.createDecal(hit, { size: 1, meshes: model });
    // A part that is copied alone has no say in the later copies.
    rig.set(copy(right), { parent: rig.node() });
    const first = copy(model);
    const models = [model, first, copy(model), copy(first)];
    for (const each of models.toReversed()) {
      const [decal, other] = pieces(each);
      rig.hide(decal);
      const hidden = models.flatMap(pieces).filter((piece) => !isShown(piece));
      expect([hidden.length, hidden.includes(other)]).toEqual([2, true]);
      show(decal).material = material();
      expect(isShown(other) && other.material === decal.material).toBe(true);
      const before = models.flatMap(pieces).length;
      dispose(decal);
      expect([pieces(each).length, models.flatMap(pieces).length]).toEqual([0, before - 2]);
    }
  });

  test('a point goes to the nearest surface, and is projected along its normal if it has one', () => {
    const { model, right } = floor(rig);
    const decal = api.createDecal({ point: vec([0.25, 1.5, 0.125]) }, { size: 1, meshes: [model] });
    expect(decal.parent === right).toBe(true);
    expect(extent(...pieces(model))).toEqual(square([0.25, 1, 0.125]));
    // At 60° to the floor, an image 0.5 high covers 1.
    const slanted = { point: vec([1, 1, 0]), normal: vec([0, 1, Math.sqrt(3)]) };
    expect(extent(api.createDecal(slanted, { size: vec([1, 0.5, 2]), meshes: model }))).toEqual(square([1, 1, 0]));
  });

  test('a stored normal picks the side of a two-sided sheet', () => {
    const sheet = rig.mesh({ positions: [-9, 0, -9, 0, 0, 9, 9, 0, -9], indices: [0, 1, 2] });
    sheet.material = Object.assign(material(), rig.scene ? { backFaceCulling: false } : { side: 2 });
    for (const normal of [g.Y, DOWN]) {
      const decal = api.createDecal({ point: vec([0, 0, 0]), normal: vec(normal) }, { size: 1, meshes: sheet });
      expect(extent(decal)).toEqual(square([0, 0, 0]));
      for (const vertex of rig.drawn(decal).vertices) expect(g.angle(vertex.normal, normal)).toBeLessThan(1e-6);
    }
  });

  test('a layout of points, normals and ups in the space of the model comes back through createDecal', () => {
    const from = { position: [0.125, 0, 0], rotation: g.axisAngle(g.Y, 0.2) };
    const to = { position: [5, 1, -2], rotation: g.axisAngle([1, 2, 3], 1), scale: [2, 2, 2] };
    const saved = floor(rig, from);
    const { model } = floor(rig, to);
    const between = g.product(g.compose(to), g.inverse(g.compose(from)));
    for (const [hit, up] of [
      [saved.hit, [0, 0, rig.rightHanded ? -1 : 1]],
      [rig.cast(saved.left, [0.3, 0.25, 9], [0, 0, -1]), g.Y],
    ]) {
      api.createDecal(hit, { size: 1, angle: 0.4, meshes: saved.model });
      const { point, normal } = api.surfaceFromHit(hit);
      api.createDecal(
        { point: vec(g.pointBy(between, rig.array(point))), normal: vec(g.normalBy(between, rig.array(normal))) },
        { meshes: model, up: vec(g.unit(g.directionBy(between, up))), size: 2, angle: 0.4, material: material() },
      );
    }
    const [before, after] = [saved.model, model].map((each) =>
      pieces(each).flatMap((piece) => rig.drawn(piece).vertices),
    );
    expect([pieces(saved.model).length, pieces(model).length]).toEqual([4, 4]);
    const misses = before.map(({ point, uv }) => {
      const expected = g.pointBy(g.compose(to), g.turned(g.axisAngle(g.Y, -0.2), g.minus(point, from.position)));
      return Math.min(...after.map((vertex) => g.distance(vertex.point, expected) + g.largestGap(vertex.uv, uv)));
    });
    expect(Math.max(...misses)).toBeLessThan(1e-4);
  });

  test('fade is vertex alpha', () => {
    const hit = rig.cast(rig.mesh(box(4, 2, 4)), [0.1, 5, 0], DOWN);
    const options = { size: 1, direction: vec([1, -1, 0]), maxAngle: Math.PI / 2, fade: Math.PI / 2 };
    const decal = api.createDecal(hit, options);
    for (const alpha of alphas(decal)) expect(alpha).toBeCloseTo(0.5, 5);
    expect(decal.hasVertexAlpha ?? decal.material.transparent).toBe(true);
  });

  test('moveDecal keeps the mesh and the options, and gains and loses pieces', () => {
    const { model, left, right, hit } = floor(rig);
    const size = vec([1, 1, 1]);
    const paint = material();
    const decal = api.createDecal(hit, { size, meshes: model, material: paint });
    size.x = 9;
    expect(api.moveDecal(decal, rig.cast(right, [1, 5, 0.5], DOWN)) === decal).toBe(true);
    expect([pieces(model).length, decal.parent === right, decal.material === paint]).toEqual([1, true, true]);
    expect(extent(decal)).toEqual(square([1, 1, 0.5]));
    rig.hide(decal);
    api.moveDecal(decal, { point: vec([-0.125, 1, 0]) }, { size: 0.5, angle: undefined });
    expect(decal.parent === left).toBe(true);
    expect(pieces(model).map((piece) => [isShown(piece), piece.material === paint])).toEqual(
      Array(2).fill([false, true]),
    );
    expect(extent(...pieces(model))).toEqual(square([-0.125, 1, 0], 0.5));
    api.moveDecal(decal, hit, { size: 1, meshes: null });
    expect(pieces(model).length).toBe(1);
  });

  test('moveDecal goes between meshes of every kind', () => {
    const decal = api.createDecal(floor(rig).hit, { size: 0.5 });
    for (const [i, kind] of [...Object.keys(rig.kinds), 'skinned', 'plain'].entries()) {
      const mesh = rig.kinds[kind](box(2, 2, 2, 2), { position: [10 + i, i, 0] });
      api.moveDecal(decal, rig.cast(mesh, [10.125 + i, 50, 0.375], DOWN));
      expect(extent(decal), kind).toEqual(square([10.125 + i, i + 1, 0.375], 0.5));
      expect(Boolean(decal.skeleton), kind).toBe(Boolean(mesh.skeleton));
    }
  });

  test('a copy moves on its own model, and leaves the original', () => {
    const { model, hit } = floor(rig);
    api.createDecal(hit, { size: 1, meshes: model });
    const other = rig.set(copy(model), { position: [0, -10, 0] });
    api.moveDecal(pieces(other)[0], { point: vec([0.25, 1, 0]) });
    expect(extent(...pieces(other))).toEqual(square([0.25, -9, 0]));
    expect(extent(...pieces(model))).toEqual(square([-0.25, 1, 0.125]));
  });

  test('errors name the argument, and leave the decal as it was', () => {
    const { model, right, hit } = floor(rig);
    const decal = api.createDecal(hit, { size: 1, meshes: model });
    const elsewhere = rig.cast(right, [1, 5, 0.5], DOWN);
    const point = vec([0, 1, 0]);
    const before = rig.count(right);
    for (const [where, options, message] of [
      [elsewhere, { size: 0 }, 'size'],
      [elsewhere, { material: null }, 'material'],
      [elsewhere, { meshes: 'model' }, 'meshes'],
      [elsewhere, { filter: true }, 'filter'],
      [elsewhere, { fade: -1 }, 'fade'],
      [undefined, {}, 'hit'],
      [{}, {}, 'where.point'],
      [{ point: vec([NaN, 0, 0]) }, {}, 'where.point'],
      [{ point, normal: vec([0, 0, 0]) }, {}, 'where.normal'],
      [{ point }, { meshes: [] }, 'meshes'],
    ]) {
      expect(() => api.moveDecal(decal, where, options)).toThrow(`moveDecal: ${message}`);
      expect(() => api.createDecal(where, { size: 1, meshes: model, ...options })).toThrow(`createDecal: ${message}`);
    }
    expect(() => api.createDecal({ point }, { size: 1 })).toThrow('createDecal: meshes');
    expect(() => api.moveDecal(decal, hit, 1)).toThrow('moveDecal: options');
    for (const other of [right, undefined, pieces(right)[0]]) {
      expect(() => api.moveDecal(other, hit)).toThrow('moveDecal: decal must be a mesh that createDecal returned');
    }
    expect(rig.count(right)).toBe(before);
    expect(extent(...pieces(model))).toEqual(square([-0.25, 1, 0.125]));
    api.moveDecal(decal, elsewhere);
    expect(extent(decal)).toEqual(square([1, 1, 0.5]));
    dispose(decal);
    expect(() => api.moveDecal(decal, hit)).toThrow(/moveDecal: decal .* disposed/);
  });

  test('a filter may print a decal of its own', () => {
    const { model, hit } = floor(rig);
    const other = floor(rig, { position: [0, -3, 0] });
    const inner = [];
    const filter = () => inner.push(api.createDecal(other.hit, { size: 0.25, meshes: other.model })) > 0;
    api.createDecal(hit, { size: 1, meshes: model, filter });
    expect(extent(...pieces(model))).toEqual(square([-0.25, 1, 0.125]));
    expect(extent(...inner)).toEqual(square([-0.25, -2, 0.125], 0.25));
  });
});

test('three: pieces come back with a decal that is added again, and go with dispose()', () => {
  const { pieces } = decalRig(threeRig);
  const { model, left, hit } = floor(threeRig);
  const decal = threeRig.api.createDecal(hit, { size: 1, meshes: model });
  let freed = 0;
  for (const { geometry } of pieces(model)) geometry.addEventListener('dispose', () => freed++);
  left.clear();
  expect(pieces(model).length).toBe(0);
  left.add(decal);
  expect([pieces(model).length, freed]).toEqual([2, 0]);
  decal.dispose();
  expect([pieces(model).length, freed]).toEqual([0, 2]);
});

inBabylon((rig) => {
  test('pieces are disabled and taken from the scene with the decal', () => {
    const { model, hit } = floor(rig);
    const decal = rig.api.createDecal(hit, { size: 1, meshes: model });
    const [, other] = decalRig(rig).pieces(model);
    decal.setEnabled(false);
    expect(other.isEnabled()).toBe(false);
    rig.scene().removeMesh(decal);
    expect(rig.scene().meshes.includes(other)).toBe(false);
  });
});

test('three: a scene with decals can be disposed from within traverse', () => {
  const rig = threeRig;
  const model = rig.node();
  const walls = [-1, 1].map((x) => rig.mesh(box(2, 2, 2), { position: [x, 0, 0], parent: model }));
  for (const x of [-0.1, 0.1, -0.2]) {
    rig.api.createDecal(rig.cast(model, [x, 0, 5], [0, 0, -1]), { size: 1, meshes: model });
  }
  expect(walls.map(({ children }) => children.length)).toEqual([3, 3]);
  model.traverse((node) => node.dispose());
  expect(walls.map(({ children }) => children.length)).toEqual([0, 0]);
});
