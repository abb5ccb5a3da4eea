import * as B from '@babylonjs/core/Maths/math.vector.js';
import { quatFromTo, quatLookAlong } from 'shortest-arc';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import * as T from 'three';
import { expect, test } from 'vitest';
import { angle, largestGap, X, Y } from '../support/geometry.js';
import { trueMatrix } from '../support/oracle.js';
import { draw, families } from '../support/pairs.js';

const t = (v) => new T.Vector3(...v);
const b = (v) => new B.Vector3(...v);
const upper = (m) => [0, 1, 2, 4, 5, 6, 8, 9, 10].map((i) => m[i]);

test.each(Object.keys(families))('both adapters give the rotation of the core: %s', (name) => {
  for (const [from, to] of draw(families[name], 100)) {
    const q = quatFromTo([0, 0, 0, 0], from, to, X);
    expect(three.quaternionFromTo(t(from), t(to), undefined, t(X)).toArray()).toEqual(q);
    expect(babylon.quaternionFromTo(b(from), b(to), b(X)).asArray()).toEqual(q);
    expect(babylon.quaternionFromToRef(b(from), b(to), new B.Quaternion(), b(X)).asArray()).toEqual(q);
    const plain = quatFromTo([0, 0, 0, 0], from, to);
    expect(three.quaternionFromTo(t(from), t(to)).toArray()).toEqual(plain);
    expect(babylon.quaternionFromToRef(b(from), b(to), new B.Quaternion()).asArray()).toEqual(plain);
    const m = trueMatrix(from, to);
    expect(largestGap(upper(three.matrixFromTo(t(from), t(to)).elements), m)).toBeLessThan(5e-15);
    expect(largestGap(three.matrixFromTo(t(from), t(to), new T.Matrix3()).elements, m)).toBeLessThan(5e-15);
    expect(largestGap(upper(babylon.matrixFromTo(b(from), b(to)).m), m)).toBeLessThan(2e-7);
    const look = quatLookAlong([0, 0, 0, 0], to, { heading: from, twist: 1 });
    expect(three.quaternionLookAlong(t(to), { heading: t(from), twist: 1 }).toArray()).toEqual(look);
    expect(babylon.quaternionLookAlong(b(to), { heading: b(from), twist: 1 }).asArray()).toEqual(look);
  }
});

test('applied by the engines, the results land on `to`', () => {
  const [from, to] = [
    [1, 2, 3],
    [-3, 0.5, 1],
  ];
  expect(
    angle(
      t(from)
        .applyMatrix4(three.matrixFromTo(t(from), t(to)))
        .toArray(),
      to,
    ),
  ).toBeLessThan(1e-15);
  const result = B.Matrix.Identity();
  expect(babylon.matrixFromToRef(b(from), b(to), result)).toBe(result);
  expect(result.isIdentity()).toBe(false);
  expect(angle(B.Vector3.TransformNormal(b(from), result).asArray(), to)).toBeLessThan(2e-7);
  const q = babylon.quaternionLookAlongToRef(b(to), new B.Quaternion());
  expect(angle(b(Y).applyRotationQuaternion(q).asArray(), to)).toBeLessThan(1e-15);
});

test('a three.js object sees a write to its quaternion', () => {
  const object = new T.Object3D();
  expect(three.quaternionFromTo(t(Y), t(X), object.quaternion)).toBe(object.quaternion);
  expect(object.rotation.z).toBeCloseTo(-Math.PI / 2, 12);
});

test('errors name the call and the argument, and write nothing', () => {
  const target = new T.Quaternion(1, 2, 3, 4);
  expect(() => three.quaternionFromTo(t(X), t([0, 0, 0]), target)).toThrow(/^quaternionFromTo: to /);
  expect(() => three.quaternionFromTo(X, t(Y), target)).toThrow(TypeError);
  expect(() => three.quaternionFromTo(t(X), t(Y), t(X))).toThrow(/target must be a Quaternion/);
  expect(() => three.matrixFromTo(t(X), t(Y), target)).toThrow(/target/);
  expect(() => three.quaternionLookAlong(t(X), target)).toThrow(/options/);
  expect(target.toArray()).toEqual([1, 2, 3, 4]);
  const result = new B.Quaternion(1, 2, 3, 4);
  expect(() => babylon.quaternionFromToRef(b([NaN, 0, 0]), b(X), result)).toThrow(/^quaternionFromToRef: from /);
  expect(() => babylon.quaternionFromToRef(b(X), b(Y), b(X))).toThrow(/result must be a Quaternion/);
  expect(() => babylon.matrixFromToRef(b(X), b(Y), result)).toThrow(/result must be a Matrix/);
  expect(result.asArray()).toEqual([1, 2, 3, 4]);
});
