import { CylinderGeometry } from 'three';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { chain, inBabylon, inEachEngine } from '../support/rigs.js';
import { box, inverted, slab, sphere } from '../support/shapes.js';
import { shapeOf } from '../support/stickers.js';

const { X, Y, Z } = g;
const DOWN = [0, -1, 0];
const SLOPE = g.axisAngle(Z, 0.5);

inEachEngine((rig) => {
  const { vec } = rig;
  const along = (node, axis) => g.directionBy(rig.worldOf(node), axis);
  const where = (node) => g.originOf(rig.worldOf(node));

  test("an app's own `state` on a follower does not disturb it", () => {
    const walker = rig.node({ position: [0, 2.1, 0] });
    const { follower, step } = rig.follow(walker, rig.mesh(sphere(48), { scale: [2, 2, 2] }));
    follower.state = 'idle';
    expect([step(0.02), follower.state]).toEqual([true, 'idle']);
    expect(where(walker)[1]).toBeCloseTo(2, 2);
  });

  test('a walker goes round a planet, over both poles, without a spin or hitting itself', () => {
    const planet = rig.mesh(sphere(48), { scale: [2, 2, -2] });
    const walker = rig.mesh(box(0.3, 0.3, 0.3), { position: [0, 2.1, 0], parent: rig.node() });
    const hat = rig.mesh(box(1, 0.1, 1), { position: [0, 0.3, 0], parent: walker });
    const { step } = rig.follow(walker, [planet, walker.parent, hat]);
    let lowest = 0;
    for (let i = 0; i < 130; i++) {
      rig.set(walker, { position: g.plus(where(walker), g.times(along(walker, Z), 0.1)) });
      expect(step(0.02)).toBe(true);
      expect(g.length(where(walker))).toBeCloseTo(2, 2);
      expect(g.angle(along(walker, Y), where(walker))).toBeLessThan(0.01);
      expect(g.angle(along(walker, X), X)).toBeLessThan(0.01);
      lowest = Math.min(lowest, where(walker)[1]);
    }
    expect([lowest < -1.99, where(walker)[1] > 1.9]).toEqual([true, true]);
  });

  test('smoothing is the same at any frame rate', () => {
    const ground = rig.mesh(slab, { rotation: SLOPE });
    for (const frames of [1, 7, 120]) {
      const node = rig.node({ position: [0, 1, 0] });
      const { step } = rig.follow(node, [ground], { smoothing: 0.25 });
      for (let i = 0; i < frames; i++) step(0.5 / frames);
      expect(g.angle(along(node, Y), Y)).toBeCloseTo(0.5 * (1 - Math.exp(-2)), 5);
    }
  });

  test('with gravity, offset and maxTilt it holds its place on a slope, under any parent', () => {
    const parent = chain(rig, seeded(11), 2);
    const node = rig.node({ parent, position: g.pointBy(g.inverse(rig.worldOf(parent)), [0, 3, 1]) });
    const { follower, step } = rig.follow(node, [rig.mesh(slab, { rotation: SLOPE })], {
      gravity: vec(DOWN),
      offset: 0.7,
      maxTilt: 0.2,
    });
    for (let i = 0; i < 20; i++) step(0.02);
    expect(g.distance(where(node), [0, 0.7 / Math.cos(0.5), 1])).toBeLessThan(1e-4);
    expect(g.angle(along(node, Y), g.turned(g.axisAngle(Z, 0.2), Y))).toBeLessThan(1e-4);
    expect(g.angle(rig.array(follower.surface.normal), g.turned(SLOPE, Y))).toBeLessThan(1e-6);
  });

  test('on a miss it stays and says so; it sees the ground move', () => {
    const group = rig.node();
    rig.mesh(slab, { parent: group });
    rig.set(rig.lines(), { parent: group, position: [0, 1, 0] });
    const node = rig.node({ position: [0, 2, 0], rotation: SLOPE });
    const before = rig.state(node);
    const { follower, step } = rig.follow(node, [group], { reach: 1.9, gravity: vec(DOWN) });
    expect([step(0.1), follower.onSurface, rig.state(node)]).toEqual([false, false, before]);
    rig.set(group, { position: [0, 0.2, 0] });
    expect([step(0.1), follower.onSurface]).toEqual([true, true]);
    expect(where(node)[1]).toBeCloseTo(0.2, 5);
  });

  test.each(['instanced', 'skinned', 'morphed'])('it stands on %s ground', (kind) => {
    const node = rig.node({ position: [0.1, 9, 0.2] });
    rig.follow(node, [rig.kinds[kind](slab, { position: [0, 3, 0] })]).step(0);
    expect(where(node)[1]).toBeCloseTo(3, 5);
  });

  test('smoothing settles on a slope though the app stands the walker upright in every frame', () => {
    const node = rig.node({ position: [0, 1, 0] });
    const { step } = rig.follow(node, rig.mesh(slab, { rotation: SLOPE }), { smoothing: 0.1, gravity: vec(DOWN) });
    for (let frame = 1; frame <= 60; frame++) {
      rig.set(node, { rotation: g.axisAngle(Y, frame / 50) });
      step(1 / 60);
      expect(g.angle(along(node, Y), Y)).toBeCloseTo(0.5 * (1 - Math.exp(-frame / 6)), 4);
    }
  });

  test('what smoothing remembers turns with the parent, and yields to a teleport', () => {
    const planet = rig.mesh(sphere(32));
    const node = rig.node({ position: [0, 1, 0], parent: planet });
    const { step } = rig.follow(node, planet, { smoothing: 1 });
    step(0.01);
    rig.set(planet, { rotation: SLOPE });
    step(0.01);
    expect(g.angle(along(node, Y), g.turned(SLOPE, Y))).toBeLessThan(1e-3);
    rig.api.placeOnSurface(node, { point: vec(Z), normal: vec(Z) });
    step(0.01);
    expect(g.angle(along(node, Y), Z)).toBeLessThan(1e-3);
  });

  test('a filter or an option that runs another follower disturbs neither', () => {
    const [a, b] = [rig.node({ position: [1, 3, 0] }), rig.node({ position: [9, 9, 9] })];
    const inner = rig.follow(b, rig.mesh(slab, { position: [0, 4, 0] }), { offset: 1, footprint: [1, 1] });
    const options = {
      filter: () => inner.step(0),
      footprint: [1, 2],
      get offset() {
        inner.step(0);
        return 0;
      },
    };
    rig.follow(a, rig.mesh(slab, { rotation: SLOPE }), options).step(0);
    expect(g.distance(where(a), [1, Math.tan(0.5), 0])).toBeLessThan(1e-5);
    expect(g.distance(where(b), [9, 5, 9])).toBeLessThan(1e-5);
  });

  test.each([
    [30, 0.1, [1.8, 4]],
    [60, 0.1, [1.8, 4]],
    [30, 0.3, [1.8, 4]],
    [60, 0.1, false],
  ])('at %i m/s with smoothing %f and footprint %j, a car keeps to a loop', (speed, smoothing, footprint) => {
    const track = rig.mesh(inverted(shapeOf(new CylinderGeometry(8, 8, 6, 128, 1, true).rotateZ(Math.PI / 2))));
    const car = rig.node({ position: [0, -8, 0] });
    const { step } = rig.follow(car, track, { footprint, reach: 1, smoothing });
    let highest = -8;
    step(0);
    for (let frame = 0; frame < 200; frame++) {
      rig.set(car, { position: g.plus(where(car), g.times(along(car, Z), speed / 60)) });
      expect(step(1 / 60)).toBe(true);
      highest = Math.max(highest, where(car)[1]);
      // Past the jolt of the start, the nose is in no deeper than a lean of 15° puts it.
      const sunk = g.length(g.pointBy(rig.worldOf(car), [0, 0, 2])) - 8;
      if (footprint && frame > 30) expect(sunk).toBeLessThan(2 * Math.sin(Math.PI / 12) + 0.05);
    }
    expect(highest).toBeGreaterThan(6.5);
  });

  test('bad arguments are errors at once', () => {
    const ground = rig.mesh(slab);
    expect(() => rig.follow(rig.node(), [ground, 'ground'])).toThrow(/meshes/);
    for (const bad of [{ reach: -1 }, { smoothing: NaN }, { gravity: vec([0, 0, 0]) }, { maxTilt: -1 }]) {
      expect(() => rig.follow(rig.node(), [ground], bad)).toThrow(Object.keys(bad)[0]);
    }
    expect(() => rig.follow(rig.node(), [ground]).step()).toThrow(/dt/);
  });
});

inBabylon((rig) => {
  const { PlaceOnPointerBehavior, SurfaceFollowBehavior } = rig.api;

  test('the follower runs before every frame', () => {
    const node = rig.node({ position: [0, 5, 0] }).addBehavior(new SurfaceFollowBehavior([rig.mesh(slab)]), true);
    rig.frame();
    expect(node.position.y).toBeCloseTo(0, 5);
    expect(node.getBehaviorByName('SurfaceFollowBehavior').attachedNode).toBe(node);
  });

  test.each([
    ['removeBehavior', (node, behavior) => node.removeBehavior(behavior)],
    ['dispose', (_, behavior) => behavior.dispose()],
    ['disposing the node', (node) => node.dispose()],
  ])('%s leaves no observer', async (_, end) => {
    for (const behavior of [new SurfaceFollowBehavior([]), new PlaceOnPointerBehavior()]) {
      const node = rig.node();
      const observables = [
        rig.scene().onBeforeRenderObservable,
        rig.scene().onPointerObservable,
        node.onDisposeObservable,
      ];
      const counts = () => observables.map(({ observers }) => observers.length);
      const before = counts();
      node.addBehavior(behavior, true);
      expect(counts()).not.toEqual(before);
      end(node, behavior);
      // Babylon takes observers out of its lists in a later task.
      await new Promise((resolve) => setTimeout(resolve, 5));
      expect([counts(), behavior.attachedNode]).toEqual([before, null]);
    }
  });
});
