/** What is set on the mesh that createDecal returns holds for all its pieces. */
import { Layers } from 'three';
import { expect, test } from 'vitest';
import { isProxy, ref, toRaw } from 'vue';
import { decalRig } from '../../support/decal-rig.js';
import { seeded } from '../../support/random.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

/** A decal across two slabs, after `prepare` has had them. */
function twoPieces(rig, prepare = () => {}) {
  const model = rig.node();
  const slabs = [-1, 1].map((x) => rig.mesh(box(2, 2, 4), { position: [x, 0, 0], parent: model }));
  const at = (x) => rig.cast(slabs[x < 0 ? 0 : 1], [x, 5, 0.125], [0, -1, 0]);
  prepare(...slabs);
  const decal = rig.api.createDecal(at(-0.25), { size: 1, meshes: model });
  return { model, slabs, decal, at, other: decalRig(rig).pieces(slabs[1])[0] };
}

inEachEngine((rig) => {
  const { pieces, copy, material, isShown, descendants } = decalRig(rig);
  const visible = rig.scene ? 'isVisible' : 'visible';
  const receives = rig.scene ? 'receiveShadows' : 'receiveShadow';
  const maskOf = (mesh) => mesh.layerMask ?? mesh.layers.mask;
  const setMask = (mesh, mask) => Object.assign(mesh.layers ?? mesh, { [rig.scene ? 'layerMask' : 'mask']: mask });
  const flags = (model) => pieces(model).map((piece) => [maskOf(piece), piece[receives]]);
  const unlike = (left, right) => {
    setMask(left, 1);
    setMask(right, 3);
    right[receives] = true;
  };

  test('a loop that toggles each mesh toggles the whole decal, if it reads first or skips the secondary pieces', () => {
    const { model, decal } = twoPieces(rig);
    const meshes = descendants(model).slice(1);
    for (const [mesh, was] of meshes.map((each) => [each, each[visible]])) mesh[visible] = !was;
    expect(pieces(model).map((piece) => piece[visible])).toEqual([false, false]);
    const secondaries = rig.api.decalPieces(decal).slice(1);
    for (const mesh of meshes) if (!secondaries.includes(mesh)) mesh[visible] = !mesh[visible];
    expect(pieces(model).map((piece) => piece[visible])).toEqual([true, true]);
  });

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

  test('the later write holds, whether it is to the decal or to another piece, and in a copy too', () => {
    const { model, slabs, decal, other } = twoPieces(rig);
    const shown = (root) => pieces(root).map(isShown);
    for (const node of descendants(model)) node[visible] = true;
    for (const node of descendants(slabs[1])) node[visible] = false;
    rig.frame();
    expect([shown(model), shown(copy(model))]).toEqual(Array(2).fill([true, false]));
    decal[visible] = true;
    expect(shown(model)).toEqual([true, true]);
    for (const node of descendants(model)) node[visible] = false;
    decal[visible] = true;
    other[visible] = false;
    expect(shown(model)).toEqual([true, false]);

    const paints = [material(), material(), material()];
    const painted = (root) => pieces(root).map((piece) => paints.indexOf(piece.material));
    decal.material = paints[0];
    other.material = paints[1];
    rig.frame();
    expect([painted(model), painted(copy(model))]).toEqual(Array(2).fill([0, 1]));
    decal.material = paints[2];
    paints[1].dispose();
    expect(painted(model)).toEqual([2, 2]);
  });

  test('what was set on a piece stays through a move, but does not go along to another host', () => {
    const { model, slabs, decal, at, other } = twoPieces(rig);
    other[visible] = false;
    rig.api.moveDecal(decal, at(-0.125));
    expect(pieces(model).map(isShown)).toEqual([true, false]);
    rig.api.moveDecal(decal, at(0.25));
    expect(pieces(slabs[0]).map(isShown)).toEqual([true]);
  });

  test('after any ordinary writes and passes over any pieces, each piece shows the later of its write and the decal’s', () => {
    const { decal, other } = twoPieces(rig);
    const random = seeded(24);
    const choose = random.pick;
    const values = { [visible]: [true, false], material: [material(), material(), material()] };
    Object.assign(decal, { [visible]: true, material: values.material[0] });
    const expected = { [visible]: [true, true], material: [values.material[0], values.material[0]] };
    for (let step = 0; step < 600; step++) {
      const key = choose([visible, 'material']);
      const value = choose(values[key]);
      const chosen = choose([[decal], [other], [decal, other], [other, decal]]);
      if (random.next() < 0.5) {
        for (const piece of chosen) {
          piece[key] = value;
          expected[key] = [piece === decal ? value : expected[key][0], value];
        }
      } else {
        const saved = chosen.map((piece) => {
          const before = piece[key];
          piece[key] = value;
          return [piece, before];
        });
        if (step % 8 === 0) rig.frame();
        for (const [piece, before] of choose([saved, saved.toReversed()])) piece[key] = before;
      }
      expect(
        [decal, other].map((piece, i) => piece[key] === expected[key][i]),
        `step ${step}`,
      ).toEqual([true, true]);
      // A read of another property on each ends the test's own reads, as a frame would.
      for (const piece of [decal, other]) piece[receives];
    }
  });

  test('a decal in a Vue ref is hidden, moved, copied and disposed with all its pieces', () => {
    const { model, decal, other, at } = twoPieces(rig);
    const selected = ref(decal);
    ref(other).value[visible] = false;
    selected.value[visible] = false;
    expect([decal, other].map(isShown)).toEqual([false, false]);
    selected.value[visible] = true;
    expect([decal, other].map(isShown)).toEqual([true, true]);
    rig.api.moveDecal(selected.value, at(-0.125));
    expect(rig.api.decalPieces(selected.value).map((piece) => [decal, other].indexOf(piece))).toEqual([0, 1]);
    const copies = pieces(toRaw(ref(model).value.clone(...(rig.scene ? ['copy'] : []))));
    const twin = selected.value.clone();
    expect([twin.material, twin.geometry, twin.parent].some(isProxy)).toBe(false);
    twin.dispose();
    expect(copies.length).toBe(2);
    selected.value.dispose();
    expect([pieces(model).length, descendants(model).some(isProxy)]).toEqual([0, false]);
    expect(rig.scene?.().meshes.includes(decal) ?? false).toBe(false);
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
