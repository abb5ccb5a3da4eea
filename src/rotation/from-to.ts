import { checkOut, readTriple, writeQuat } from '../arguments.js';
import { ScratchPool } from '../math/scratch-pool.js';
import type { NumberArray } from '../types.js';
import { fastMatrix, solveMatrix } from './arc-matrix.js';
import { fastArrayArc } from './fast-arc.js';
import { createQuatJob, solveQuat } from './general-path.js';

const quatJobs = /* @__PURE__ */ new ScratchPool(createQuatJob);

/**
 * The smallest rotation that turns `from` to point along `to`, as a unit quaternion with `w ≥ 0`.
 *
 * Lengths do not matter. The result is within 2e-15 rad of exact, also for nearly antiparallel (opposite) directions.
 * For exactly antiparallel ones it is a half turn about the part of `fallbackAxis` that is perpendicular to `from`, or
 * about `orthogonal(from)` if there is none.
 *
 * @throws RangeError if either direction is zero or not finite, or `out` is a typed array that is too short.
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
  if (fallbackAxis === undefined && fastArrayArc(out, from, to)) return out;
  return solveInto(out, from, to, fallbackAxis);
}

function solveInto<T extends NumberArray>(
  out: T,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  fallbackAxis?: ArrayLike<number>,
): T {
  const job = quatJobs.take();
  writeQuat(out, solveQuat(job, 'quatFromTo', readTriple, from, to, fallbackAxis));
  quatJobs.release(job);
  return out;
}

/**
 * The rotation of {@link quatFromTo} as a column-major 3×3 matrix. Its elements are within 5e-15 of exact.
 * They are packed as 9 numbers; for a layout padded to 12, as in wgpu-matrix, convert from {@link mat4FromTo}.
 *
 * @throws RangeError if either direction is zero or not finite, or `out` is a typed array that is too short.
 */
export function mat3FromTo<T extends NumberArray>(
  out: T,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  fallbackAxis?: ArrayLike<number>,
): T {
  checkOut(out, 9, 'mat3FromTo');
  if (fallbackAxis !== undefined || !fastMatrix(out, 9, from, to, true)) {
    solveMatrix(out, 9, 'mat3FromTo', readTriple, from, to, fallbackAxis);
  }
  return out;
}

/**
 * The rotation of {@link quatFromTo} as a column-major 4×4 matrix with no translation.
 *
 * @throws RangeError if either direction is zero or not finite, or `out` is a typed array that is too short.
 */
export function mat4FromTo<T extends NumberArray>(
  out: T,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  fallbackAxis?: ArrayLike<number>,
): T {
  checkOut(out, 16, 'mat4FromTo');
  if (fallbackAxis !== undefined || !fastMatrix(out, 16, from, to, true)) {
    solveMatrix(out, 16, 'mat4FromTo', readTriple, from, to, fallbackAxis);
  }
  return out;
}
