import * as exported from 'shortest-arc';
import { describe, expect, test } from 'vitest';
import { compose, X, Y } from '../support/geometry.js';

const core = { ...exported };

/** The call throws this type, names the function and the argument, and leaves `out` alone. */
function expectError(type, fn, argument, args, out = Array(16).fill(7)) {
  const before = out.slice();
  expect(() => core[fn](...args(out))).toThrow(type);
  expect(() => core[fn](...args(out))).toThrow(new RegExp(`^${fn}: ${argument} `));
  expect(out).toEqual(before);
}

const directions = [
  ...['quatFromTo', 'mat3FromTo', 'mat4FromTo', 'rotateTowards'].flatMap((fn) => {
    const rest = fn === 'rotateTowards' ? [1] : [];
    return [
      [fn, 'from', (out, v) => [out, v, Y, ...rest]],
      [fn, 'to', (out, v) => [out, X, v, ...rest]],
    ];
  }),
  ['quatLookAlong', 'normal', (out, v) => [out, v]],
  ...['axis', 'forward', 'heading', 'up'].map((name) => ['quatLookAlong', name, (out, v) => [out, X, { [name]: v }]]),
  ['orthogonal', 'v', (out, v) => [out, v]],
  ['angleBetween', 'a', (_, v) => [v, X]],
  ['angleBetween', 'b', (_, v) => [X, v]],
  ['swingTwist', 'axis', (out, v) => [out, [0, 0, 0, 0], [0, 0, 0, 1], v]],
  ['transformNormal', 'normal', (out, v) => [out, v, compose({})]],
];

describe.each(directions)('%s: %s', (fn, argument, args) => {
  test('zero, NaN or infinite', () => {
    for (const v of [
      [0, 0, 0],
      [0, NaN, 1],
      [1, 0, -Infinity],
    ])
      expectError(RangeError, fn, argument, (out) => args(out, v));
  });

  test('of the wrong kind', () => {
    for (const v of [null, 3, [1, 0], ['1', '0', '0'], {}]) expectError(TypeError, fn, argument, (out) => args(out, v));
  });
});

test.each([
  ['quatFromTo', 3, [X, Y]],
  ['mat3FromTo', 8, [X, Y]],
  ['mat4FromTo', 15, [X, Y]],
  ['quatLookAlong', 3, [X]],
  ['rotateTowards', 2, [X, Y, 1]],
  ['orthogonal', 2, [X]],
  ['transformNormal', 2, [X, compose({})]],
])('%s: a plain out grows; a short typed one, or no array, is refused', (fn, length, rest) => {
  expectError(RangeError, fn, 'out', (out) => [out, ...rest], new Float32Array(length).fill(7));
  const expected = [...core[fn](new Float64Array(length + 1), ...rest)];
  for (const out of [[], Array(length).fill(7)]) expect(core[fn](out, ...rest)).toEqual(expected);
  for (const out of [undefined, null, 'a string of some length', () => {}])
    expectError(TypeError, fn, 'out', () => [out, ...rest]);
});

test.each([
  [RangeError, 'axis', { axis: 'up' }],
  [RangeError, 'forward', { forward: '-y' }],
  [RangeError, 'forward', { axis: [1, 2, 3], forward: [0.1, 0.2, 0.3] }],
  [RangeError, 'blend', { blend: 1.5 }],
  [RangeError, 'maxTilt', { maxTilt: -1 }],
  [RangeError, 'twist', { twist: NaN }],
  [TypeError, 'twist', { twist: '1' }],
  [TypeError, 'options', Y],
])('quatLookAlong: %o for %s', (type, argument, options) => {
  expectError(type, 'quatLookAlong', argument, (out) => [out, X, options]);
});

test('the other arguments', () => {
  expectError(RangeError, 'quatFromTo', 'fallbackAxis', (out) => [out, X, Y, [NaN, 0, 0]]);
  expectError(RangeError, 'rotateTowards', 'maxAngle', (out) => [out, X, Y, -1]);
  expectError(RangeError, 'swingTwist', 'q', (out) => [out, [0, 0, 0, 0], [0, 0, 0, 0], Y]);
  expectError(RangeError, 'swingTwist', 'twist', (out) => [out, new Float32Array(1), [0, 0, 0, 1], Y]);
  const twist = [];
  expect([core.swingTwist([], twist, [0, 0, 0, 1], Y), twist].map(String)).toEqual(['0,0,0,1', '0,0,0,1']);
  expectError(RangeError, 'transformNormal', 'mat4', (out) => [out, X, compose({ scale: [1, 0, 1] })]);
  expectError(RangeError, 'transformNormal', 'mat4', (out) => [
    out,
    X,
    [1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0, 0, 0, 0, 1],
  ]);
  expectError(TypeError, 'transformNormal', 'mat4', (out) => [out, X, Array(9).fill(1)]);
});
