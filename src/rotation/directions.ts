import { checkDirection, checkNumber, checkOut, NON_NEGATIVE, readArray, readTriple, writeOut } from '../arguments.js';
import { invertOrThrow, mat4, transformTransposed } from '../math/matrix.js';
import { ScratchPool } from '../math/scratch-pool.js';
import { dot, normalize, type Vec, vec3 } from '../math/vector.js';
import type { NumberArray } from '../types.js';
import { approach, type TurnLimits } from './approach.js';
import { createAxisAngle, defaultAxis, measureAngle } from './axis-angle.js';
import { readFallback } from './general-path.js';

const axisAngle = createAxisAngle();
const limits: TurnLimits = { blend: 1, maxTilt: 0 };
const scratchPool = /* @__PURE__ */ new ScratchPool(() => ({
  first: vec3(),
  second: vec3(),
  third: vec3(),
  matrix: mat4(),
}));

function readChecked(out: Vec, v: ArrayLike<number>, fn: string, name: string): Vec {
  readTriple(out, v, fn, name);
  checkDirection(out, fn, name);
  return out;
}

/**
 * The angle between two directions, from 0 to π. It stays accurate near 0 and π, where `acos` loses half the digits.
 *
 * @throws RangeError if either direction is zero or not finite.
 */
export function angleBetween(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const fn = 'angleBetween';
  const scratch = scratchPool.take();
  const { sin, cos } = measureAngle(
    axisAngle,
    readChecked(scratch.first, a, fn, 'a'),
    readChecked(scratch.second, b, fn, 'b'),
  );
  scratchPool.release(scratch);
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
  const scratch = scratchPool.take();
  defaultAxis(scratch.first, readChecked(scratch.first, v, 'orthogonal', 'v'));
  writeOut(out, scratch.first);
  scratchPool.release(scratch);
  return out;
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
  const scratch = scratchPool.take();
  const start = readChecked(scratch.first, from, fn, 'from');
  const end = readChecked(scratch.second, to, fn, 'to');
  checkNumber(maxAngle, NON_NEGATIVE, fn, 'maxAngle');
  const fallback = readFallback(scratch.third, fn, readTriple, fallbackAxis);
  if (maxAngle === 0) writeOut(out, start);
  else {
    limits.maxTilt = maxAngle;
    if (!approach(end, start, end, limits, fallback)) normalize(end, end);
    // The length of `from` is applied as two factors, since their product may overflow or underflow.
    const largest = Math.max(Math.abs(start[0]), Math.abs(start[1]), Math.abs(start[2]));
    for (let i = 0; i < 3; i++) start[i] /= largest;
    const rest = Math.sqrt(dot(start, start));
    for (let i = 0; i < 3; i++) out[i] = end[i] * rest * largest;
  }
  scratchPool.release(scratch);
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
  const scratch = scratchPool.take();
  const { first: result, matrix } = scratch;
  normalize(result, readChecked(result, normal, fn, 'normal'));
  readArray(matrix, mat4, fn, 'mat4');
  invertOrThrow(matrix, matrix, fn, 'mat4');
  transformTransposed(result, matrix, result);
  normalize(result, result);
  writeOut(out, result);
  scratchPool.release(scratch);
  return out;
}
