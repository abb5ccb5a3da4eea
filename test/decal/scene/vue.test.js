/** Every decal call takes decals, nodes and hits that were kept in Vue's `ref()`. */
import { LOD } from 'three';
import { describe, expect, test } from 'vitest';
import { isProxy } from 'vue';
import { decalRig } from '../../support/decal-rig.js';
import { inEachEngine } from '../../support/rigs.js';
import { box } from '../../support/shapes.js';
import { inRef, MIXES } from '../../support/vue.js';

inEachEngine((rig) => {
  const { api } = rig;
  const { pieces, points, extent, isShown, material } = decalRig(rig);
  const top = (mesh, x) => rig.cast(mesh, [x, 5, 0], [0, -1, 0]);
  /** The extent of a decal of size 1 that is centred at `x`. */
  const square = (x) => [
    [x - 0.5, 1, -0.5],
    [x + 0.5, 1, 0.5],
  ];

  /** Two slabs that meet at x = 0. */
  function floor() {
    const model = rig.node();
    const slabs = [-1, 1].map((x) => rig.mesh(box(2, 2, 4), { position: [x, 0, 0], parent: model }));
    return { model, slabs, at: (x) => top(slabs[x < 0 ? 0 : 1], x) };
  }

  describe.each(MIXES)('with %s of two arguments in a ref', (_, first, second) => {
    test('createDecal prints once on each mesh, from a hit or a point, and decalsAt finds it', () => {
      const { model, slabs, at } = floor();
      for (const where of [at(-0.25), { point: rig.vec([-0.25, 1, 0]) }]) {
        for (const meshes of [model, slabs]) {
          const decal = api.createDecal(first(where), second({ size: 1, meshes, material: material() }));
          expect([pieces(model).length, extent(...pieces(model))]).toEqual([2, square(-0.25)]);
          expect([decal, ...pieces(model).map(({ parent }) => parent)].some(isProxy)).toBe(false);
          for (const x of [-0.5, 0.125]) {
            const found = api.decalsAt(second(at(x)));
            expect(found.map((each) => each.decal === decal)).toEqual([true]);
            expect(found[0].uv.x).toBeCloseTo(x + 0.75, 5);
          }
          inRef(decal).dispose();
          expect(pieces(model).length).toBe(0);
        }
      }
    });

    test('moveDecal moves, grabs and resizes, and the decal is still hidden as one', () => {
      const { model, at } = floor();
      const decal = api.createDecal(second(at(-1)), { size: 0.5, meshes: first(model) });
      const selected = first(decal);
      expect(api.moveDecal(selected, null, second({ size: 1 })) === selected).toBe(true);
      expect(extent(...pieces(model))).toEqual(square(-1));
      api.moveDecal(selected, second(at(0.25)));
      expect([pieces(model).length, extent(...pieces(model))]).toEqual([2, square(0.25)]);
      const [{ uv }] = second(api.decalsAt(at(0.5)));
      api.moveDecal(selected, second(at(0.125)), { grab: uv });
      expect([pieces(model).length, extent(...pieces(model))]).toEqual([2, square(-0.125)]);
      selected[rig.scene ? 'isVisible' : 'visible'] = false;
      expect([pieces(model).map(isShown), api.decalsAt(second(at(0.125)))]).toEqual([[false, false], []]);
    });

    test('saveDecal and restoreDecal give the same print', () => {
      const { model, at } = floor();
      const decal = api.createDecal(at(-0.25), { size: 1, meshes: model });
      const saved = api.saveDecal(first(decal), second(model));
      first(decal).dispose();
      api.restoreDecal(first(saved), second(model), { meshes: first(model) });
      expect([pieces(model).length, extent(...pieces(model))]).toEqual([2, square(-0.25)]);
    });

    test('a pool prints once on each mesh', () => {
      const { model, at } = floor();
      const [plain, pool] = [0, 1].map(() => new api.DecalPool(...(rig.scene ? [rig.scene()] : []), { capacity: 9 }));
      plain.add(at(-0.25), { size: 1, meshes: model });
      second(pool).add(first(at(-0.25)), { size: 1, meshes: second(model) });
      const printed = points(pool.mesh).flatMap(([x, y]) => (y > 0 ? x : []));
      expect([Math.min(...printed), Math.max(...printed)]).toEqual([-0.75, 0.25]);
      expect(points(pool.mesh)).toEqual(points(plain.mesh));
    });

    test('a model gets one piece for each LOD, also if its levels were added through proxies', () => {
      const [near, far] = [2, 1].map((height) => rig.mesh(box(4, height, 4)));
      const root = rig.scene ? near : new LOD();
      if (rig.scene) first(near).addLODLevel(20, second(far));
      else root.addLevel(first(near), 0).addLevel(second(far), 20);
      for (const level of [near, far]) {
        const decal = api.createDecal(first(top(level, 0.25)), { size: 1, meshes: second(root) });
        const heights = api.decalPieces(decal).map((piece) => extent(piece)[1][1]);
        expect(heights.sort()).toEqual([0.5, 1]);
        expect([near, far].map((mesh) => api.decalsAt(second(top(mesh, 0.25))).length)).toEqual([1, 1]);
        decal.dispose();
      }
    });
  });
});
