import { type Matrix3, Matrix4, Quaternion, type Vector3Like } from 'three';
import { fastLookAlong, solveLookAlong } from '../../../src/align/look-along.js';
import type { AlignOptions } from '../../../src/align/options.js';
import { readXYZ, wrongKind } from '../../../src/arguments.js';
import { quat } from '../../../src/math/quaternion.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { fastMatrix, solveMatrix } from '../../../src/rotation/arc-matrix.js';
import { fastArc } from '../../../src/rotation/fast-arc.js';
import { createQuatJob, solveQuat } from '../../../src/rotation/general-path.js';

const quatJobs = /* @__PURE__ */ new ScratchPool(createQuatJob);
const quats = /* @__PURE__ */ new ScratchPool(quat);

function slowFromTo(target: Quaternion, from: Vector3Like, to: Vector3Like, fallbackAxis?: Vector3Like): Quaternion {
  const job = quatJobs.take();
  target.fromArray(solveQuat(job, 'quaternionFromTo', readXYZ, from, to, fallbackAxis));
  quatJobs.release(job);
  return target;
}

function slowLookAlong(target: Quaternion, normal: Vector3Like, options?: AlignOptions): Quaternion {
  const q = quats.take();
  target.fromArray(solveLookAlong(q, 'quaternionLookAlong', readXYZ, normal, options));
  quats.release(q);
  return target;
}

/**
 * The smallest rotation that turns `from` to point along `to`. Unlike `setFromUnitVectors` it takes any length, and is
 * within 2e-15 rad of exact even for nearly antiparallel (opposite) directions. `fallbackAxis` chooses the axis of
 * the half turn between exactly antiparallel ones.
 *
 * @throws RangeError if either direction is zero or not finite.
 * @example
 * quaternionFromTo(Object3D.DEFAULT_UP, velocity, arrow.quaternion);
 */
export function quaternionFromTo(
  from: Vector3Like,
  to: Vector3Like,
  target: Quaternion = new Quaternion(),
  fallbackAxis?: Vector3Like,
): Quaternion {
  if (target === null || target.isQuaternion !== true) wrongKind('quaternionFromTo', 'target', 'a Quaternion');
  if (fallbackAxis === undefined && fastArc(target, from, to)) return target;
  return slowFromTo(target, from, to, fallbackAxis);
}

/**
 * The rotation of {@link quaternionFromTo} as a `Matrix4`, or in a `Matrix3` given as `target`.
 *
 * @throws RangeError if either direction is zero or not finite.
 */
export function matrixFromTo<T extends Matrix3 | Matrix4 = Matrix4>(
  from: Vector3Like,
  to: Vector3Like,
  target: T = new Matrix4() as T,
  fallbackAxis?: Vector3Like,
): T {
  const elements = target?.elements;
  const length = elements?.length;
  if (length !== 9 && length !== 16) wrongKind('matrixFromTo', 'target', 'a Matrix4 or a Matrix3');
  if (fallbackAxis !== undefined || !fastMatrix(elements, length, from, to, false)) {
    solveMatrix(elements, length, 'matrixFromTo', readXYZ, from, to, fallbackAxis);
  }
  return target;
}

/**
 * The orientation of a model that stands on a surface with this normal. It ignores parents; for an object in a
 * scene use {@link lookAlongNormal}.
 *
 * @throws RangeError if a direction is zero or not finite, or an option is out of range.
 */
export function quaternionLookAlong(
  normal: Vector3Like,
  options?: AlignOptions,
  target: Quaternion = new Quaternion(),
): Quaternion {
  if (target === null || target.isQuaternion !== true) wrongKind('quaternionLookAlong', 'target', 'a Quaternion');
  if (fastLookAlong(target, normal, options)) return target;
  return slowLookAlong(target, normal, options);
}
