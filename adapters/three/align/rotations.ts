import { type Matrix3, Matrix4, Quaternion, type Vector3Like } from 'three';
import { solveLookAlong } from '../../../src/align/look-along.js';
import type { AlignOptions } from '../../../src/align/options.js';
import { readXYZ, writeOut, wrongKind } from '../../../src/arguments.js';
import { quat } from '../../../src/math/quaternion.js';
import { Spare } from '../../../src/math/spare.js';
import { quickArc } from '../../../src/rotation/arc.js';
import { writeMat3 } from '../../../src/rotation/from-to.js';
import { createMatrixJob, createQuatJob, solveMatrix, solveQuat } from '../../../src/rotation/solve.js';

const quatJobs = /* @__PURE__ */ new Spare(createQuatJob);
const matrixJobs = /* @__PURE__ */ new Spare(createMatrixJob);
const quats = /* @__PURE__ */ new Spare(quat);

function solveInto(target: Quaternion, from: Vector3Like, to: Vector3Like, fallbackAxis?: Vector3Like): Quaternion {
  const job = quatJobs.take();
  target.fromArray(solveQuat(job, 'quaternionFromTo', readXYZ, from, to, fallbackAxis));
  quatJobs.keep(job);
  return target;
}

/**
 * The smallest rotation that turns `from` to point along `to`. Unlike `setFromUnitVectors` it takes any length, and is
 * within 2e-15 rad of exact next to opposite too. `fallbackAxis` chooses the half turn between exact opposites.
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
  if (fallbackAxis === undefined && quickArc(target, from, to)) return target;
  return solveInto(target, from, to, fallbackAxis);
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
  const size = target?.elements?.length;
  if (size !== 9 && size !== 16) wrongKind('matrixFromTo', 'target', 'a Matrix4 or a Matrix3');
  const job = matrixJobs.take();
  const m = solveMatrix(job, 'matrixFromTo', readXYZ, from, to, fallbackAxis);
  if (size === 9) writeMat3(target.elements, m);
  else writeOut(target.elements, m);
  matrixJobs.keep(job);
  return target;
}

/**
 * The orientation of a model that stands on a surface with this normal. It knows of no parent; for an object in a
 * scene use {@link lookAlongNormal}.
 *
 * @throws RangeError if a direction is zero or not finite, or an option is out of range.
 */
export function quaternionLookAlong(
  normal: Vector3Like,
  options?: AlignOptions,
  target: Quaternion = new Quaternion(),
): Quaternion {
  if (!target?.isQuaternion) wrongKind('quaternionLookAlong', 'target', 'a Quaternion');
  const q = quats.take();
  target.fromArray(solveLookAlong(q, 'quaternionLookAlong', readXYZ, normal, options));
  quats.keep(q);
  return target;
}
