import { quat } from 'gl-matrix';
import { quatLookAlong } from 'shortest-arc';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { arcError } from '../support/oracle.js';
import { draw, near, ordinaryLengths } from '../support/pairs.js';
import { seeded } from '../support/random.js';

const { AXES, X, Y, Z } = g;
const look = (normal, options) => quatLookAlong([0, 0, 0, 0], normal, options);
const random = seeded(5);

test('with no heading it is the shortest arc from axis', () => {
  for (const family of Object.values(ordinaryLengths)) {
    for (const [axis, normal] of draw(family, 100))
      expect(arcError(look(normal, { axis }), axis, normal)).toBeLessThan(2e-15);
  }
  for (const [axis, v] of Object.entries(AXES))
    expect(arcError(look([1, 2, 3], { axis }), v, [1, 2, 3])).toBeLessThan(2e-15);
  expect(arcError(look([0, -1, 0]), Y, [0, -1, 0])).toBe(0);
});

test.each([
  [{}, Y, Z],
  [{ axis: '+z' }, Z, Y],
  [{ axis: [0, 0, -5] }, AXES['-z'], Y],
  [{ axis: '-x', forward: '-y' }, AXES['-x'], AXES['-y']],
  [{ forward: [1, 9, 0] }, Y, X],
])('forward follows heading: %j', (options, axis, forward) => {
  for (let i = 0; i < 200; i++) {
    const normal = random.direction();
    const heading = random.direction();
    const q = look(normal, { ...options, heading });
    expect(g.angle(g.turned(q, axis), normal)).toBeLessThan(1e-14);
    expect(g.angle(g.turned(q, forward), g.tangent(heading, normal))).toBeLessThan(1e-13);
  }
});

test('a heading straight behind is a half turn about the normal', () => {
  expect(g.quatGap(look(Y, { heading: [0, 0, -1] }), [0, 1, 0, 0])).toBeLessThan(1e-15);
});

test('a heading within 1e-6 rad of ±normal is ignored, and no other', () => {
  const normal = random.direction();
  for (const pole of [normal, g.times(normal, -1)]) {
    expect(arcError(look(normal, { heading: near(random, pole, 0.9e-6) }), Y, normal)).toBeLessThan(2e-15);
    const heading = near(random, pole, 1.1e-6);
    expect(g.angle(g.turned(look(normal, { heading }), Z), g.tangent(heading, normal))).toBeLessThan(1e-8);
  }
});

test('twist is a last turn about the normal', () => {
  for (const heading of [undefined, X]) {
    const normal = random.direction();
    const expected = quat.multiply([], g.axisAngle(normal, 2.5), look(normal, { heading }));
    expect(g.quatGap(look(normal, { heading, twist: 2.5 }), expected)).toBeLessThan(1e-14);
  }
});

test('blend takes a share of the angle from up, and then maxTilt limits it', () => {
  for (let i = 0; i < 300; i++) {
    const [normal, up] = [random.direction(), random.direction()];
    const blend = random.pick([0, 1, random.next()]);
    const maxTilt = random.pick([0, Math.PI, random.between(0, 3)]);
    const expected = g.turned(g.axisAngle(g.cross(up, normal), Math.min(blend * g.angle(up, normal), maxTilt)), up);
    expect(g.angle(g.turned(look(normal, { up, blend, maxTilt }), Y), expected)).toBeLessThan(1e-13);
  }
  expect(g.angle(g.turned(look([0, -1, 0], { blend: 0.5 }), Y), [-1, 0, 0])).toBeLessThan(1e-15);
});
