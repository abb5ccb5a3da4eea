import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { quatLookAlong } from 'shortest-arc';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { near } from '../support/pairs.js';
import { seeded } from '../support/random.js';
import { chain, inBabylon, inEachEngine } from '../support/rigs.js';
import { box } from '../support/shapes.js';
import { threeRig } from '../support/three-rig.js';

const { AXES, X, Y, Z } = g;

inEachEngine((rig) => {
  const { api, vec, tolerance } = rig;
  const random = seeded(7);
  const along = (node, axis) => g.directionBy(rig.worldOf(node), axis);
  /** Without a `rotation`, a Babylon node has no quaternion, and gets Euler angles. */
  const anyNode = (extra) => {
    const { rotation, ...transform } = random.transform();
    const parent = chain(rig, random, random.pick([0, 1, 2, 3]));
    return rig.node({ ...transform, ...random.pick([{}, { rotation }]), parent, ...extra });
  };

  test('the axis points along the normal under any chain of parents, and only the rotation changes', () => {
    for (let i = 0; i < 400; i++) {
      const node = anyNode({ pivot: random.pick([undefined, random.direction()]) });
      const normal = random.pick([random.direction(), random.pick(Object.values(AXES))]);
      const axis = random.pick([...Object.keys(AXES), random.direction()]);
      const before = rig.state(node);
      const options = { axis: AXES[axis] ? axis : vec(axis), keepHeading: i % 3 === 0 };
      expect(api.lookAlongNormal(node, vec(g.times(normal, random.pick([1, 1e-300, 1e300]))), options)).toBe(node);
      const after = rig.state(node);
      expect([after.length, after.slice(0, 3), after.slice(-3)]).toEqual([
        before.length,
        before.slice(0, 3),
        before.slice(-3),
      ]);
      expect(g.angle(along(node, AXES[axis] ?? axis), normal)).toBeLessThan(tolerance);
    }
  });

  test('with no parent it is the rotation of the core, next to the poles of Euler angles too', () => {
    for (const pole of Object.values(AXES)) {
      for (const off of [0, 1e-12, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2, 1]) {
        for (const options of [
          {},
          { axis: '+z', twist: 0.7 },
          { heading: Y, twist: -2 },
          { blend: 0.7, maxTilt: 1.5 },
        ]) {
          const normal = near(random, pole, off);
          const expected = g.compose({ rotation: quatLookAlong([0, 0, 0, 0], normal, options) });
          const world = rig.worldOf(api.lookAlongNormal(rig.node(), vec(normal), options));
          expect(g.largestGap(world, expected)).toBeLessThan(Math.min(tolerance, 2e-7));
        }
      }
    }
  });

  test('heading, twist and tilt are in world space', () => {
    for (let i = 0; i < 200; i++) {
      const node = anyNode();
      const flush = i % 2 === 0;
      const [normal, up] = [random.direction(), random.direction()];
      const standing = g.turned(g.axisAngle(g.cross(up, normal), Math.min(g.angle(up, normal) / 2, 1)), up);
      const heading = near(random, standing, random.between(0.5, 2.5));
      api.lookAlongNormal(node, vec(normal), {
        heading: vec(heading),
        twist: 0.8,
        up: vec(up),
        blend: 0.5,
        maxTilt: 1,
        flush,
      });
      expect(g.angle(flush ? g.normalBy(rig.worldOf(node), Y) : along(node, Y), standing)).toBeLessThan(tolerance);
      const expected = g.turned(g.axisAngle(standing, 0.8), g.tangent(heading, standing));
      expect(g.angle(g.tangent(along(node, Z), standing), expected)).toBeLessThan(tolerance);

      const untwisted = g.tangent(along(api.lookAlongNormal(node, vec(normal)), Z), normal);
      const twisted = g.tangent(along(api.lookAlongNormal(node, vec(normal), { twist: -1 }), Z), normal);
      expect(g.angle(twisted, g.turned(g.axisAngle(normal, -1), untwisted))).toBeLessThan(tolerance);
    }
  });

  test('a walker with keepHeading circles a sphere over both poles without a spin', () => {
    for (const parent of [undefined, chain(rig, random, 2)]) {
      const walker = api.lookAlongNormal(rig.node({ parent }), vec(Y), { heading: vec(Z) });
      for (let step = 1; step <= 720; step++) {
        const turn = g.axisAngle(X, (step * Math.PI) / 180);
        api.lookAlongNormal(walker, vec(g.turned(turn, Y)), { keepHeading: true });
        expect(g.angle(g.tangent(along(walker, Z), along(walker, Y)), g.turned(turn, Z))).toBeLessThan(tolerance);
      }
    }
  });

  test('an exact flip rolls about forward', () => {
    for (let i = 0; i < 50; i++) {
      const normal = random.direction();
      const node = api.lookAlongNormal(rig.node(), vec(normal), { twist: i });
      const forward = along(node, Z);
      api.lookAlongNormal(node, vec(g.times(normal, -1)), { keepHeading: true });
      expect(g.angle(along(node, Z), forward)).toBeLessThan(tolerance);
      expect(g.angle(along(node, Y), g.times(normal, -1))).toBeLessThan(tolerance);
    }
  });

  test('it sees an ancestor that has moved since the last update', () => {
    const root = rig.node();
    const node = rig.node({ parent: rig.node({ parent: root }) });
    rig.worldOf(node);
    rig.set(root, random.transform());
    expect(g.angle(along(api.lookAlongNormal(node, vec(X)), Y), X)).toBeLessThan(tolerance);
  });

  test('a frozen node turns, keeps what its matrix held, and stays frozen', () => {
    for (let i = 0; i < 50; i++) {
      const parent = rig.node({ ...random.transform(), scale: [2, 2, -2] });
      const node = rig.node({ ...random.transform(), parent });
      const child = rig.node({ parent: node });
      rig.freeze(node);
      const held = rig.worldOf(node);
      rig.set(node, { position: [9, 9, 9], scale: [5, 5, 5] });
      // In Babylon, assigning a property leaves a frozen node dirty, and its next update would take it.
      node.freezeWorldMatrix?.(node.getWorldMatrix());
      const normal = random.direction();
      const world = rig.worldOf(api.lookAlongNormal(node, vec(normal)));
      expect(g.angle(g.directionBy(world, Y), normal)).toBeLessThan(tolerance);
      expect(g.angle(along(child, Y), normal)).toBeLessThan(tolerance);
      expect(g.distance(g.originOf(world), g.originOf(held))).toBeLessThan(tolerance);
      for (const v of [X, Y, Z])
        expect(g.length(g.directionBy(world, v))).toBeCloseTo(g.length(g.directionBy(held, v)), 4);
      expect([g.isMirror(world), rig.isFrozen(node)]).toEqual([g.isMirror(held), true]);
    }
  });

  test('a pivot or a frozen matrix leaves nothing behind for the next node', () => {
    const pivoted = rig.node({ ...random.transform(), pivot: [1, 2, 3] });
    const frozen = rig.node(random.transform());
    rig.freeze(frozen);
    // Its matrix and its properties now disagree.
    rig.set(frozen, { scale: [1, -2, 3] });
    for (const before of [pivoted, frozen]) {
      const node = anyNode();
      api.placeOnSurface(before, { point: vec(X), normal: vec(Z) });
      api.placeOnSurface(node, { point: vec([1, 2, 3]), normal: vec(X) });
      expect(g.distance(g.originOf(rig.worldOf(node)), [1, 2, 3])).toBeLessThan(10 * tolerance);
      api.lookAlongNormal(before, vec(Y));
      expect(g.angle(along(api.lookAlongNormal(node, vec(Z)), Y), Z)).toBeLessThan(tolerance);
    }
  });

  test('errors leave the node as it was', () => {
    const flat = () => rig.node({ ...random.transform(), scale: [1, 0, 1] });
    for (const [message, transform, normal, options] of [
      [/normal/, {}, [0, 0, 0]],
      [/normal/, {}, [NaN, 1, 0]],
      [/normal/, {}, [Infinity, 1, 0]],
      [/parent/, { parent: flat() }, X],
      [/parent/, { parent: rig.node({ ...random.transform(), parent: flat() }) }, X],
      [/singular/, { scale: [0, 0, 0] }, X],
      [/axis/, {}, X, { axis: 'y' }],
      [/forward/, {}, X, { forward: '+y' }],
    ]) {
      const node = rig.node({ ...random.transform(), ...transform });
      const before = rig.state(node);
      expect(() => api.lookAlongNormal(node, vec(normal), options)).toThrow(RangeError);
      expect(() => api.lookAlongNormal(node, vec(normal), options)).toThrow(
        new RegExp(`^lookAlongNormal: .*${message.source}`),
      );
      expect(rig.state(node)).toEqual(before);
    }
    expect(() => api.lookAlongNormal(null, vec(X))).toThrow(TypeError);
  });
});

test('three: a parent with matrixAutoUpdate off still follows its own parent', () => {
  const root = threeRig.node();
  const parent = threeRig.node({ parent: root });
  const object = threeRig.node({ parent });
  threeRig.freeze(parent);
  threeRig.worldOf(object);
  threeRig.set(root, { rotation: g.axisAngle(Z, 1) });
  threeRig.api.lookAlongNormal(object, threeRig.vec(Z));
  expect(g.angle(g.directionBy(threeRig.worldOf(object), Y), Z)).toBeLessThan(1e-9);
});

inBabylon((rig) => {
  const random = seeded(8);

  test('a node attached to a bone, and one with a pre-transform', () => {
    const skin = rig.set(
      rig.bend(
        rig.skinned(box(1, 1, 1), () => 1),
        random.transform(),
      ),
      random.transform(),
    );
    skin.computeWorldMatrix(true);
    const held = rig.node(random.transform()).attachToBone(skin.skeleton.bones[1], skin);
    const moved = rig.node(random.transform()).setPreTransformMatrix(Matrix.FromArray(g.compose(random.transform())));
    const pivoted = rig.node(random.transform()).setPivotMatrix(Matrix.FromArray(g.compose(random.transform())));
    for (const node of [held, moved, pivoted]) {
      const world = rig.worldOf(rig.api.placeOnSurface(node, { point: rig.vec([1, 2, 3]), normal: rig.vec(X) }));
      expect(g.angle(g.directionBy(world, Y), X)).toBeLessThan(5e-5);
      expect(g.distance(g.originOf(world), [1, 2, 3])).toBeLessThan(5e-5);
    }
  });

  test('the child of a frozen node follows it in the next frame', () => {
    const node = rig.node();
    const child = rig.mesh(box(1, 1, 1), { parent: node });
    node.freezeWorldMatrix();
    rig.frame();
    rig.api.lookAlongNormal(node, rig.vec(X));
    rig.frame();
    expect(g.angle(g.directionBy(child.getWorldMatrix().m, Y), X)).toBeLessThan(5e-5);
  });
});
