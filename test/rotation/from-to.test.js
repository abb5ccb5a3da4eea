import fc from 'fast-check';
import { mat3FromTo, mat4FromTo, quatFromTo } from 'shortest-arc';
import { describe, expect, test } from 'vitest';
import { axisAngle, largestGap, quatGap, X, Y, Z } from '../support/geometry.js';
import hardCases from '../support/hard-cases.json';
import { arcError, trueMatrix } from '../support/oracle.js';
import { draw, families } from '../support/pairs.js';

const blank = (length) => Array(length).fill(7);

function expectExact(from, to) {
  const label = `from ${from} to ${to}`;
  const q = quatFromTo(blank(4), from, to);
  expect(arcError(q, from, to), label).toBeLessThan(2e-15);
  expect(Math.abs(Math.hypot(...q) - 1), label).toBeLessThan(1e-15);
  expect(q[3], label).toBeGreaterThanOrEqual(0);
  const m = trueMatrix(from, to);
  expect(largestGap(mat3FromTo(blank(9), from, to), m), label).toBeLessThan(5e-15);
  const m4 = [...m.slice(0, 3), 0, ...m.slice(3, 6), 0, ...m.slice(6), 0, 0, 0, 0, 1];
  expect(largestGap(mat4FromTo(blank(16), from, to), m4), label).toBeLessThan(5e-15);
}

test('the oracle knows a quarter turn, and sees a twist that lands right', () => {
  expect(trueMatrix(X, Y)).toEqual([0, 1, 0, -1, 0, 0, 0, 0, 1]);
  expect(arcError(axisAngle(Z, Math.PI / 2 + 1e-9), X, Y)).toBeCloseTo(1e-9, 14);
  expect(arcError(axisAngle(X, 1e-12), X, X)).toBeCloseTo(1e-12, 20);
});

describe('the whole rotation is the true shortest arc', () => {
  test.each(Object.keys(families))('%s', (name) => {
    for (const [from, to] of draw(families[name], 1000)) expectExact(from, to);
  });

  test.each(hardCases)('$kind', ({ from, to }) => expectExact(from, to));

  test('any finite doubles', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    const direction = fc.tuple(number, number, number).filter((v) => v.some((x) => x !== 0));
    fc.assert(fc.property(direction, direction, expectExact), { seed: 1, numRuns: 500 });
  });
});

test.each([
  ['its part across from', [3, 5, 0], [1, 0, 0, 0]],
  ['however small that is', [0, 1, 1e-200], [0, 0, 1, 0]],
  ['the default if it is parallel', [0, -2, 0], [0, 0, 1, 0]],
  ['the default if it is zero', [0, 0, 0], [0, 0, 1, 0]],
])('fallbackAxis gives a half turn %s', (_, fallback, expected) => {
  expect(quatGap(quatFromTo(blank(4), Y, [0, -4, 0], fallback), expected)).toBe(0);
});

test('fallbackAxis reaches the matrices, and matters only for exact opposites', () => {
  expect(largestGap(mat3FromTo(blank(9), Y, [0, -1, 0], X), [1, 0, 0, 0, -1, 0, 0, 0, -1])).toBe(0);
  const to = [1e-30, -1, 0];
  expect(arcError(quatFromTo(blank(4), Y, to, X), Y, to)).toBeLessThan(2e-15);
});

test.each([Array, Float32Array, Float64Array])('out is returned, and may be an input: %o', (Type) => {
  const out = Type.from([1, 0, 0, 9]);
  expect(quatFromTo(out, out, Object.freeze([0, 2, 0]))).toBe(out);
  expect(quatGap(out, axisAngle(Z, Math.PI / 2))).toBeLessThan(1e-7);
});
