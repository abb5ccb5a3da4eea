/** What is set on the mesh that createDecal returns holds for all its pieces. */
import { Layers } from 'three';
import { expect, test } from 'vitest';
import { decalRig } from '../support/decal-rig.js';
import { inBabylon, inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

/** A decal across two slabs, after `prepare` has had them. */
function twoPieces(rig, prepare = () => {}) {
  const model = rig.node();
  const slabs = [-1, 1].map((x) => rig.mesh(box(2, 2, 4), { position: [x, 0, 0], parent: model }));
  const at = (x) => rig.cast(slabs[x < 0 ? 0 : 1], [x, 5, 0.125], [0, -1, 0]);
  prepare(...slabs);
  const decal = rig.api.createDecal(at(-0.25), { size: 1, meshes: model });
  return { model, decal, at, other: decalRig(rig).pieces(slabs[1])[0] };
}

inEachEngine((rig) => {
  const { pieces, copy, material, isShown } = decalRig(rig);
  const receives = rig.scene ? 'receiveShadows' : 'receiveShadow';
  const maskOf = (mesh) => mesh.layerMask ?? mesh.layers.mask;
  const setMask = (mesh, mask) => Object.assign(mesh.layers ?? mesh, { [rig.scene ? 'layerMask' : 'mask']: mask });
  const flags = (model) => pieces(model).map((piece) => [maskOf(piece), piece[receives]]);
  const unlike = (left, right) => {
    setMask(left, 1);
    setMask(right, 3);
    right[receives] = true;
  };

  test("each piece has its host's layers and shadows, until they are set on the decal", () => {
    const { model, decal } = twoPieces(rig, unlike);
    for (const each of [model, copy(model)]) {
      expect(flags(each)).toEqual([
        [1, false],
        [3, true],
      ]);
    }
    setMask(decal, 1);
    decal[receives] = false;
    for (const each of [model, copy(model)]) expect(flags(each)).toEqual(Array(2).fill([1, false]));
  });

  test('what was set stays through a move, reaches new pieces, and is not shared with a copy', () => {
    const { model, decal, at } = twoPieces(rig, unlike);
    setMask(decal, 4);
    decal[receives] = true;
    rig.api.moveDecal(decal, at(1.25));
    rig.api.moveDecal(decal, at(0.25));
    const other = copy(model);
    setMask(pieces(other)[1], 8);
    expect(flags(model)).toEqual(Array(2).fill([4, true]));
    expect(flags(other)).toEqual(Array(2).fill([8, true]));
  });

  test.each([
    ['first', (list) => list],
    ['last', (list) => list.toReversed()],
  ])('a pass that changes each mesh and puts it back leaves all as it was, with the decal %s', (_, order) => {
    const { model, decal, other } = twoPieces(rig);
    const paint = material();
    decal.material = paint;
    for (const [key, value] of [
      [rig.scene ? 'isVisible' : 'visible', false],
      ['material', material()],
    ]) {
      const saved = order(pieces(model)).map((piece) => {
        const before = piece[key];
        piece[key] = value;
        return [piece, before];
      });
      for (const [piece, before] of saved) piece[key] = before;
    }
    rig.frame();
    expect([decal, other].map((piece) => isShown(piece) && piece.material === paint)).toEqual([true, true]);
  });
});

test("three: pieces cast the decal's shadow, and take layers however they are set", () => {
  const { decal, other } = twoPieces(threeRig);
  decal.castShadow = true;
  decal.layers.enable(2);
  expect([other.castShadow, other.layers.mask, other.layers.isEnabled(2)]).toEqual([true, 5, true]);
  decal.layers = Object.assign(new Layers(), { mask: 16 });
  expect(other.layers.mask).toBe(16);
});

inBabylon((rig) => {
  test("pieces take the decal's rendering group, and Babylon knows of their material", () => {
    const { decal, other } = twoPieces(rig);
    const paint = decalRig(rig).material();
    Object.assign(decal, { renderingGroupId: 2, material: paint });
    rig.frame();
    expect([other.renderingGroupId, paint.getBindedMeshes().includes(other)]).toEqual([2, true]);
    paint.dispose();
    expect(other.material).toBe(null);
  });
});
