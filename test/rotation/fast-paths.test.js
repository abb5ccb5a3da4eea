/** The calls that go from the user's numbers straight to the user's result, in the core and in both engines. */
import * as B from '@babylonjs/core/Maths/math.vector.js';
import { mat3 } from 'gl-matrix';
import * as core from 'shortest-arc';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { describe, expect, test } from 'vitest';
import { AXES, largestGap, times, X, Y, Z } from '../support/geometry.js';
import { arcError, trueFrame, trueMatrix } from '../support/oracle.js';
import { draw, families, near } from '../support/pairs.js';
import { seeded } from '../support/random.js';

const widened = (m) => [...m.slice(0, 3), 0, ...m.slice(3, 6), 0, ...m.slice(6), 0, 0, 0, 0, 1];
const stale = (length) => Array(length).fill(7);

/** Each call gets a result that is full of other numbers, and returns an array. */
const APIS = {
  core: {
    vec: (v) => [...v],
    keys: [0, 1, 2],
    look: (normal, options) => core.quatLookAlong(stale(4), normal, options),
    matrix: (from, to, fallback) => core.mat4FromTo(stale(16), from, to, fallback),
    bound: 5e-15,
  },
  three: {
    vec: (v) => new T.Vector3(...v),
    keys: ['x', 'y', 'z'],
    look: (normal, options) => three.quaternionLookAlong(normal, options, new T.Quaternion(...stale(4))).toArray(),
    matrix: (from, to, fallback) => three.matrixFromTo(from, to, new T.Matrix4(...stale(16)), fallback).elements,
    bound: 5e-15,
  },
  Babylon: {
    vec: (v) => new B.Vector3(...v),
    keys: ['x', 'y', 'z'],
    look: (normal, options) =>
      babylon.quaternionLookAlongToRef(normal, new B.Quaternion(...stale(4)), options).asArray(),
    matrix: (from, to, fallback) => [...babylon.matrixFromToRef(from, to, B.Matrix.FromArray(stale(16)), fallback).m],
    bound: 2e-7,
  },
};

const sign = (random) => random.pick([1, -1]);
const anyNormal = (random) =>
  random.pick([
    random.direction(),
    random.pick(Object.values(AXES)),
    near(random, times(Y, sign(random)), 10 ** random.between(-17, 0)),
    [10 ** random.between(-300, 0), -1, 0],
  ]);
const headedAt = (angle) => (random) => {
  const normal = anyNormal(random);
  return [normal, near(random, times(normal, sign(random) / Math.hypot(...normal)), angle(random))];
};
const wide = headedAt((random) => random.between(0.1, Math.PI / 2));
const headings = {
  'well across the normal': wide,
  'at the edge of the cheap formula': headedAt((random) => random.between(0.12, 0.14)),
  'next to the normal': headedAt((random) => 10 ** random.between(-5.9, -1)),
  'of any length': (random) =>
    wide(random).map((v) => times(v, 10 ** random.pick([random.between(-12, 12), random.between(-300, 300)]))),
};

describe.each(Object.entries(APIS))('%s', (_, { vec, keys, look, matrix, bound }) => {
  test('a matrix is the true one next to opposite, and a fallback that is not needed changes no bit', () => {
    const edge = (random) => {
      const from = random.direction();
      return [times(from, random.between(0.1, 10)), near(random, times(from, -1), random.between(0.09, 0.21))];
    };
    for (const [from, to] of [...draw(edge, 300), ...draw(families.uniform, 50)]) {
      const m = matrix(vec(from), vec(to));
      expect(largestGap(m, widened(trueMatrix(from, to)))).toBeLessThan(bound);
      expect(matrix(vec(from), vec(to), vec(Z))).toEqual(m);
    }
    expect(largestGap(matrix(vec(X), vec(Y)), widened([0, 1, 0, -1, 0, 0, 0, 0, 1]))).toBe(0);
    expect(() => matrix(vec(X), vec(Y), vec([NaN, 0, 0]))).toThrow(/: fallbackAxis /);
  });

  test('with no options, looking along a normal is the true arc from +Y', () => {
    const normals = [...Object.values(families).flatMap((family) => draw(family, 10).flat()), ...draw(anyNormal, 100)];
    for (const normal of normals) expect(arcError(look(vec(normal)), Y, normal), `${normal}`).toBeLessThan(2e-15);
  });

  test.each(Object.keys(headings))('a heading gives the true frame: %s', (name) => {
    for (const [normal, heading] of draw(headings[name], 150)) {
      const label = `normal ${normal}, heading ${heading}`;
      const q = look(vec(normal), { heading: vec(heading) });
      expect(largestGap(mat3.fromQuat([], q), trueFrame(normal, heading)), label).toBeLessThan(5e-15);
      expect(Math.abs(Math.hypot(...q) - 1), label).toBeLessThan(1e-15);
      // One more option takes the long way, which must give q and not −q.
      expect(largestGap(q, look(vec(normal), { heading, twist: 0 })), label).toBeLessThan(5e-15);
      expect(look(vec(normal), { heading }), label).toEqual(q);
    }
  });

  test('headings at exact quarter turns give the same sign either way', () => {
    for (const normal of [Y, [2, -1, 2], [2, 1, 2]]) {
      for (const heading of [...Object.values(AXES), [-1, 1, 0], [-1, 2, 2], [0, 1, 2], [0, 1, 1]]) {
        expect(largestGap(look(vec(normal), { heading }), look(vec(normal), { heading, twist: 0 }))).toBeLessThan(
          5e-15,
        );
      }
    }
  });

  test.each([{ axis: '+x' }, { forward: '+x' }, { twist: 1 }, { blend: 0.5 }, { maxTilt: 0.1 }])(
    '%j is not overlooked beside a heading',
    (option) => {
      const [normal, heading] = [vec([1, 2, 3]), [3, 0, 1]];
      expect(largestGap(look(normal, { heading, ...option }), look(normal, { heading }))).toBeGreaterThan(0.1);
    },
  );

  test('bad arguments beside a good heading are still refused', () => {
    const heading = [3, 0, 1];
    expect(() => look(vec(Y), { heading, up: [0, 0, 0] })).toThrow(/: up /);
    for (const options of [null, { heading, x: 1 }, Object.assign([], { heading })]) {
      expect(() => look(vec(Y), options)).toThrow(/: options /);
    }
    for (const normal of [undefined, null, 3, '123', { 0: '1', 1: 1, 2: 1, x: '1', y: 1, z: 1 }, vec([0, NaN, 1])]) {
      expect(() => look(normal, { heading })).toThrow(/: normal /);
      expect(() => look(normal)).toThrow(/: normal /);
      expect(() => matrix(normal, vec(Y))).toThrow(/: from /);
    }
  });

  test('a getter may call again', () => {
    const [a, b, c, d] = draw((random) => random.direction(), 4);
    const calls = [(u, v) => matrix(u, v), (u) => look(u), (u, v) => look(u, { heading: v })];
    for (const call of calls) {
      const expected = call(vec(c), vec(d));
      const interrupting = (v) =>
        Object.defineProperty(vec(v), keys[1], {
          get() {
            expect(call(vec(c), vec(d))).toEqual(expected);
            return v[1];
          },
        });
      expect(call(interrupting(a), interrupting(b))).toEqual(call(vec(a), vec(b)));
    }
  });
});

test('the oracle knows a frame', () => {
  expect(trueFrame([0, 0, 2], [3, 0, 4])).toEqual([0, 1, 0, 0, 0, 1, 1, 0, 0]);
});

test.each([Array, Float64Array])('out may be any input: %o', (Type) => {
  const random = seeded(4);
  const [a, b] = [random.direction(), random.direction()];
  const padded = (v, length) => Type.from([...v, ...stale(length - 3)]);
  for (const [length, call] of [
    [9, core.mat3FromTo],
    [16, core.mat4FromTo],
    [4, (out, normal) => core.quatLookAlong(out, normal)],
    [4, (out, normal, heading) => core.quatLookAlong(out, normal, { heading })],
  ]) {
    const [first, second] = [padded(a, length), padded(b, length)];
    const expected = call([], a, b);
    expect([...call(first, first, b)]).toEqual(expected);
    expect([...call(second, a, second)]).toEqual(expected);
  }
});
