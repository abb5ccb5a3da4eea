import { quat } from 'gl-matrix';
import { angleBetween, orthogonal, rotateTowards, swingTwist, transformNormal } from 'shortest-arc';
import { expect, test } from 'vitest';
import * as g from '../support/geometry.js';
import { draw, families } from '../support/pairs.js';
import { seeded } from '../support/random.js';

const { X, Y, Z } = g;
const v3 = () => [0, 0, 0];

test('angleBetween keeps its digits next to 0 and π, at any length', () => {
  for (const small of [1e-3, 1e-9, 1e-17, 1e-200]) {
    expect(angleBetween([1e300, 0, 0], [1, small, 0]) / Math.atan(small)).toBeCloseTo(1, 14);
    expect(angleBetween([1e-320, 0, 0], [-1, small, 0])).toBeCloseTo(Math.PI - Math.atan(small), 15);
  }
  // The cross product is 2^-52 · (−1, 1, 0), and both squared lengths are 3 to within 2^-51.
  expect(angleBetween([1, 1, 1], [1, 1, 1 + 2 ** -52]) / ((2 ** -52 * Math.SQRT2) / 3)).toBeCloseTo(1, 14);
  expect(angleBetween([1, 2, 3], [3, 6, 9])).toBe(0);
  for (const [a, b] of draw(families.uniform, 200)) expect(angleBetween(a, b)).toBeCloseTo(g.angle(a, b), 14);
});

test('orthogonal is unit, perpendicular, and the documented choice', () => {
  expect(orthogonal(v3(), [3, 4, 1])).toEqual([-0.8, 0.6, 0]);
  expect(orthogonal(v3(), [1, 4, 3])).toEqual([0, -0.6, 0.8]);
  for (const [v] of draw(families['lengths from subnormal to 1e308'], 300)) {
    const side = orthogonal(v3(), v);
    const largest = Math.max(...v.map(Math.abs));
    expect(g.length(side)).toBeCloseTo(1, 14);
    expect(
      g.dot(
        side,
        v.map((x) => x / largest),
      ),
    ).toBeCloseTo(0, 14);
  }
});

test('rotateTowards goes the given angle along the arc, and keeps the length', () => {
  const random = seeded(2);
  for (const [a, to] of draw(families.uniform, 300)) {
    const size = 10 ** random.between(-300, 300);
    const step = random.between(0, 4);
    const from = g.times(a, size);
    const expected = g.turned(g.axisAngle(g.cross(a, to), Math.min(step, g.angle(a, to))), a);
    expect(rotateTowards(from, from, to, step)).toBe(from);
    expect(g.distance(g.times(from, 1 / size), expected)).toBeLessThan(1e-13);
  }
  expect(g.distance(rotateTowards(v3(), Y, [0, -1, 0], Math.PI / 2, X), Z)).toBeLessThan(1e-15);
  expect(g.distance(rotateTowards(v3(), Y, [0, -1, 0], Math.PI / 2), [-1, 0, 0])).toBeLessThan(1e-15);
  expect(rotateTowards(v3(), [0.1, 0.2, 0.3], X, 0)).toEqual([0.1, 0.2, 0.3]);
});

test('swingTwist finds the two turns that a rotation was made of', () => {
  const random = seeded(3);
  for (let i = 0; i < 300; i++) {
    const axis = random.direction();
    const swing = g.axisAngle(g.tangent(random.direction(), axis), random.between(0, 3.1));
    const twist = g.axisAngle(axis, random.between(-3.2, 3.2));
    const q = quat.multiply([], swing, twist);
    const found = [0, 0, 0, 0];
    expect(g.quatGap(swingTwist(q, found, q, g.times(axis, 1e-200)), swing)).toBeLessThan(1e-13);
    expect(g.quatGap(found, twist)).toBeLessThan(1e-13);
  }
});

test('swingTwist is defined at a half turn', () => {
  const twist = [9, 9, 9, 9];
  expect(g.quatGap(swingTwist([0, 0, 0, 0], twist, [1, 0, 0, 0], Y), [1, 0, 0, 0])).toBe(0);
  expect(twist).toEqual([0, 0, 0, 1]);
});

test('transformNormal stays perpendicular to the surface, and on its side', () => {
  const random = seeded(4);
  for (let i = 0; i < 300; i++) {
    const m = g.product(g.compose(random.transform()), g.compose(random.transform()));
    const normal = random.direction();
    const result = transformNormal(v3(), g.times(normal, 1e305), m);
    expect(g.length(result)).toBeCloseTo(1, 14);
    for (const v of [X, Y]) expect(g.dot(result, g.directionBy(m, g.tangent(v, normal)))).toBeCloseTo(0, 11);
    expect(g.dot(result, g.directionBy(m, normal))).toBeGreaterThan(0);
  }
  expect(transformNormal(v3(), [0, 3, 4], g.compose({ scale: [1e200, 1e-200, 1e-200] }))[2]).toBeCloseTo(0.8, 14);
});
