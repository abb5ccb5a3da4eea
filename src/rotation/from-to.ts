import { checkOut, readArray, writeOut } from '../arguments.js';
import type { Mat } from '../math/matrix.js';
import type { NumberArray } from '../types.js';
import { solveMatrix, solveQuat } from './solve.js';

/**
 * The smallest rotation that turns `from` to point along `to`, as a unit quaternion with `w ≥ 0`.
 *
 * Lengths do not matter. The result is within 2e-15 rad of exact, also next to opposite. For exact opposites the half
 * turn's axis is the part of `fallbackAxis` perpendicular to `from`, or `orthogonal(from)` if there is none.
 *
 * @throws RangeError if either direction is zero or not finite, or `out` is too short.
 * @example
 * quatFromTo([0, 0, 0, 1], [0, 1, 0], [0, -1, 0]); // a half turn
 */
export function quatFromTo<T extends NumberArray>(
  out: T,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  fallbackAxis?: ArrayLike<number>,
): T {
  checkOut(out, 4, 'quatFromTo');
  return writeOut(out, solveQuat('quatFromTo', readArray, from, to, fallbackAxis));
}

export function writeMat3<T extends NumberArray>(out: T, m: Mat): T {
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) out[3 * i + j] = m[4 * i + j];
  return out;
}

/**
 * The rotation of {@link quatFromTo} as a column-major 3×3 matrix. Its elements are within 5e-15 of exact.
 *
 * @throws RangeError if either direction is zero or not finite, or `out` is too short.
 */
export function mat3FromTo<T extends NumberArray>(
  out: T,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  fallbackAxis?: ArrayLike<number>,
): T {
  checkOut(out, 9, 'mat3FromTo');
  return writeMat3(out, solveMatrix('mat3FromTo', readArray, from, to, fallbackAxis));
}

/**
 * The rotation of {@link quatFromTo} as a column-major 4×4 matrix with no translation.
 *
 * @throws RangeError if either direction is zero or not finite, or `out` is too short.
 */
export function mat4FromTo<T extends NumberArray>(
  out: T,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  fallbackAxis?: ArrayLike<number>,
): T {
  checkOut(out, 16, 'mat4FromTo');
  return writeOut(out, solveMatrix('mat4FromTo', readArray, from, to, fallbackAxis));
}
