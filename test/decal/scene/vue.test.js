/** Every decal call takes decals, nodes and hits that were kept in Vue's `ref()`. */
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { LOD } from 'three';
import { describe, expect, test } from 'vitest';
import { isProxy, toRaw } from 'vue';
import { decalRig } from '../../support/decal-rig.js';
import { levelRig } from '../../support/lod-rig.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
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

inBabylon((rig) => {
  const { api } = rig;
  const { pieces, extent } = decalRig(rig);

  /** The scene in a ref, and boxes that are made with that proxy. */
  function stage() {
    const scene = inRef(rig.scene());
    const slab = (height, x = 0) => rig.set(CreateBox('slab', { size: 4, height }, scene), { position: [x, 0, 0] });
    function top(mesh, x) {
      mesh.computeWorldMatrix(true);
      return scene.pickWithRay(new Ray(rig.vec([x, 5, 0]), rig.vec([0, -1, 0])), (each) => toRaw(each) === mesh);
    }
    return { scene, slab, top };
  }

  describe('with the scene in a ref', () => {
    test('moveDecal resizes, and moves between meshes of the proxy and of the plain scene', () => {
      const { slab, top } = stage();
      const [first, plain] = [slab(2), rig.mesh(box(4, 2, 4), { position: [5, 0, 0] })];
      const decal = api.createDecal(top(first, 0), { size: 0.5 });
      api.moveDecal(decal, null, { size: 1 });
      for (const [mesh, x] of [
        [first, 1],
        [plain, 5],
        [first, -1],
      ]) {
        api.moveDecal(decal, top(mesh, x));
        expect(extent(decal)[1]).toEqual([x + 0.5, 1, 0.5]);
      }
    });

    test('a hit on a coarser LOD prints once on each level', () => {
      const { slab, top } = stage();
      const [near, far] = [slab(2), slab(1)];
      near.addLODLevel(20, far);
      const decal = api.createDecal(top(far, 0), { size: 1, meshes: [near, far] });
      expect(api.decalPieces(decal).length).toBe(2);
      const own = api.createDecal(top(far, 1), { size: 1 });
      expect([own.parent === near, api.decalsAt(top(far, 1.25)).length]).toEqual([true, 1]);
      decal.dispose();
      expect(levelRig(rig).corners(near, [10, 30])).toEqual([[[1.5, 1, 0.5]], [[1.5, 0.5, 0.5]]]);
    });

    test('removeMesh takes every piece out of the scene', () => {
      const { scene, slab, top } = stage();
      const meshes = [slab(2, -2), slab(2, 2)];
      api.createDecal(top(meshes[0], -0.25), { size: 1, meshes });
      expect(meshes.flatMap(pieces).length).toBe(2);
      scene.removeMesh(scene.getMeshByName('decal'));
      expect(scene.meshes.length).toBe(2);
    });
  });
});
