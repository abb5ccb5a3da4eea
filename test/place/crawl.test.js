import { DoubleSide, Ray, TorusKnotGeometry } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { MeshBVH } from 'three-mesh-bvh';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { panelledBody, shoe } from '../support/products.js';
import { seeded } from '../support/random.js';
import { inEachEngine } from '../support/rigs.js';
import { hasModel, loadGeometries } from '../support/sample-models.js';
import { box, inverted, slab } from '../support/shapes.js';
import { shapeOf } from '../support/stickers.js';
import { threeRig } from '../support/three-rig.js';

const { X, Y, Z } = g;
const DEGREE = Math.PI / 180;
const PLANE = { positions: [-2, 0, -2, -2, 0, 2, 2, 0, 2, 2, 0, -2], indices: [0, 1, 2, 0, 2, 3] };

inEachEngine((rig) => {
  const axisOf = (node, axis) => g.unit(g.directionBy(rig.worldOf(node), axis));
  const originOf = (node) => g.originOf(rig.worldOf(node));

  /** A crawler that an app drives as usual: it turns about its own axis, and steps along its own +Z. */
  function crawler(transform, meshes, options) {
    const node = rig.node({ rotation: [0, 0, 0, 1], ...transform });
    const { follower, step } = rig.follow(node, meshes, options);
    const [point, normal] = [follower.surface.point, follower.surface.normal].map((v) => () => rig.array(v));
    function walk(length, turn = 0) {
      const [position, [x, y, z, w]] = [rig.state(node).slice(0, 3), rig.state(node).slice(3, 7)];
      const [sin, cos] = [Math.sin(turn / 2), Math.cos(turn / 2)];
      const rotation = [x * cos - z * sin, y * cos + w * sin, z * cos + x * sin, w * cos - y * sin];
      rig.set(node, { rotation, position: g.plus(position, g.times(g.turned(rotation, Z), length)) });
      return step(1 / 60);
    }
    step(0);
    return { node, step, walk, point, normal, centre: () => g.plus(point(), g.times(normal(), options.crawl)) };
  }

  const r = 0.25;
  const LAPS = {
    cube: [box(4, 4, 4), 2, 16 + 2 * Math.PI * r],
    'small cube': [box(0.5, 0.5, 0.5), 0.25, 2 + 2 * Math.PI * r],
    room: [inverted(box(4, 4, 4)), -2, 4 * (4 - 2 * r)],
    'room whose faces look outwards': [box(4, 4, 4), -2, 4 * (4 - 2 * r)],
    'single plane': [PLANE, 0, 8 + 2 * Math.PI * r],
  };
  for (const [name, [shape, height, lap]] of Object.entries(LAPS)) {
    test.each([0.1, 0.25, 1, 5])(`a lap of a ${name}, in steps of %f radii, ends at its start`, (stride) => {
      const start = [0.1, height, 0];
      const { node, walk } = crawler({ position: start }, rig.mesh(shape), { crawl: r });
      const steps = Math.ceil(lap / (stride * r));
      let lowest = 1;
      for (let i = 0; i < steps; i++) {
        expect(walk(lap / steps)).toBe(true);
        expect(g.angle(axisOf(node, X), X)).toBeLessThan(DEGREE);
        lowest = Math.min(lowest, axisOf(node, Y)[1]);
      }
      expect(lowest).toBeLessThan(0);
      expect(g.distance(originOf(node), start)).toBeLessThan(0.005 * lap);
      expect(g.angle(axisOf(node, Z), Z)).toBeLessThan(DEGREE);
    });
  }

  const SOUPS = {
    'a car of loose panels': [panelledBody, 0.05],
    'a shoe': [() => [shoe()], 0.03],
    'a torus knot': [() => [new TorusKnotGeometry(1, 0.4, 96, 12)], 0.2],
    'datsun.glb': [() => loadGeometries('datsun.glb'), 0.05],
    'pegasus.glb': [() => loadGeometries('pegasus.glb'), 0.02],
  };
  for (const [name, [build, radius]] of Object.entries(SOUPS)) {
    const isLoaded = name.endsWith('.glb');
    test.runIf(!isLoaded || hasModel(name))(`on ${name} the ball crosses no triangle, and never sticks`, async () => {
      const shapes = (await build()).map((geometry) => shapeOf(geometry));
      const oracle = new MeshBVH(mergeGeometries(shapes.map((shape) => threeRig.mesh(shape).geometry)));
      const meshes = shapes.map((shape) => rig.mesh(shape));
      const { walk, centre } = crawler({ position: [0.1, 3, 1] }, meshes, { crawl: radius });
      const random = seeded(4);
      const path = [centre()];
      for (let i = 1; i <= (isLoaded ? 10_000 : 2000); i++) {
        walk(radius * (i % 10 === 0 ? random.between(1, 5) : random.between(0.1, 1)), random.between(-0.3, 0.3));
        path.push(centre());
        const [from, to] = path.slice(-2).map(threeRig.vec);
        expect(oracle.closestPointToPoint(to).distance).toBeGreaterThan(0.99 * radius);
        // A long step may go round a corner, so only the chord of a short one must be clear.
        const crossing = oracle.raycastFirst(new Ray(from, to.clone().sub(from).normalize()), DoubleSide);
        if (i % 10 !== 0) expect(crossing?.distance ?? Infinity).toBeGreaterThan(from.distanceTo(to));
        if (i % 50 !== 0) continue;
        expect(Math.max(...path.slice(-50).map((at) => g.distance(at, centre())))).toBeGreaterThan(radius);
      }
    });
  }

  test.each([60, 20, 4])('it turns out of a wedge of %i°, along its other wall', (degrees) => {
    const roof = rig.mesh(PLANE, { rotation: g.axisAngle(X, degrees * DEGREE), scale: [9, 9, 9] });
    const start = -r / Math.tan((degrees * DEGREE) / 2) - 1;
    const { node, walk, centre } = crawler({ position: [0, 0, start] }, [rig.mesh(slab), roof], { crawl: r });
    const before = centre();
    for (let i = 0; i < 20; i++) walk(0.1);
    // A unit in and a unit out mirror the start in the wedge's bisector.
    expect(g.length(centre())).toBeCloseTo(g.length(before), 1);
    expect(g.angle(axisOf(node, Z), g.turned(g.axisAngle(X, degrees * DEGREE), [0, 0, -1]))).toBeLessThan(DEGREE);
  });

  test('one that starts in a gap narrower than its ball walks out of it', () => {
    const lid = rig.mesh(box(2, 2, 2), { position: [0, 1 + 1.5 * r, 0] });
    const { walk, point } = crawler({}, [rig.mesh(slab), lid], { crawl: r });
    for (let i = 0; i < 30; i++) walk(0.1);
    expect(g.distance(point(), [0, 0, 3])).toBeLessThan(0.01);
  });

  test('it stands still on a face, on an edge and in a corner', () => {
    const room = rig.mesh(inverted(box(4, 4, 4)), { rotation: g.axisAngle([1, 2, 3], 0.02) });
    const crate = rig.mesh(box(1, 1, 1));
    for (const position of [
      [0.3, -2, 0.2],
      [0.55, 0.55, 0],
      [1.9, -1.9, 0.3],
      [1.9, -1.9, 1.9],
    ]) {
      const { node, step } = crawler({ position }, [room, crate], { crawl: r, offset: 0.1 });
      const before = rig.worldOf(node);
      for (let i = 0; i < 200; i++) {
        step(1 / 60);
        expect(g.largestGap(rig.worldOf(node), before), `from ${position}, frame ${i}`).toBeLessThan(1e-6);
      }
    }
  });

  test('it walks from a mesh over instances and back, with its origin at the centre', () => {
    const crates = rig.instanced(box(2, 1, 1), [{ position: [0, 0.5, 2] }, { position: [0, 0.5, 3] }]);
    const { node, walk, centre } = crawler({}, [rig.mesh(slab), crates], { crawl: r, offset: r });
    const length = 1.5 - r + 2 * (1 - r + (Math.PI * r) / 2) + 2 + 1;
    for (let i = 0; i < 70; i++) {
      walk(length / 70);
      expect(g.distance(originOf(node), centre())).toBeLessThan(1e-5);
    }
    expect(g.distance(originOf(node), [0, r, 4.5 + r])).toBeLessThan(0.02);
  });

  test('a child of ground that turns takes the same path over it', () => {
    const [still, turning] = [0, 1].map(() => rig.mesh(box(2, 2, 2)));
    const [a, b] = [still, turning].map((parent) => crawler({ parent, position: [0.1, 1, 0] }, parent, { crawl: r }));
    for (let i = 0; i < 150; i++) {
      rig.set(turning, { rotation: g.axisAngle([1, 2, 3], 0.3 * i), position: [i, 0, 0] });
      for (const each of [a, b]) each.walk(i < 100 ? 0.07 : 0, i < 100 ? 0.01 : 0);
      expect(g.distance(rig.state(a.node).slice(0, 3), rig.state(b.node).slice(0, 3))).toBeLessThan(0.01);
    }
  });

  test('one that is no child stays outside ground that turns beneath it', () => {
    const cube = rig.mesh(box(2, 2, 2));
    const { walk, centre } = crawler({ position: [0.1, 1, 0] }, cube, { crawl: r });
    for (let i = 0; i < 400; i++) {
      rig.set(cube, { rotation: g.axisAngle([1, 2, 3], 0.03 * i) });
      expect(walk(i < 200 ? 0.05 : 0)).toBe(true);
      const local = g.pointBy(g.inverse(rig.worldOf(cube)), centre());
      expect(g.length(local.map((x) => Math.max(0, Math.abs(x) - 1)))).toBeCloseTo(r, 3);
    }
  });

  test.each([[{ smoothing: 0.15 }], [{ maxTilt: 0.5 }]])('%j changes the lean, and not the path', (options) => {
    const ground = [rig.mesh(inverted(box(4, 4, 4))), rig.mesh(box(1, 1, 4), { position: [1.5, -1.5, 0] })];
    const [sharp, eased] = [{}, options].map((more) =>
      crawler({ position: [0, -2, 0] }, ground, { crawl: r, ...more }),
    );
    const largestTurn = [0, 0];
    for (let i = 0; i < 400; i++) {
      for (const [k, { node, walk }] of [sharp, eased].entries()) {
        const before = axisOf(node, Y);
        walk(0.05, i < 30 ? 0.04 : 0);
        largestTurn[k] = Math.max(largestTurn[k], g.angle(before, axisOf(node, Y)));
      }
      expect(g.distance(sharp.centre(), eased.centre())).toBeLessThan(1e-4);
    }
    expect(largestTurn[0]).toBeCloseTo(Math.PI / 2, 3);
    expect(largestTurn[1]).toBeLessThan(options.smoothing ? 0.3 : 1.01);
  });

  test('it starts within reach, and again after a jump of any length', () => {
    const cube = rig.mesh(box(2, 2, 2));
    const { node, step, point } = crawler({ position: [0, -1.5, 0] }, cube, { crawl: 0.01, reach: 1 });
    expect(g.largestGap([...point(), ...axisOf(node, Y)], [0, -1, 0, 0, -1, 0])).toBeLessThan(1e-6);
    rig.set(node, { position: [1e12, 0, 0] });
    expect([step(0.1), originOf(node)[1]]).toEqual([false, 0]);
    rig.set(node, { position: [1.2, 0.3, 0] });
    expect(step(0.1)).toBe(true);
    expect(g.largestGap([...point(), ...axisOf(node, Y)], [1, 0.3, 0, ...X])).toBeLessThan(1e-6);
  });

  test('a bad radius, gravity or a footprint is refused by name', () => {
    const follow = (options) => () => rig.follow(rig.node(), [], options);
    for (const crawl of [0, -1, NaN, Infinity, true]) expect(follow({ crawl })).toThrow(/crawl must be/);
    expect(follow({ crawl: 1, gravity: [0, -1, 0] })).toThrow(/gravity must be left out with crawl/);
    expect(follow({ crawl: 1, footprint: true })).toThrow(/footprint must be left out with crawl/);
  });
});
