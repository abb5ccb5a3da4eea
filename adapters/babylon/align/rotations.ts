import { Matrix, Quaternion, type Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { solveLookAlong } from '../../../src/align/look-along.js';
import type { AlignOptions } from '../../../src/align/options.js';
import { readXYZ, wrongKind } from '../../../src/arguments.js';
import { type Quat, quat } from '../../../src/math/quaternion.js';
import { quickArc } from '../../../src/rotation/arc.js';
import { solveMatrix, solveQuat } from '../../../src/rotation/solve.js';

const solved = quat();

function toResult(fn: string, q: Quat, result: Quaternion): Quaternion {
  if (typeof result?.toRotationMatrix !== 'function') wrongKind(fn, 'result', 'a Quaternion');
  return result.copyFromFloats(q[0], q[1], q[2], q[3]);
}

/**
 * The smallest rotation that turns `from` to point along `to`. Unlike `FromUnitVectorsToRef` it takes any length, and
 * is within 2e-15 rad of exact next to opposite too. `fallbackAxis` chooses the half turn between exact opposites.
 *
 * @throws RangeError if either direction is zero or not finite.
 * @example
 * arrow.rotationQuaternion = quaternionFromTo(Vector3.Up(), velocity);
 */
export function quaternionFromTo(from: Vector3, to: Vector3, fallbackAxis?: Vector3): Quaternion {
  const fn = 'quaternionFromTo';
  const result = new Quaternion();
  if (fallbackAxis === undefined && quickArc(result, from, to)) return result;
  return toResult(fn, solveQuat(fn, readXYZ, from, to, fallbackAxis), result);
}

/** {@link quaternionFromTo}, written to `result`. */
export function quaternionFromToRef(
  from: Vector3,
  to: Vector3,
  result: Quaternion,
  fallbackAxis?: Vector3,
): Quaternion {
  const fn = 'quaternionFromToRef';
  const isQuaternion = result !== undefined && result !== null && result.toRotationMatrix !== undefined;
  if (fallbackAxis === undefined && isQuaternion && quickArc(result, from, to)) return result;
  return toResult(fn, solveQuat(fn, readXYZ, from, to, fallbackAxis), result);
}

/**
 * The rotation of {@link quaternionFromTo} as a matrix. Its float32 elements are within 2e-7 of exact.
 *
 * @throws RangeError if either direction is zero or not finite.
 */
export function matrixFromTo(from: Vector3, to: Vector3, fallbackAxis?: Vector3): Matrix {
  return Matrix.FromArray(solveMatrix('matrixFromTo', readXYZ, from, to, fallbackAxis));
}

/** {@link matrixFromTo}, written to `result`. */
export function matrixFromToRef(from: Vector3, to: Vector3, result: Matrix, fallbackAxis?: Vector3): Matrix {
  const fn = 'matrixFromToRef';
  if (typeof result?.markAsUpdated !== 'function') wrongKind(fn, 'result', 'a Matrix');
  return Matrix.FromArrayToRef(solveMatrix(fn, readXYZ, from, to, fallbackAxis), 0, result);
}

/**
 * The orientation of a model that stands on a surface with this normal. It knows of no parent; for a node in a scene
 * use {@link lookAlongNormal}.
 *
 * @throws RangeError if a direction is zero or not finite, or an option is out of range.
 */
export function quaternionLookAlong(normal: Vector3, options?: AlignOptions): Quaternion {
  const fn = 'quaternionLookAlong';
  return toResult(fn, solveLookAlong(solved, fn, readXYZ, normal, options), new Quaternion());
}

/** {@link quaternionLookAlong}, written to `result`. */
export function quaternionLookAlongToRef(normal: Vector3, result: Quaternion, options?: AlignOptions): Quaternion {
  const fn = 'quaternionLookAlongToRef';
  return toResult(fn, solveLookAlong(solved, fn, readXYZ, normal, options), result);
}
