/** A decal that is saved in one pose and restored in another must match the original, which has followed the pose. */
import { AnimationMixer, Box3, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { babylonRig } from '../../support/babylon-rig.js';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { gapBetween, printOf } from '../../support/prints.js';
import { seeded } from '../../support/random.js';
import { inEachEngine } from '../../support/rigs.js';
import { hasModel, loadGltf } from '../../support/sample-models.js';
import { box, sphere } from '../../support/shapes.js';
import { threeRig } from '../../support/three-rig.js';

const SIZE = [0.8, 0.6];
/** 0.5 % of the width. */
const AGREES = 0.004;
const ELSEWHERE = { position: [5, 1, -2], rotation: g.axisAngle([1, 2, 3], 1), scale: [3, 3, 3] };
const stored = (value) => JSON.parse(JSON.stringify(value));
const printIn = (rig, model, decal) => printOf(rig, decal, g.inverse(rig.worldOf(model)));
const bendBy = (t) => ({ position: [0.2 * t, 0.6 * t, 0], rotation: g.axisAngle(g.Y, 0.6 * t) });

/** Each adds a ball to `parent`, and returns it with a function that poses it. At 0 it is at rest. */
const BODIES = {
  skin(rig, parent) {
    const mesh = rig.set(
      rig.skinned(sphere(8), ([, y]) => (y + 1) / 2),
      { parent },
    );
    return { mesh, pose: (t) => rig.bend(mesh, bendBy(t)) };
  },
  morph(rig, parent) {
    const mesh = rig.set(rig.kinds.morphed(sphere(8), { position: [0, 0.1, 0], scale: [1.3, 0.9, 1] }), { parent });
    return { mesh, pose: (t) => rig.setMorph(mesh, t) };
  },
};

function build(rig, kind, transform) {
  const model = rig.node({ parent: rig.node(transform), scale: [rig.rightHanded ? 1 : -1, 1, 1] });
  return { model, ...BODIES[kind](rig, model) };
}

function print(rig, { model, mesh }, options) {
  const hit = rig.cast(mesh, [0.1, 0.2, 9], g.AXES['-z']);
  return rig.api.createDecal(hit, { size: SIZE, angle: 0.3, meshes: model, ...options });
}

const CASES = Object.keys(BODIES).flatMap((kind) => [false, true].map((wrap) => [kind, wrap]));

inEachEngine((rig) => {
  const { api } = rig;
  const { pieces, positions, copy } = decalRig(rig);
  const gap = (a, decal, b, restored) => gapBetween(printIn(rig, a.model, decal), printIn(rig, b.model, restored));

  test.each(CASES)(
    'on a %s, with wrap %s, it is cut, saved, restored and saved again in different poses',
    (kind, wrap) => {
      const [first, second, third] = [{}, ELSEWHERE, {}].map((at) => build(rig, kind, at));
      first.pose(0.2);
      const decal = print(rig, first, { wrap, offset: 0.01 });
      first.pose(0.6);
      second.pose(1);
      third.pose(0);
      const restored = api.restoreDecal(stored(api.saveDecal(decal, first.model)), second.model);
      const again = api.restoreDecal(stored(api.saveDecal(restored, second.model)), third.model);
      for (const t of [1, 0.2]) {
        for (const each of [first, second, third]) each.pose(t);
        expect(gap(first, decal, second, restored)).toBeLessThan(AGREES);
        expect(gap(first, decal, third, again)).toBeLessThan(AGREES);
      }
    },
  );

  test.each(CASES)(
    'on a %s, with wrap %s, a record without cutPose is enough if it was saved at rest',
    (kind, wrap) => {
      const [first, second] = [{}, ELSEWHERE].map((at) => build(rig, kind, at));
      first.pose(0);
      const decal = print(rig, first, { wrap });
      const { cutPose: _, ...saved } = stored(api.saveDecal(decal, first.model));
      for (const each of [first, second]) each.pose(1);
      expect(gap(first, decal, second, api.restoreDecal(saved, second.model))).toBeLessThan(AGREES);
    },
  );

  test('an offset keeps its length in the world when a scaled host morphs', () => {
    const mesh = rig.set(rig.kinds.morphed(box(2, 2, 2), { position: [0, 0, 1] }), { scale: [3, 3, 3] });
    const decal = print(rig, { model: mesh, mesh }, { offset: 0.1 });
    rig.setMorph(mesh, 0);
    expect(
      decalRig(rig)
        .extent(decal)
        .map(([, , z]) => z),
    ).toEqual([3.1, 3.1]);
  });

  test('it fits the present morph before any frame is drawn', () => {
    const body = build(rig, 'morph');
    const decal = print(rig, body);
    const saved = api.saveDecal(decal, body.model);
    body.pose(2);
    printOf(rig, decal);
    expect(g.largestGap([...positions(api.restoreDecal(saved, body.model))], [...positions(decal)])).toBeLessThan(1e-5);
  });

  test('a rigid part keeps its print when it is carried away, and gets none when it is carried past', () => {
    const body = build(rig, 'skin');
    const [badge, sword] = [box(0.3, 0.3, 0.1), sphere(3)].map((shape) => rig.mesh(shape, { parent: body.model }));
    const [near, far] = [
      [0.02, 0.2, 1.05],
      [0, 4, 0],
    ];
    rig.set(badge, { position: near });
    rig.set(sword, { position: far, scale: [0.2, 0.2, 0.2] });
    const decals = [print(rig, body), print(rig, { ...body, mesh: badge }, { size: 0.6 })];
    const records = decals.map((decal) => stored(api.saveDecal(decal, body.model)));
    body.pose(0.3);
    rig.set(badge, { position: far, rotation: g.axisAngle(g.X, 1) });
    rig.set(sword, { position: near });
    for (const [i, saved] of [...records, ...decals.map((decal) => api.saveDecal(decal, body.model))].entries()) {
      expect(gap(body, decals[i % 2], body, api.restoreDecal(saved, body.model)), `${i}`).toBeLessThan(0.003);
    }
    expect([pieces(badge).length, pieces(sword).length]).toEqual([6, 0]);
  });

  test('rigid instances out of reach leave the cut in its pose, and one under the decal is printed on', () => {
    const body = build(rig, 'skin');
    const addInstance = (position) =>
      rig.set(rig.instanced(box(0.3, 0.3, 0.1), [{ position }]), { parent: body.model });
    addInstance([0, 4, 0]);
    const decal = print(rig, body);
    const saved = stored(api.saveDecal(decal, body.model));
    body.pose(0.5);
    expect(gap(body, decal, body, api.restoreDecal(saved, body.model))).toBeLessThan(AGREES);
    body.pose(0);
    const near = addInstance([0, 0.2, 1.05]);
    api.restoreDecal(saved, body.model);
    expect(pieces(near).length).toBe(1);
  });

  test('a mesh that was added under the decal is printed on, and one elsewhere changes nothing', () => {
    const body = build(rig, 'skin');
    const decal = print(rig, body);
    const saved = api.saveDecal(decal, body.model);
    body.pose(0.5);
    const added = rig.mesh(box(0.3, 0.3, 0.1), { position: [0, 4, 0], parent: body.model });
    expect(gap(body, decal, body, api.restoreDecal(saved, body.model))).toBeLessThan(AGREES);
    rig.set(added, { position: [0.1, 0.3, 1.05] });
    api.restoreDecal(saved, body.model);
    expect(pieces(added).length).toBe(1);
  });

  test("a clone's decal is saved with the pose of the original's cut", () => {
    const body = build(rig, 'morph');
    const decal = print(rig, body);
    body.pose(1);
    const twin = copy(body.model);
    expect(api.saveDecal(pieces(twin)[0], twin)).toEqual(api.saveDecal(decal, body.model));
  });

  test('an edited size still counts, and a model that is not animated has no cutPose', () => {
    const body = build(rig, 'skin');
    const [small, large] = [0.3, 0.8].map((size) => print(rig, body, { size }));
    const saved = { ...api.saveDecal(small, body.model), size: [0.8, 0.8, 0.8] };
    body.pose(1);
    expect(gap(body, large, body, api.restoreDecal(saved, body.model))).toBeLessThan(AGREES);
    const mesh = rig.mesh(sphere(8));
    expect(api.saveDecal(print(rig, { model: mesh, mesh }), mesh)).not.toHaveProperty('cutPose');
  });

  test.each(Object.keys(BODIES))('on a %s, a damaged cutPose is named, and a wild one gives no bad vertex', (kind) => {
    const body = build(rig, kind);
    const saved = api.saveDecal(print(rig, body), body.model);
    const [mesh] = saved.cutPose.meshes;
    const restoreWith = (change) =>
      api.restoreDecal({ ...saved, cutPose: { ...saved.cutPose, meshes: [{ ...mesh, ...change }] } }, body.model);
    for (const key of Object.keys(mesh)) {
      for (const bad of [undefined, null, '1', [1e39], [[NaN]]]) {
        expect(() => restoreWith({ [key]: bad })).toThrow(`restoreDecal: saved.cutPose.meshes[0].${key}`);
      }
    }
    expect(pieces(body.model).length).toBe(1);
    for (const factor of [0, 1e-200, 1e-30, 1e30]) {
      const matrices = mesh.matrices.map((matrix) => g.times(matrix, factor));
      for (const change of [{ matrices }, { matrices: [] }, { morphs: [factor, 1, 1] }]) {
        expect([...(positions(restoreWith(change)) ?? [])].every(Number.isFinite)).toBe(true);
      }
    }
  });
});

const RIGS = [threeRig, babylonRig(false), babylonRig(true)];

test.each(CASES)('on a %s, with wrap %s, the pose goes from each engine to every other', (kind, wrap) => {
  for (const rig of RIGS) {
    rig.reset();
    const body = build(rig, kind);
    body.pose(0.2);
    const decal = print(rig, body, { wrap });
    const saved = stored(rig.api.saveDecal(decal, body.model));
    body.pose(1);
    const original = printIn(rig, body.model, decal);
    for (const other of RIGS) {
      other.reset();
      const { model, pose } = build(other, kind, ELSEWHERE);
      pose(1);
      expect(gapBetween(original, printIn(other, model, other.api.restoreDecal(saved, model)))).toBeLessThan(AGREES);
    }
  }
});

describe.each([
  ['Fox.glb', 16],
  ['Knight.glb', 0.4],
])('%s', (name, width) => {
  async function load() {
    const { scene: model, animations } = await loadGltf(name);
    const mixer = new AnimationMixer(model);
    mixer.clipAction(animations.at(-1)).play();
    return { model, pose: (time) => mixer.setTime(time) && model.updateMatrixWorld(true) };
  }

  test.skipIf(!hasModel(name)).each([false, true])(
    'with wrap %s, saved at 0.1 s and restored at 0.6 s',
    async (wrap) => {
      const random = seeded(1);
      for (let printed = 0; printed < 8; ) {
        const [first, second] = [await load(), await load()];
        first.pose(0.1);
        const middle = new Box3().setFromObject(first.model, true).getCenter(new Vector3()).toArray();
        const outward = random.direction();
        const origin = g.plus(middle, g.plus(g.times(outward, 20 * width), g.times(random.direction(), width)));
        const hit = threeRig.cast(first.model, origin, g.times(outward, -1));
        if (!hit) continue;
        const decal = threeRig.api.createDecal(hit, { size: [width, width / 2], wrap, meshes: first.model });
        const saved = stored(threeRig.api.saveDecal(decal, first.model));
        for (const each of [first, second]) each.pose(0.6);
        const restored = threeRig.api.restoreDecal(saved, second.model);
        expect(gapBetween(printOf(threeRig, decal), printOf(threeRig, restored))).toBeLessThan(0.005 * width);
        printed++;
      }
    },
  );
});
