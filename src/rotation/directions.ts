import { checkDirection, checkNumber, checkOut, LIMIT, readArray, writeOut } from '../arguments.js';
import { invertOrThrow, mat4, transformTransposed } from '../math/matrix.js';
import { dot, normalize, type Vec, vec3 } from '../math/vector.js';
import type { NumberArray } from '../types.js';
import { approach, type Step } from './approach.js';
import { readFallback } from './solve.js';
import { createTurn, defaultAxis, measure } from './turn.js';

const turn = createTurn();
const first = vec3();
const second = vec3();
const result = vec3();
const matrix = mat4();
const step: Step = { blend: 1, maxTilt: 0 };

function read(out: Vec, v: ArrayLike<number>, fn: string, name: string): Vec {
  readArray(out, v, fn, name);
  checkDirection(out, fn, name);
  return out;
}

/**
 * The angle between two directions, from 0 to π. It keeps its digits next to 0 and π, where `acos` loses half.
 *
 * @throws RangeError if either direction is zero or not finite.
 */
export function angleBetween(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const { sin, cos } = measure(turn, read(first, a, 'angleBetween', 'a'), read(second, b, 'angleBetween', 'b'));
  return Math.atan2(sin, cos);
}

/**
 * A unit vector perpendicular to `v`: along (−y, x, 0) if |x| > |z|, else along (0, −z, y).
 * It is the default axis of a half turn from `v`.
 *
 * @throws RangeError if `v` is zero or not finite.
 */
export function orthogonal<T extends NumberArray>(out: T, v: ArrayLike<number>): T {
  checkOut(out, 3, 'orthogonal');
  defaultAxis(result, read(first, v, 'orthogonal', 'v'));
  return writeOut(out, result);
}

/**
 * `from` turned along the shortest arc towards `to`, by at most `maxAngle` radians, with its length kept.
 *
 * @throws RangeError if either direction is zero or not finite, or `maxAngle` is negative or NaN.
 * @example
 * rotateTowards(aim, aim, toTarget, turnRate * dt);
 */
export function rotateTowards<T extends NumberArray>(
  out: T,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  maxAngle: number,
  fallbackAxis?: ArrayLike<number>,
): T {
  const fn = 'rotateTowards';
  checkOut(out, 3, fn);
  read(first, from, fn, 'from');
  read(second, to, fn, 'to');
  checkNumber(maxAngle, LIMIT, fn, 'maxAngle');
  const fallback = readFallback(fn, readArray, fallbackAxis);
  if (maxAngle === 0) return writeOut(out, first);
  step.maxTilt = maxAngle;
  if (!approach(result, first, second, step, fallback)) normalize(result, second);
  // The length is applied as two factors, since it may itself be out of range.
  const largest = Math.max(Math.abs(first[0]), Math.abs(first[1]), Math.abs(first[2]));
  for (let i = 0; i < 3; i++) first[i] /= largest;
  const rest = Math.sqrt(dot(first, first));
  for (let i = 0; i < 3; i++) out[i] = result[i] * rest * largest;
  return out;
}

/**
 * The unit normal of a surface after the column-major 4×4 transform `mat4`, by the inverse transpose of its upper 3×3.
 * It stays on the same side of the surface under a mirror.
 *
 * @throws RangeError if `normal` is zero or not finite, or `mat4` is singular.
 */
export function transformNormal<T extends NumberArray>(out: T, normal: ArrayLike<number>, mat4: ArrayLike<number>): T {
  const fn = 'transformNormal';
  checkOut(out, 3, fn);
  normalize(result, read(first, normal, fn, 'normal'));
  readArray(matrix, mat4, fn, 'mat4');
  invertOrThrow(matrix, matrix, fn, 'mat4');
  transformTransposed(result, matrix, result);
  normalize(result, result);
  return writeOut(out, result);
}
