/** Saved decals as a stored format: fixed version 1 records, and records that go from each engine to every other. */
import { describe, expect, test } from 'vitest';
import { babylonRig } from '../../support/babylon-rig.js';
import * as g from '../../support/geometry.js';
import { gapBetween, printOf } from '../../support/prints.js';
import { seeded } from '../../support/random.js';
import { inEachEngine } from '../../support/rigs.js';
import FIXTURES from '../../support/saved-decals-v1.json';
import { box, sphere } from '../../support/shapes.js';
import { probes } from '../../support/stickers.js';
import { threeRig } from '../../support/three-rig.js';

const RIGS = [threeRig, babylonRig(false), babylonRig(true)];

/** A model under `transform`. In a left-handed scene it is mirrored, as the glTF loader's `__root__` is. */
function rootOf(rig, transform) {
  const stand = rig.node(transform);
  return { stand, model: rig.node({ parent: stand, scale: [rig.rightHanded ? 1 : -1, 1, 1] }) };
}

const printIn = (rig, model, decal, region) => printOf(rig, decal, g.inverse(rig.worldOf(model)), region);

/** Where each fixture shows the point of its image that is `x` right of the middle and `y` above it, on a box of side 2. */
const EXPECTED = {
  projected: (x, y) => [0.25 + x * Math.cos(0.5) - y * Math.sin(0.5), 0.5 + x * Math.sin(0.5) + y * Math.cos(0.5), 1],
  'on a lid, lifted, from an atlas': (x, y) => [0.25 + x, 1.125, 0.5 - y],
  'wrapped over an edge': (x, y) => (x < 0.1 ? [0.9 + x, y, 1] : [1, y, 1.1 - x]),
  'projected at a slant': (x, y) => [y, -x / 0.8, 1],
  'saved left-handed, with a fixed normal': (x, y) => [y / 0.8, -x, 1],
  'saved in another pose': (x, y) => [0.25 + x, 0.5 + y, 1],
};

inEachEngine((rig) => {
  test.each(Object.entries(FIXTURES))('the version 1 record "%s" prints where geometry says', (name, saved) => {
    const { model } = rootOf(rig, { position: [5, 1, -2], rotation: g.axisAngle([1, 2, 3], 1), scale: [3, 3, 3] });
    const shape = box(2, 2, 2);
    rig.set(saved.restPose ? rig.skinned(shape, () => 1) : rig.mesh(shape), { parent: model });
    const decal = rig.api.restoreDecal(saved, model);
    const expected = probes(60).map(([u, v]) => [EXPECTED[name](0.8 * (u - 0.5), 0.4 * (v - 0.5))]);
    expect(gapBetween(printIn(rig, model, decal, saved.region), expected)).toBeLessThan(1e-4);
    const { size, wrap, level, maxAngle, fade, offset, region, smooth, fixedNormal } = saved;
    const again = rig.api.saveDecal(decal, model);
    expect(again).toMatchObject({ wrap, level, maxAngle, fade, region, smooth, fixedNormal });
    expect(g.largestGap([...again.size, again.offset], [...size, offset])).toBeLessThan(1e-6);
  });

  test("a mark that the earlier guides' recipe saved still prints through createDecal", () => {
    const mark = JSON.parse('{"point":[0.25,1,0.5],"normal":[0,1,0],"up":[0,0,-1],"size":0.5,"angle":0}');
    const { model } = rootOf(rig, { position: [5, 1, -2], rotation: g.axisAngle([1, 2, 3], 1), scale: [3, 3, 3] });
    rig.mesh(box(2, 2, 2), { parent: model });
    const world = rig.worldOf(model);
    const decal = rig.api.createDecal(
      { point: rig.vec(g.pointBy(world, mark.point)), normal: rig.vec(g.normalBy(world, mark.normal)) },
      { meshes: model, up: rig.vec(g.directionBy(world, mark.up)), size: 3 * mark.size, angle: mark.angle },
    );
    const expected = probes(60).map(([u, v]) => [[0.5 * u, 1, 0.75 - 0.5 * v]]);
    expect(gapBetween(printIn(rig, model, decal), expected)).toBeLessThan(1e-4);
  });
});

/** Each adds meshes about the origin to `model`, and returns them. */
const MODELS = {
  'a ball': (rig, parent) => [rig.mesh(sphere(12), { parent })],
  'a box of two parts': (rig, parent) =>
    [-0.4, 0.4].map((x) => rig.mesh(box(0.8, 1.5, 1.5), { position: [x, 0, 0], parent })),
  'a stretched instance': (rig, parent) => [
    rig.set(rig.kinds.instanced(sphere(12), { rotation: g.axisAngle(g.X, 1), scale: [1.2, 1, 0.9] }), { parent }),
  ],
};

function drawStand(random) {
  const scale = 2 ** random.between(-2, 3);
  return { ...random.transform(), scale: [scale, scale, scale] };
}

/** Every option, each given half of the time. `inward` is the direction of the ray. */
function drawOptions(random, scale, inward) {
  const wrap = random.next() < 0.5;
  const options = {
    angle: random.between(-3, 3),
    up: random.direction(),
    level: wrap,
    direction: g.plus(inward, g.times(random.direction(), 0.2)),
    maxAngle: random.between(1, 1.5),
    fade: random.between(0, 0.5),
    offset: random.between(0, 0.03) * scale,
    region: [0.25, 0.5, random.between(0.5, 1), 1],
    smooth: random.next() < 0.5,
  };
  return { wrap, ...Object.fromEntries(Object.entries(options).filter(() => random.next() < 0.5)) };
}

describe.each(RIGS.map((rig, seed) => [rig.name, rig, seed]))('saved in %s', (_, rig, seed) => {
  test.each(Object.keys(MODELS))('on %s, an edited decal comes back in every engine to 0.5 % of its width', (name) => {
    const random = seeded(seed + name.length);
    for (let round = 0; round < 10; round++) {
      rig.reset();
      const transform = drawStand(random);
      const { stand, model } = rootOf(rig, transform);
      const parts = MODELS[name](rig, model);
      const outward = random.direction();
      const hitNear = () => {
        const [origin, target] = [g.times(outward, 5), g.times(random.direction(), 0.3)].map((point) =>
          g.pointBy(rig.worldOf(model), point),
        );
        const hits = parts.map((part) => rig.cast(part, origin, g.minus(target, origin))).filter(rig.isHit);
        return hits.sort((a, b) => a.distance - b.distance)[0];
      };
      const [scale] = transform.scale;
      const options = drawOptions(random, scale, g.unit(g.directionBy(rig.worldOf(model), g.times(outward, -1))));
      const decal = rig.api.createDecal(hitNear(), { ...options, size: 0.5 * scale, meshes: model });
      let width = 0.5;
      const edits = [
        () => rig.api.moveDecal(decal, hitNear(), { grab: { x: random.next(), y: random.next() } }),
        () => rig.api.moveDecal(decal, null, { angle: random.between(-3, 3) }),
        () => {
          width = random.between(0.4, 1);
          rig.api.moveDecal(decal, null, { size: g.times([width, random.between(0.2, 0.6)], scale) });
        },
        () => rig.set(stand, drawStand(random)),
      ];
      for (const edit of edits) if (random.next() < 0.7) edit();

      const json = JSON.stringify(rig.api.saveDecal(decal, model));
      const original = printIn(rig, model, decal, options.region);
      for (const other of RIGS) {
        other.reset();
        const fresh = rootOf(other, drawStand(random)).model;
        MODELS[name](other, fresh);
        const restored = printIn(other, fresh, other.api.restoreDecal(JSON.parse(json), fresh), options.region);
        // A known limit: where level rows tear, rounding decides whether a triangle at the tear is printed.
        const isTorn = options.level && restored.some((points) => points.length === 0);
        const atTear = isTorn ? original.findIndex((points, i) => points.length !== restored[i].length) : -1;
        const prints = [original, restored].map((print) => print.filter((_, i) => i !== atTear));
        expect(gapBetween(...prints), `${other.name}: ${json}`).toBeLessThan(0.005 * width);
      }
    }
  });
});
