import { SphereGeometry } from 'three';
import { describe, expect, test } from 'vitest';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { gapBetween, printOf } from '../../support/prints.js';
import { turned } from '../../support/products.js';
import { seeded } from '../../support/random.js';
import { inEachEngine } from '../../support/rigs.js';
import { box, inverted, sphere } from '../../support/shapes.js';
import { pointsAt, shapeOf, trianglesOf } from '../../support/stickers.js';
import { threeRig } from '../../support/three-rig.js';

const { X, Y, Z } = g;
const DOWN = [0, -1, 0];
const DEGREE = Math.PI / 180;
const SIZE = [0.4, 0.2];
const GRAB = [0.713, 0.621];
/** A cap of a sphere of radius 3, with its top at the origin. */
const CAP = shapeOf(new SphereGeometry(3, 48, 12, 0, 2 * Math.PI, 0, 0.5).translate(0, -3, 0));

inEachEngine((rig) => {
  const { createDecal, DecalDrag, decalPieces, decalsAt, moveDecal, restoreDecal, saveDecal } = rig.api;
  const rayTo = (eye, point) => rig.ray(eye, g.minus(point, eye));
  const at = (decal, uv, { api, drawn } = rig) => pointsAt(trianglesOf(api.decalPieces(decal).map(drawn)), uv)[0];
  /** The world direction of the image's top, or of its right, at its middle. */
  const topOf = (decal, engine) => g.unit(g.minus(at(decal, [0.503, 0.61], engine), at(decal, [0.503, 0.39], engine)));
  const rightOf = (decal) => g.unit(g.minus(at(decal, [0.56, 0.503]), at(decal, [0.44, 0.503])));

  function grab(decal, meshes, options, uv = GRAB) {
    const grabbed = at(decal, uv);
    return { grabbed, drag: new DecalDrag(decal, meshes, rig.vec(grabbed), options) };
  }

  describe.each([
    ['projected', {}],
    ['projected with normalRadius', { normalRadius: 0.2 }],
    ['wrapped', { wrap: true }],
  ])('%s', (_, method) => {
    const print = (mesh, origin, direction, options) =>
      createDecal(rig.cast(mesh, origin, direction), { size: SIZE, ...method, ...options });

    test('over the top of a cap no step turns the image by a degree, and the grabbed point keeps to the ray', () => {
      const cap = rig.mesh(CAP);
      const decal = print(cap, [-0.6, 1, 0.1], DOWN);
      const { drag, grabbed } = grab(decal, cap);
      let last = topOf(decal);
      for (let step = 1; step <= 240; step++) {
        const [x, z] = [grabbed[0] + 0.005 * step, grabbed[2]];
        expect(drag.update(rig.ray([x, 1, z], DOWN))).toBe(true);
        const [top, held] = [topOf(decal), at(decal, GRAB)];
        expect(g.angle(g.tangent(top, Y), g.tangent(last, Y))).toBeLessThan(DEGREE);
        expect(Math.hypot(held[0] - x, held[2] - z)).toBeLessThan(0.005 * SIZE[0]);
        last = top;
      }
    });

    test("from a box's side over its lid and down the back, the image goes on as a sheet of paper would", () => {
      const crate = rig.mesh(box(2, 2, 2));
      const decal = print(crate, [0.1, 0.3, 5], [0, 0, -1], { angle: 0.5 });
      const [top, { drag }] = [topOf(decal), grab(decal, crate)];
      drag.update(rig.ray([0.3, 5, 0.2], DOWN));
      expect(g.angle(topOf(decal), g.turned(g.axisAngle(X, -Math.PI / 2), top))).toBeLessThan(0.1 * DEGREE);
      // The opposite face is reached by a half turn about `up`, so the image is upright there.
      drag.update(rig.ray([0.3, 0.2, -5], Z));
      expect(g.angle(topOf(decal), g.turned(g.axisAngle(Y, Math.PI), top))).toBeLessThan(0.1 * DEGREE);
    });

    test('the print depends on the ray alone, and the first ray changes nothing', () => {
      const ball = rig.mesh(sphere(24));
      const eye = [1, 4, 3];
      const decal = print(ball, eye, [-1, -3.5, -3], { angle: 1 });
      const [start, geometry] = [printOf(rig, decal), decal.geometry];
      const { drag, grabbed } = grab(decal, [ball, decal]);
      expect(drag.update(rayTo(eye, grabbed))).toBe(true);
      expect(decal.geometry).toBe(geometry);
      const random = seeded(1);
      const anyRay = () => rayTo(eye, g.times(random.direction(), 0.8));
      for (let i = 0; i < 4; i++) {
        const ray = anyRay();
        drag.update(ray);
        const first = printOf(rig, decal);
        for (const next of [anyRay(), anyRay(), ray]) drag.update(next);
        expect(gapBetween(printOf(rig, decal), first)).toBeLessThan(1e-9);
      }
      drag.update(rayTo(eye, g.plus(grabbed, [4e-4, 0, 0])));
      expect(gapBetween(printOf(rig, decal), start)).toBeLessThan(0.01 * SIZE[0]);
      drag.update(rayTo(eye, grabbed));
      expect(gapBetween(printOf(rig, decal), start)).toBe(0);
      expect(drag.update(rig.ray(eye, Y))).toBe(false);
    });

    test('its heading survives a resize, a turn, a save in another engine, and the next drag', () => {
      const cap = rig.mesh(CAP, { scale: [rig.rightHanded ? 1 : -1, 1, 1] });
      const decal = print(cap, [-0.6, 1, 0.1], DOWN);
      grab(decal, cap).drag.update(rig.ray([0.7, 1, 0.2], DOWN));
      const top = topOf(decal);
      // By `up`, the top would now point the other way, to the pole.
      expect(top[0]).toBeGreaterThan(0.9);
      moveDecal(decal, null, { size: [0.5, 0.3], angle: 0.3 });
      expect(g.angle(topOf(decal), top)).toBeCloseTo(0.3, 1);
      moveDecal(decal, null, { angle: 0 });
      expect(g.angle(topOf(decal), top)).toBeLessThan(DEGREE);
      const saved = JSON.parse(JSON.stringify(saveDecal(decal, cap)));
      const inThree = topOf(threeRig.api.restoreDecal(saved, threeRig.mesh(CAP)), threeRig);
      expect(g.angle(g.directionBy(rig.worldOf(cap), inThree), top)).toBeLessThan(DEGREE);
      for (const each of [decal, restoreDecal(saved, cap)]) {
        const { drag, grabbed } = grab(each, cap);
        drag.update(rig.ray(g.plus(grabbed, [0.01, 1, 0]), DOWN));
        expect(g.angle(topOf(each), top)).toBeLessThan(DEGREE);
      }
    });

    test('cancel gives the print back, with its hosts and its place in the stack, though the model has moved', () => {
      const model = rig.node();
      const [left, right, far] = [-1, 1, 4].map((x) => rig.mesh(box(2, 2, 2), { parent: model, position: [x, 0, 0] }));
      const [under, decal, over] = [0, 1, 2].map(() => print(left, [-0.05, 0, 5], [0, 0, -1], { meshes: model }));
      const drawn = () => decalPieces(decal).map((piece) => [piece.parent, [...decalRig(rig).positions(piece)]]);
      const before = drawn();
      const { drag } = grab(decal, model);
      drag.update(rig.ray([4, 0, 5], [0, 0, -1]));
      expect(decalPieces(decal).map((piece) => piece.parent === far)).toEqual([true]);
      rig.set(model, { position: [0, 7, 0] });
      drag.cancel();
      expect(drawn().map(([host, positions], i) => [host === [left, right][i], positions])).toEqual(
        before.map(([, positions]) => [true, positions]),
      );
      const stack = decalsAt(rig.cast(left, [-0.05, 7, 5], [0, 0, -1])).map((hit) => hit.decal);
      expect(stack.map((each) => [over, decal, under].indexOf(each))).toEqual([0, 1, 2]);
    });
  });

  test.each([
    [{ wrap: true, level: true }, {}],
    [{ wrap: true }, { upright: true }],
    [{}, { upright: true }],
  ])('a label with %j and a drag with %j stay level round a tapered cup', (options, dragOptions) => {
    const cup = rig.mesh(shapeOf(turned((y) => 0.4 + 0.3 * y)));
    const decal = createDecal(rig.cast(cup, [0.01, 0, 5], [0, 0, -1]), { size: SIZE, ...options });
    const { drag } = grab(decal, cup, dragOptions);
    for (let step = 1; step <= 24; step++) {
      drag.update(rayTo([3 * Math.sin(step / 4), 0.1, 3 * Math.cos(step / 4)], [0, 0.1, 0]));
      expect(Math.abs(rightOf(decal)[1])).toBeLessThan(Math.sin(DEGREE));
    }
  });

  test('an upright drag levels a label that another drag has turned, also after a save', () => {
    const ball = rig.mesh(sphere(24));
    const decal = createDecal(rig.cast(ball, [0, 0.6, 5], [0, 0, -1]), { size: SIZE });
    grab(decal, ball).drag.update(rig.ray([5, 0.6, 0.2], [-1, 0, 0]));
    expect(Math.abs(rightOf(decal)[1])).toBeGreaterThan(0.3);
    for (const each of [restoreDecal(saveDecal(decal, ball), ball), decal]) {
      grab(each, ball, { upright: true }).drag.update(rig.ray([5, 0.3, 0.1], [-1, 0, 0]));
      expect(Math.abs(rightOf(each)[1])).toBeLessThan(Math.sin(DEGREE));
    }
  });

  test("a record with an app's own `dragged` key still opens", () => {
    const wall = rig.mesh(box(6, 2, 2));
    const decal = createDecal(rig.cast(wall, [0, 0, 5], [0, 0, -1]), { size: SIZE });
    const restored = restoreDecal({ ...saveDecal(decal, wall), dragged: '3 times' }, wall);
    expect(gapBetween(printOf(rig, restored), printOf(rig, decal))).toBeLessThan(1e-6);
  });

  test('a given normal does not jump at the first move, and does not last', () => {
    const wall = rig.mesh(box(6, 2, 2));
    const decal = createDecal({ point: rig.vec(Z), normal: rig.vec([1, 0, 2]) }, { size: SIZE, meshes: wall });
    const width = () => g.distance(at(decal, [0.75, 0.51]), at(decal, [0.25, 0.51])) * 2;
    const { drag, grabbed } = grab(decal, wall);
    drag.update(rig.ray(g.plus(grabbed, [0.002, 0, 1]), [0, 0, -1]));
    expect(width()).toBeCloseTo(SIZE[0] * Math.hypot(1, 0.5), 2);
    drag.update(rig.ray([2, 0, 5], [0, 0, -1]));
    expect(width()).toBeCloseTo(SIZE[0], 4);
  });

  test.each(['instanced', 'skinned', 'morphed'])('on a host that is %s it is dragged, and put back', (kind) => {
    const host = rig.kinds[kind](sphere(16), { position: [0, 1, 0], rotation: g.axisAngle(Z, 0.4) });
    const hitAt = (x) => rig.cast(host, [x, 1.1, 5], [0, 0, -1]);
    const decal = createDecal(hitAt(0.02), { size: SIZE });
    const [{ uv }] = decalsAt(hitAt(0.1));
    const drag = new DecalDrag(decal, host, rig.vec(rig.pointOf(hitAt(0.1))));
    const uvAt = (x) => decalsAt(hitAt(x)).map((hit) => [hit.uv.x, hit.uv.y])[0];
    drag.update(rig.ray([0.6, 1.1, 5], [0, 0, -1]));
    expect(g.largestGap(uvAt(0.6), [uv.x, uv.y])).toBeLessThan(0.005);
    drag.cancel();
    expect(g.largestGap(uvAt(0.1), [uv.x, uv.y])).toBeLessThan(1e-6);
  });

  test('in a cutaway room, the near wall does not take the decal', () => {
    const room = rig.mesh(inverted(box(6, 6, 6)));
    const decal = createDecal(rig.cast(room, [0.1, 0.2, 0], [0, 0, -1]), { size: SIZE });
    grab(decal, room).drag.update(rayTo([0, 0, 9], [1, 1, -3]));
    expect(g.distance(at(decal, GRAB), [1, 1, -3])).toBeLessThan(1e-4);
  });

  test('a filter keeps the ray off a mesh', () => {
    const [wall, glass] = [rig.mesh(box(6, 2, 2)), rig.mesh(box(6, 2, 0.1), { position: [0, 0, 2] })];
    const decal = createDecal(rig.cast(wall, [0, 0, 5], [0, 0, -1]), { size: SIZE });
    grab(decal, [wall, glass], { filter: (mesh) => mesh !== glass }).drag.update(rig.ray([2, 0, 5], [0, 0, -1]));
    expect(g.distance(at(decal, GRAB), [2, 0, 1])).toBeLessThan(1e-4);
  });

  test('bad arguments are refused by name, and nothing changes', () => {
    const wall = rig.mesh(box(6, 2, 2));
    const decal = createDecal(rig.cast(wall, [0, 0, 5], [0, 0, -1]), { size: SIZE });
    const { geometry } = decal;
    const { drag } = grab(decal, wall);
    expect(() => new DecalDrag(decal, wall, rig.vec([0.5, 0, 1]))).toThrow(/DecalDrag: grabbed must be on or near/);
    expect(() => new DecalDrag(decal, wall, rig.vec([NaN, 0, 1]))).toThrow(/grabbed must be finite/);
    for (const bad of [wall, null]) expect(() => new DecalDrag(bad, wall, rig.vec(Z))).toThrow(/decal must be/);
    expect(() => grab(decal, wall, { upright: 1 })).toThrow(/upright must be/);
    expect(() => grab(decal, 'wall')).toThrow(/meshes must be/);
    expect(() => drag.update(rig.ray(Z, [0, 0, 0]))).toThrow(/ray.direction must be/);
    expect(decal.geometry).toBe(geometry);
    if (rig.scene) decal.dispose();
    else decal.removeFromParent();
    expect(() => drag.update(rig.ray([1, 0, 5], [0, 0, -1]))).toThrow(/decal must be in use/);
    expect(() => drag.cancel()).toThrow(/decal must be in use/);
    expect(() => new DecalDrag(decal, wall, rig.vec(Z))).toThrow(/decal must be in use/);
  });
});
