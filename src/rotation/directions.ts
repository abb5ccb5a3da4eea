import { checkDirection, checkNumber, checkOut, LIMIT, readArray, readTriple, writeOut } from '../arguments.js';
import { invertOrThrow, mat4, transformTransposed } from '../math/matrix.js';
import { Spare } from '../math/scratch-pool.js';
import { dot, normalize, type Vec, vec3 } from '../math/vector.js';
import type { NumberArray } from '../types.js';
import { approach, type Step } from './approach.js';
import { createTurn, defaultAxis, measure } from './axis-angle.js';
import { readFallback } from './general-path.js';

const turn = createTurn();
const step: Step = { blend: 1, maxTilt: 0 };
const spare = /* @__PURE__ */ new Spare(() => ({ first: vec3(), second: vec3(), third: vec3(), matrix: mat4() }));

function read(out: Vec, v: ArrayLike<number>, fn: string, name: string): Vec {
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
  const work = spare.take();
  const { sin, cos } = measure(turn, read(work.first, a, fn, 'a'), read(work.second, b, fn, 'b'));
  spare.keep(work);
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
  const work = spare.take();
  defaultAxis(work.first, read(work.first, v, 'orthogonal', 'v'));
  writeOut(out, work.first);
  spare.keep(work);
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
  const work = spare.take();
  const start = read(work.first, from, fn, 'from');
  const end = read(work.second, to, fn, 'to');
  checkNumber(maxAngle, LIMIT, fn, 'maxAngle');
  const fallback = readFallback(work.third, fn, readTriple, fallbackAxis);
  if (maxAngle === 0) writeOut(out, start);
  else {
    step.maxTilt = maxAngle;
    if (!approach(end, start, end, step, fallback)) normalize(end, end);
    // The length of `from` is applied as two factors, since their product may overflow or underflow.
    const largest = Math.max(Math.abs(start[0]), Math.abs(start[1]), Math.abs(start[2]));
    for (let i = 0; i < 3; i++) start[i] /= largest;
    const rest = Math.sqrt(dot(start, start));
    for (let i = 0; i < 3; i++) out[i] = end[i] * rest * largest;
  }
  spare.keep(work);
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
  const work = spare.take();
  const { first: result, matrix } = work;
  normalize(result, read(result, normal, fn, 'normal'));
  readArray(matrix, mat4, fn, 'mat4');
  invertOrThrow(matrix, matrix, fn, 'mat4');
  transformTransposed(result, matrix, result);
  normalize(result, result);
  writeOut(out, result);
  spare.keep(work);
  return out;
}
