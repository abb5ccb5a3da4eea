import { Matrix, Quaternion, type Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { fastLookAlong, solveLookAlong } from '../../../src/align/look-along.js';
import type { AlignOptions } from '../../../src/align/options.js';
import { readXYZ, wrongKind } from '../../../src/arguments.js';
import { type Quat, quat } from '../../../src/math/quaternion.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { fastMatrix, solveMatrix } from '../../../src/rotation/arc-matrix.js';
import { fastArc } from '../../../src/rotation/fast-arc.js';
import { createQuatJob, solveQuat } from '../../../src/rotation/general-path.js';

const quatJobs = /* @__PURE__ */ new ScratchPool(createQuatJob);
const quats = /* @__PURE__ */ new ScratchPool(quat);

function isQuaternion(result: Quaternion): boolean {
  return result !== undefined && result !== null && result.toRotationMatrix !== undefined;
}

function writeResult(fn: string, q: Quat, result: Quaternion): Quaternion {
  if (typeof result?.toRotationMatrix !== 'function') wrongKind(fn, 'result', 'a Quaternion');
  return result.copyFromFloats(q[0], q[1], q[2], q[3]);
}

function slowFromTo(result: Quaternion, fn: string, from: Vector3, to: Vector3, fallbackAxis?: Vector3): Quaternion {
  const job = quatJobs.take();
  writeResult(fn, solveQuat(job, fn, readXYZ, from, to, fallbackAxis), result);
  quatJobs.release(job);
  return result;
}

function writeArcMatrix(result: Matrix, fn: string, from: Vector3, to: Vector3, fallbackAxis?: Vector3): Matrix {
  const m = result.asArray();
  if (fallbackAxis !== undefined || !fastMatrix(m, 16, from, to, false)) {
    solveMatrix(m, 16, fn, readXYZ, from, to, fallbackAxis);
  }
  result.markAsUpdated();
  return result;
}

function slowLookAlong(result: Quaternion, fn: string, normal: Vector3, options?: AlignOptions): Quaternion {
  const q = quats.take();
  writeResult(fn, solveLookAlong(q, fn, readXYZ, normal, options), result);
  quats.release(q);
  return result;
}

/**
 * The smallest rotation that turns `from` to point along `to`. Unlike `FromUnitVectorsToRef` it takes any length, and
 * is within 2e-15 rad of exact even for nearly antiparallel (opposite) directions. `fallbackAxis` chooses the axis of
 * the half turn between exactly antiparallel ones.
 *
 * @throws RangeError if either direction is zero or not finite.
 * @example
 * arrow.rotationQuaternion = quaternionFromTo(Vector3.Up(), velocity);
 */
export function quaternionFromTo(from: Vector3, to: Vector3, fallbackAxis?: Vector3): Quaternion {
  const fn = 'quaternionFromTo';
  const result = new Quaternion();
  if (fallbackAxis === undefined && fastArc(result, from, to)) return result;
  return slowFromTo(result, fn, from, to, fallbackAxis);
}

/** {@link quaternionFromTo}, written to `result`. */
export function quaternionFromToRef(
  from: Vector3,
  to: Vector3,
  result: Quaternion,
  fallbackAxis?: Vector3,
): Quaternion {
  const fn = 'quaternionFromToRef';
  if (fallbackAxis === undefined && isQuaternion(result) && fastArc(result, from, to)) return result;
  return slowFromTo(result, fn, from, to, fallbackAxis);
}

/**
 * The rotation of {@link quaternionFromTo} as a matrix. Its float32 elements are within 2e-7 of exact.
 *
 * @throws RangeError if either direction is zero or not finite.
 */
export function matrixFromTo(from: Vector3, to: Vector3, fallbackAxis?: Vector3): Matrix {
  return writeArcMatrix(new Matrix(), 'matrixFromTo', from, to, fallbackAxis);
}

/** {@link matrixFromTo}, written to `result`. */
export function matrixFromToRef(from: Vector3, to: Vector3, result: Matrix, fallbackAxis?: Vector3): Matrix {
  const fn = 'matrixFromToRef';
  if (typeof result?.markAsUpdated !== 'function') wrongKind(fn, 'result', 'a Matrix');
  return writeArcMatrix(result, fn, from, to, fallbackAxis);
}

/**
 * The orientation of a model that stands on a surface with this normal. It ignores parents; for a node in a scene
 * use {@link lookAlongNormal}.
 *
 * @throws RangeError if a direction is zero or not finite, or an option is out of range.
 */
export function quaternionLookAlong(normal: Vector3, options?: AlignOptions): Quaternion {
  const result = new Quaternion();
  if (fastLookAlong(result, normal, options)) return result;
  return slowLookAlong(result, 'quaternionLookAlong', normal, options);
}

/** {@link quaternionLookAlong}, written to `result`. */
export function quaternionLookAlongToRef(normal: Vector3, result: Quaternion, options?: AlignOptions): Quaternion {
  if (isQuaternion(result) && fastLookAlong(result, normal, options)) return result;
  return slowLookAlong(result, 'quaternionLookAlongToRef', normal, options);
}
