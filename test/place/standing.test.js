/** `rest` and `footprint`. */
import { describe, expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { seeded } from '../support/random.js';
import { chain, inEachEngine } from '../support/rigs.js';
import { box, moved, slab, sphere, strip } from '../support/shapes.js';

const { X, Y, Z } = g;
const DOWN = [0, -1, 0];
const DEGREE = Math.PI / 180;

inEachEngine((rig) => {
  const { api, vec } = rig;
  const along = (node, axis) => g.directionBy(rig.worldOf(node), axis);
  const where = (node) => g.originOf(rig.worldOf(node));

  describe('rest', () => {
    /** A model of three parts, and its vertices in its own space. */
    function assemble(random, kind, parent) {
      const root = rig.node({ scale: random.transform().scale, pivot: random.direction(), parent });
      const joint = random.transform();
      const limb = rig.node({ ...joint, parent: root });
      const vertices = [sphere(6), box(1, 2, 3)].flatMap((shape) => {
        const transform = random.transform();
        rig.set(rig.kinds[kind](shape, transform), { parent: limb });
        return g.rows(shape.positions).map((p) => g.pointBy(g.compose(joint), g.pointBy(g.compose(transform), p)));
      });
      rig.hide(rig.mesh(box(99, 99, 99), { parent: root }));
      return { root, vertices };
    }

    function gapOf({ root, vertices }, point, normal, offset = 0) {
      const world = rig.worldOf(root);
      const heights = vertices.map((v) => g.dot(g.minus(g.pointBy(world, v), point), normal));
      return Math.abs(Math.min(...heights) - offset) / (Math.max(...heights) - Math.min(...heights));
    }

    test.each(['plain', 'skinned', 'morphed'])('the lowest vertex of %s parts touches, under any parent', (kind) => {
      const random = seeded(21);
      for (let i = 0; i < 6; i++) {
        const model = assemble(random, kind, chain(rig, random, 2));
        // Often enough for the parts to get their trees.
        for (let again = 0; again < 6; again++) {
          const [point, normal, offset] = [random.direction(), random.direction(), random.pick([0, 0.3])];
          const options = { rest: true, offset, maxTilt: random.pick([0.4, 4]), twist: i };
          api.placeOnSurface(model.root, { point: vec(point), normal: vec(normal) }, options);
          expect(gapOf(model, point, normal, offset)).toBeLessThan(1e-5);
        }
      }
    });

    test.each([0.2, 4])('a follower rests, and does not creep, with maxTilt %f', (maxTilt) => {
      const rotation = g.axisAngle(Z, 0.5);
      const model = assemble(seeded(22), 'plain', rig.node({ scale: [-1, 2, 0.7] }));
      rig.set(model.root, { position: [0, 20, 0] });
      const before = where(model.root);
      const ground = rig.mesh(slab, { rotation, scale: [3, 1, 3] });
      const { step } = rig.follow(model.root, ground, { rest: true, maxTilt, gravity: vec(DOWN) });
      for (let i = 0; i < 5; i++) expect(step(0.02)).toBe(true);
      expect(gapOf(model, [0, 0, 0], g.turned(rotation, Y))).toBeLessThan(1e-5);
      expect(Math.hypot(where(model.root)[0] - before[0], where(model.root)[2] - before[2])).toBeLessThan(1e-4);
    });

    test.each([-10, 10])('a follower whose origin is %i from its feet keeps finding the ground', (height) => {
      const node = rig.mesh(moved(box(1, 1, 1), [0, 0.5 - height, 0]), { position: [0, height, 0] });
      const { step } = rig.follow(node, rig.mesh(slab), { rest: true, reach: 0.1 });
      expect([step(0), step(0), +where(node)[1].toFixed(4)]).toEqual([true, true, height]);
    });

    test('decals, a hidden collider and parts of no size do not count, and an empty model stands on its origin', () => {
      const collider = rig.mesh(box(9, 9, 9));
      rig.hide(collider.material?.isMaterial ? collider.material : collider);
      const body = rig.mesh(box(1, 1, 1), { parent: collider });
      rig.mesh(box(1, 1, 1), { parent: collider, position: [0, -3, 0], scale: [0, 0, 0] });
      api.createDecal(rig.cast(body, [0, -2, 0], Y), { size: 0.5, offset: 0.2 });
      const floor = { point: vec([0, 0, 0]), normal: vec(Y) };
      expect(where(api.placeOnSurface(collider, floor, { rest: true }))[1]).toBeCloseTo(0.5, 5);
      expect(where(api.placeOnSurface(rig.node(), floor, { rest: true }))).toEqual([0, 0, 0]);
    });
  });

  describe('footprint', () => {
    const ripples = (slope) => strip((z) => slope * z + 0.03 * Math.sin((2 * Math.PI * z) / 0.23), -6, 6, 900);

    /** The car's place and up, frame by frame, as it is driven along z. */
    function drive(ground, options, from = -3, frames = 200) {
      const car = rig.mesh(moved(box(1, 0.5, 2), [0, 0.25, 0]), { position: [0, 4, from] });
      const { step } = rig.follow(car, ground, options);
      return Array.from({ length: frames }, () => {
        rig.set(car, { position: g.plus(where(car), [0, 0, 0.0301]) });
        return { found: step(1 / 60), at: where(car), up: along(car, Y) };
      });
    }
    const worstTilt = (frames, normal) => Math.max(...frames.map(({ up }) => g.angle(up, normal)));

    test.each([
      [0, [1, 2], undefined],
      [0, true, DOWN],
      [0.6, [1, 2], DOWN],
    ])('on ripples over a slope of %f, %j keeps a car within 3° of it', (slope, footprint, gravity) => {
      const ground = rig.mesh(ripples(slope));
      expect(worstTilt(drive(ground, { gravity: DOWN }), [0, 1, -slope])).toBeGreaterThan(35 * DEGREE);
      expect(worstTilt(drive(ground, { footprint, gravity }), [0, 1, -slope])).toBeLessThan(3 * DEGREE);
    });

    test('placeOnSurface finds the mean slope from a hit on a ripple', () => {
      const ground = rig.mesh(ripples(0.3));
      for (let z = 0; z < 0.25; z += 0.013) {
        const car = api.placeOnSurface(rig.node(), rig.cast(ground, [0, 5, z], DOWN), { footprint: [1, 2] });
        expect(g.angle(along(car, Y), [0, 1, -0.3])).toBeLessThan(3 * DEGREE);
        expect(Math.abs(where(car)[1] - 0.3 * where(car)[2])).toBeLessThan(0.04);
      }
    });

    test('a kerb is taken in two half steps, with a pitch of its height over the length', () => {
      const kerb = rig.mesh(slab, { position: [0, 0.15, 10] });
      const frames = drive([rig.mesh(slab), kerb], { footprint: [1, 2], gravity: DOWN });
      expect(worstTilt(frames, Y)).toBeCloseTo(Math.atan(0.075), 4);
      expect([...new Set(frames.map(({ at }) => Math.abs(+at[1].toFixed(4))))]).toEqual([0, 0.075, 0.15]);
    });

    test('with smoothing, no frame takes more than a sixth of either', () => {
      const ground = [rig.mesh(slab), rig.mesh(slab, { position: [0, 0.15, 10] })];
      const frames = drive(ground, { footprint: [1, 2], gravity: DOWN, smoothing: 0.1 });
      const largest = (change) => Math.max(...frames.slice(1).map((frame, i) => change(frame, frames[i])));
      expect(largest((a, b) => Math.abs(a.at[1] - b.at[1]))).toBeLessThan(0.075 / 6);
      expect(largest((a, b) => g.angle(a.up, b.up))).toBeLessThan(0.075 / 6);
      expect(frames.at(-1).at[1]).toBeCloseTo(0.15, 4);
    });

    test.each([false, true])('a gap between tiles is not felt; with a floor far below: %s', (floor) => {
      const tiles = [-10.2, 10.2].map((z) => rig.mesh(slab, { position: [0, 0, z] }));
      if (floor) tiles.push(rig.mesh(slab, { position: [0, -30, 0] }));
      const frames = drive(tiles, { footprint: [1, 2], gravity: DOWN });
      expect(frames.every(({ found, at }) => found && Math.abs(at[1]) < 1e-5)).toBe(true);
      expect(worstTilt(frames, Y)).toBeLessThan(1e-5);
    });

    test('the length goes along forward, and the plane clears a bump', () => {
      const ground = [rig.mesh(slab), rig.mesh(box(0.5, 0.4, 9), { position: [1.5, 0, 0] })];
      const floor = { point: vec([0, 0, 0]), normal: vec(Y) };
      const up = (options) => along(api.placeOnSurface(rig.node(), floor, { meshes: ground, ...options }), Y);
      expect(g.angle(up({ footprint: [1, 3] }), Y)).toBeLessThan(1e-6);
      expect(g.angle(up({ footprint: [1, 3], heading: X }), [-0.2, 3, 0])).toBeLessThan(2e-3);
      expect(g.angle(up({ footprint: [1, 3], forward: '+x' }), [-0.2, 3, 0])).toBeLessThan(2e-3);
      const over = { point: vec([1.5, 0, 0]), normal: vec(Y) };
      expect(where(api.placeOnSurface(rig.node(), over, { meshes: ground, footprint: [2, 2] }))[1]).toBeCloseTo(0.2, 5);
    });

    test.each([[[0, 2]], [[0, 0]], [true]])('%j takes the slope that it cannot span from the normals', (footprint) => {
      const rotation = g.axisAngle([1, 0, 1], 0.4);
      const node = rig.node({ position: [0, 2, 0] });
      rig.follow(node, rig.mesh(slab, { rotation }), { footprint }).step(0);
      expect(g.angle(along(node, Y), g.turned(rotation, Y))).toBeLessThan(1e-5);
      expect(g.length(where(node))).toBeLessThan(1e-5);
    });

    test('keepHeading and twist are applied once', () => {
      const hit = rig.cast(rig.mesh(slab), [0, 5, 0], DOWN);
      const node = api.placeOnSurface(rig.node(), hit, { footprint: [1, 2], keepHeading: true, twist: 0.3 });
      expect(g.angle(along(node, Z), Z)).toBeCloseTo(0.3, 5);
    });

    test('bad input is an error, and nothing moves', () => {
      const ground = rig.mesh(slab);
      const hit = rig.cast(ground, [3, 5, 0], DOWN);
      const node = rig.node({ position: [1, 2, 3] });
      const before = rig.state(node);
      const footprints = [[-1, 1], [1, NaN], [1, Infinity], [1], 2, 'ab', null].map((footprint) => ({ footprint }));
      for (const bad of [...footprints, { rest: 'yes' }]) {
        expect(() => api.placeOnSurface(node, hit, bad)).toThrow(`placeOnSurface: ${Object.keys(bad)[0]}`);
        expect(() => rig.follow(node, ground, bad)).toThrow(Object.keys(bad)[0]);
      }
      const bare = { point: vec(X), normal: vec(Y) };
      for (const meshes of [undefined, [], rig.node(), [null], 5, node]) {
        expect(() => api.placeOnSurface(node, bare, { footprint: true, meshes })).toThrow(/^placeOnSurface: .*meshes/);
      }
      expect(rig.state(node)).toEqual(before);
    });
  });
});
