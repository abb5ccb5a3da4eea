import { describe, expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { inEachEngine } from '../support/rigs.js';
import { hasModel, loadGeometries } from '../support/sample-models.js';
import { box, inverted, moved, slab, sphere, strip } from '../support/shapes.js';
import { shapeOf } from '../support/stickers.js';

const { X, Y, Z } = g;
const DOWN = [0, -1, 0];
/** 8 by 8, with its floor at y = 0 and its ceiling at 3. */
const ROOM = moved(inverted(box(8, 3, 8)), [0, 1.5, 0]);
const LAMP = moved(box(0.3, 1.5, 0.3), [0, 0.75, 0]);
const EYE = [0.4, 2.6, 3.5];

inEachEngine((rig) => {
  const { SurfaceDrag, placeOnSurface } = rig.api;
  const { vec, array } = rig;
  const near = Math.max(rig.tolerance, 1e-7);
  const rayTo = (eye, point) => rig.ray(eye, g.minus(point, eye));
  const surface = (point, normal) => ({ point: vec(point), normal: vec(normal) });
  const originOf = (node) => g.originOf(rig.worldOf(node));
  const axisOf = (node, axis) => g.unit(g.directionBy(rig.worldOf(node), axis));
  const offRay = (point, eye, target) => g.length(g.cross(g.minus(point, eye), g.unit(g.minus(target, eye))));

  /** Each makes a model of this shape, and returns the node to drag. */
  const MODELS = {
    'a plain mesh': (shape) => rig.mesh(shape),
    'a child of a turned and scaled parent': (shape) =>
      rig.mesh(shape, {
        scale: [0.5, 0.5, 0.5],
        parent: rig.node({ position: [1, -2, 3], rotation: g.axisAngle([1, 2, 3], 1), scale: [2, 2, 2] }),
      }),
    "a glTF's __root__"(shape) {
      const root = rig.node(rig.rightHanded ? {} : { rotation: [0, 1, 0, 0], scale: [1, 1, -1] });
      rig.mesh(shape, { parent: root });
      return root;
    },
  };

  /** Begins a drag at a point of the model's own space. `held()` is where that point is now. */
  function grab(model, meshes, local, options) {
    const held = () => g.pointBy(rig.worldOf(model), local);
    const [start, grabbed] = [rig.worldOf(model), held()];
    const drag = new SurfaceDrag(model, meshes, vec(grabbed), options);
    return { drag, held, grabbed, gapFromStart: () => g.largestGap(rig.worldOf(model), start) };
  }

  describe.each(Object.keys(MODELS))('%s', (kind) => {
    const place = (shape, point, normal, options) =>
      placeOnSurface(MODELS[kind](shape), surface(point, normal), options);

    test.each([
      [{}],
      [{ rest: true, offset: 0.05, twist: 0.7 }],
      [{ blend: 0.5, offset: 0.2 }],
      [{ maxTilt: 0.1, rest: true, heading: [1, 0, 1], twist: 0.3 }],
      [{ footprint: [0.6, 0.8], rest: true }],
      [{ axis: '+z', flush: true, offset: -0.05 }],
    ])('placed on hills with %j, it is not moved by the first ray, and little by the next', (options) => {
      const hills = rig.mesh(strip((z) => 0.4 * Math.sin(z), -8, 8, 160));
      const random = seeded(1);
      for (let i = 0; i < 10; i++) {
        const hit = rig.cast(hills, [random.between(-1, 1), 5, random.between(-3, 3)], DOWN);
        const model = placeOnSurface(MODELS[kind](LAMP), hit, options);
        const { drag, grabbed, gapFromStart } = grab(model, hills, [0.15, random.between(0, 1.5), 0.1], options);
        const eye = g.plus(grabbed, [random.between(-3, 3), 4, random.between(-3, 3)]);
        expect(gapFromStart()).toBe(0);
        expect(drag.update(rayTo(eye, grabbed))).toBe(true);
        expect(gapFromStart()).toBeLessThan(1e-4);
        drag.update(rayTo(eye, g.plus(grabbed, [0.003, 0, 0.004])));
        expect(gapFromStart()).toBeGreaterThan(1e-3);
        expect(gapFromStart()).toBeLessThan(0.03);
      }
    });

    test.each([
      ['a perspective camera', () => EYE],
      ['a camera below its top', () => [0.4, 1, 3.5]],
      ['an orthographic camera', (target) => g.plus(target, [0.3, 0.9, 2])],
    ])('the top of a lamp before a wall stays on the ray of %s', (_, eyeFor) => {
      const lamp = place(LAMP, [0, 0, -3], Y, { twist: 0.4 });
      const facing = axisOf(lamp, Z);
      const { drag, held, grabbed } = grab(lamp, rig.mesh(ROOM), [0.1, 1.5, 0.15]);
      for (let step = 0; step <= 60; step++) {
        const target = g.plus(grabbed, [2.5 * Math.sin(step / 6), 0, step / 15]);
        expect(drag.update(rayTo(eyeFor(target), target))).toBe(true);
        expect(g.distance(held(), target)).toBeLessThan(1e-4);
        expect(g.distance(axisOf(lamp, Z), facing)).toBeLessThan(near);
        expect(g.distance(array(drag.surface.point), originOf(lamp))).toBeLessThan(near);
      }
    });

    test('a lamp whose base is hidden slides behind the obstacle, and climbs a table elsewhere', () => {
      const lamp = place(LAMP, [0, 0, -2], Y);
      const sofa = rig.mesh(box(2, 1, 0.6), { position: [0, 0.5, -1.2] });
      const table = rig.mesh(box(1.6, 0.7, 1.6), { position: [-2.5, 0.35, 0] });
      const { drag, held, grabbed } = grab(lamp, [rig.mesh(ROOM), sofa, table, lamp], [0, 1.4, 0.15]);
      for (let step = 0; step <= 30; step++) {
        const target = g.plus(grabbed, [0.01 * step, 0, -0.005 * step]);
        drag.update(rayTo(EYE, target));
        expect(g.distance(held(), target)).toBeLessThan(1e-4);
      }
      const onTable = g.plus(grabbed, [-2.5, 0.7, 2.5]);
      drag.update(rayTo([-2, 2.95, 1.5], onTable));
      expect(g.distance(held(), onTable)).toBeLessThan(1e-4);
    });

    test('a picture goes round four walls upright, and under the pointer', () => {
      const options = { axis: '+z', offset: 0.02, minSlope: 1.4, maxSlope: 1.7 };
      const picture = place(box(0.8, 0.6, 0.02), [0.5, 1.5, -4], Z, { ...options, heading: Y });
      const { drag, held } = grab(picture, rig.mesh(ROOM), [0.3, 0.2, 0.01], options);
      const eye = [0.2, 1.6, 0.1];
      const walls = new Set();
      for (let step = 0; step < 120; step++) {
        const target = g.plus(eye, [Math.sin((step * Math.PI) / 60), 0.05, -Math.cos((step * Math.PI) / 60)]);
        expect(drag.update(rayTo(eye, target))).toBe(true);
        expect(g.distance(axisOf(picture, Y), Y)).toBeLessThan(near);
        expect(g.distance(axisOf(picture, Z), array(drag.surface.normal))).toBeLessThan(near);
        const isInCorner = Math.min(Math.abs(held()[0]), Math.abs(held()[2])) > 3.4;
        if (!isInCorner) expect(offRay(held(), eye, target)).toBeLessThan(1e-4);
        walls.add(array(drag.surface.normal).map(Math.round).join());
      }
      expect(walls.size).toBe(4);
    });

    const GROUNDS = {
      sphere: () => [[sphere(24)], [1, 3, 4], 1],
      room: () => [[ROOM], EYE, 4],
      'mountain.glb': async () => [(await loadGeometries('mountain.glb')).map(shapeOf), [1, 5, 3], 1],
    };
    for (const [name, build] of Object.entries(GROUNDS)) {
      test.runIf(!name.endsWith('.glb') || hasModel(name))(
        `on a ${name} the pose depends on the ray alone`,
        async () => {
          const [shapes, eye, spread] = await build();
          const ground = shapes.map((shape) => rig.mesh(shape));
          const random = seeded(2);
          const anyRay = () => rayTo(eye, g.times(random.direction(), spread));
          const hits = ground.map((mesh) => rig.cast(mesh, eye, g.minus([0.1, 0.5, 0.1], eye))).filter(rig.isHit);
          const [first] = hits.sort((a, b) => a.distance - b.distance);
          const model = placeOnSurface(MODELS[kind](box(0.1, 0.4, 0.2)), first, { rest: true, twist: 1 });
          const start = rig.worldOf(model);
          const startNormal = axisOf(model, Y);
          const { drag, grabbed, gapFromStart } = grab(model, ground, [0.05, 0.2, 0.03], { rest: true });
          let landings = 0;
          for (let i = 0; i < 60; i++) {
            const ray = anyRay();
            if (!drag.update(ray)) continue;
            landings++;
            const pose = rig.worldOf(model);
            const normal = array(drag.surface.normal);
            const angle = g.angle(startNormal, normal);
            if (angle > 1e-3 && angle < 3) {
              const arc = g.axisAngle(g.cross(startNormal, normal), angle);
              expect(g.distance(axisOf(model, X), g.turned(arc, g.unit(g.directionBy(start, X))))).toBeLessThan(1e-4);
            }
            for (let detour = 0; detour < 3; detour++) drag.update(anyRay());
            drag.update(ray);
            expect(g.largestGap(rig.worldOf(model), pose)).toBeLessThan(rig.tolerance);
            drag.update(rayTo(eye, grabbed));
            expect(gapFromStart()).toBeLessThan(1e-4);
          }
          expect(landings).toBeGreaterThan(35);
        },
      );
    }
  });

  test('over a sphere no step jumps, and the grabbed point stays near the ray', () => {
    const planet = rig.mesh(sphere(32));
    const flag = placeOnSurface(rig.mesh(LAMP, { scale: [0.5, 0.5, 0.5] }), rig.cast(planet, [0.1, 5, 2], [0, -5, -2]));
    const { drag, held, grabbed } = grab(flag, planet, [0, 1.5, 0]);
    const eye = [0, 4, 5];
    let last = originOf(flag);
    for (let step = 0; step <= 300; step++) {
      const target = g.plus(grabbed, [0.7 * Math.sin(step / 50), -step / 200, 0]);
      expect(drag.update(rayTo(eye, target))).toBe(true);
      expect(g.distance(originOf(flag), last)).toBeLessThan(0.03);
      expect(offRay(held(), eye, target)).toBeLessThan(0.01);
      last = originOf(flag);
    }
  });

  test('in a cutaway room, the near wall does not take the model', () => {
    const lamp = rig.mesh(LAMP);
    const { drag, held, grabbed } = grab(lamp, rig.mesh(ROOM), [0, 0.5, 0]);
    for (const x of [0.3, 2, -3]) {
      drag.update(rayTo([0, 2.5, 9], g.plus(grabbed, [x, 0, x / 2])));
      expect(g.distance(held(), g.plus(grabbed, [x, 0, x / 2]))).toBeLessThan(1e-4);
    }
  });

  test('a picture is upright on an opposite wall that is a little askew', () => {
    const wall = box(8, 3, 0.2);
    const far = rig.mesh(wall, { position: [0, 0, 4], rotation: g.axisAngle([1, 0.3, 0], 1e-3) });
    const picture = rig.mesh(box(1, 1, 0.1), { position: [0, 0, -3.85] });
    const { drag } = grab(picture, [rig.mesh(wall, { position: [0, 0, -4] }), far], [0.2, 0.2, 0.05]);
    drag.update(rig.ray([0, 0, 0], Z));
    expect(g.angle(axisOf(picture, Y), Y)).toBeLessThan(2e-3);
    expect(originOf(picture)[2]).toBeCloseTo(3.85, 2);
  });

  test('a lamp goes from the floor to the ceiling, and a heading replaces the arc', () => {
    const lamp = rig.mesh(LAMP);
    const { drag, held } = grab(lamp, rig.mesh(ROOM), [0, 0.5, 0], { heading: X });
    drag.update(rayTo([0, 1.6, 3], [1, 2.5, 0]));
    expect(g.distance(held(), [1, 2.5, 0])).toBeLessThan(1e-4);
    expect(g.largestGap([...axisOf(lamp, Y), ...axisOf(lamp, Z)], [...DOWN, ...X])).toBeLessThan(near);
  });

  test('a model that was stood by hand keeps its height, and one in mid air lands', () => {
    const floor = rig.mesh(slab);
    for (const [height, options, expected] of [
      [0.5, {}, 0.5],
      [0.5, { rest: true, offset: 0.1 }, 0.6],
      [2, { rest: true }, 0.5],
      [2, {}, 0],
    ]) {
      const crate = rig.mesh(box(1, 1, 1), { position: [0, height, 0] });
      const { drag, held } = grab(crate, floor, [0.2, 0.5, 0.1], options);
      drag.update(rayTo([0, 6, 5], [1, 1, 1]));
      expect(originOf(crate)[1]).toBeCloseTo(expected, 4);
      expect(offRay(held(), [0, 6, 5], [1, 1, 1])).toBeLessThan(1e-4);
    }
  });

  test('a vase on a wardrobe is dragged from below, and a lamp in a side view', () => {
    const ground = [rig.mesh(ROOM), rig.mesh(box(2, 2, 0.6), { position: [0, 1, -3] })];
    for (const [position, eye, move] of [
      [[0, 2, -3], () => [0, 1.5, 2], [0.5, 0, 0.1]],
      [[2, 0, 0], (target) => g.plus(target, [0, 0, 3]), [0.5, 0, 0]],
    ]) {
      const model = rig.mesh(LAMP, { position, scale: [0.5, 0.5, 0.5] });
      const { drag, held, grabbed } = grab(model, ground, [0, 1.2, 0.15]);
      const target = g.plus(grabbed, move);
      drag.update(rayTo(eye(target), target));
      expect(g.distance(held(), target)).toBeLessThan(1e-4);
    }
  });

  test('a miss or a refused slope moves nothing, and nothing goes behind a refused wall', () => {
    const sofa = rig.mesh(moved(box(2, 0.8, 0.8), [0, 0.4, 0]), { position: [0, 0, -1.4] });
    const wall = rig.mesh(box(12, 3, 0.1), { position: [0, 1.5, -2] });
    const { drag, grabbed } = grab(sofa, [rig.mesh(slab), wall], [0.9, 0.8, 0], { maxSlope: 0.3 });
    let refused = 0;
    for (let step = 0; step <= 100; step++) {
      const before = [rig.state(sofa), array(drag.surface.point)];
      const moves = drag.update(rayTo(EYE, g.plus(grabbed, [0.01 * step, 0.04 * step, 0])));
      if (!moves) expect([rig.state(sofa), array(drag.surface.point)]).toEqual(before);
      expect(moves && refused > 0).toBe(false);
      if (!moves) refused++;
      expect(originOf(sofa)[2]).toBeGreaterThan(-1.95);
    }
    expect(refused).toBeGreaterThan(80);
    expect(drag.update(rayTo(EYE, [50, 0, 3]))).toBe(false);
  });

  test('meshes and filter are read at each move, and instances count', () => {
    const steps = rig.instanced(box(2, 1, 2), [{ position: [-3, 0.5, 0] }, { position: [3, 0.5, 0] }]);
    const meshes = [rig.mesh(slab)];
    let allowed = true;
    const cup = rig.mesh(moved(box(0.1, 0.1, 0.1), [0, 0.05, 0]));
    const { drag } = grab(cup, meshes, [0, 0.1, 0], { filter: (mesh) => allowed || mesh !== steps });
    const heightAt = (x) => drag.update(rig.ray([x, 5, 0], DOWN)) && originOf(cup)[1];
    expect(heightAt(3)).toBeCloseTo(0, 5);
    meshes.push(steps);
    expect(heightAt(3)).toBeCloseTo(1, 5);
    allowed = false;
    expect(heightAt(-3)).toBeCloseTo(0, 5);
  });

  test('cancel gives the start back, with its Euler angles, also under shear', () => {
    const parent = rig.node({ rotation: g.axisAngle(Y, 0.5), scale: [1, 2, -0.5] });
    const lamp = rig.mesh(LAMP, { position: [0.5, 0, 0.5], parent });
    lamp.rotation.y = 7;
    const before = rig.state(lamp);
    const { drag, grabbed, gapFromStart } = grab(lamp, rig.mesh(ROOM), [0.1, 0.3, 0.1]);
    const random = seeded(3);
    for (let i = 0; i < 20; i++) drag.update(rig.ray(EYE, random.direction()));
    drag.update(rayTo(EYE, grabbed));
    expect(gapFromStart()).toBeLessThan(near);
    drag.update(rig.ray(EYE, X));
    drag.cancel();
    expect(g.largestGap([...rig.state(lamp), lamp.rotation.y], [...before, 7])).toBeLessThan(1e-12);
    expect(g.distance(array(drag.surface.point), originOf(lamp))).toBeLessThan(near);
  });

  test('bad arguments are refused by name, and nothing is written', () => {
    const [floor, lamp] = [rig.mesh(slab), rig.mesh(LAMP)];
    const before = rig.state(lamp);
    const begin = (options, grabbed = vec(Y), meshes = floor) => new SurfaceDrag(lamp, meshes, grabbed, options);
    expect(() => begin({ minSlope: 1, maxSlope: 0.5 })).toThrow(/SurfaceDrag: minSlope must be at most maxSlope/);
    expect(() => begin({ maxSlope: NaN })).toThrow(/maxSlope/);
    expect(() => begin({}, vec([0, NaN, 0]))).toThrow(/grabbed must be finite/);
    expect(() => begin({}, vec(Y), 'floor')).toThrow(/meshes must be/);
    expect(() => new SurfaceDrag(null, floor, vec(Y))).toThrow(/model must be/);
    const drag = begin();
    expect(() => drag.update(rig.ray(EYE, [0, 0, 0]))).toThrow(/ray.direction must be finite and not zero/);
    expect(() => drag.update(rig.ray([Infinity, 0, 0], DOWN))).toThrow(/ray.origin must be finite/);
    expect(() => drag.update({})).toThrow(/ray must be a Ray/);
    expect(rig.state(lamp)).toEqual(before);
  });
});
