import { boundInstances, padBox } from '../math/box.js';
import { ScratchPool } from '../math/scratch-pool.js';
import type { NumberArray } from '../types.js';
import { alignScalar } from './align-scalar.js';
import { alignSimd } from './align-simd.js';
import { type AlignBatch, type AlignJob, createAlignJob, dropInputs, readAlignJob } from './job.js';
import { checkBatchOut, copyIfAliased, isFloat32, lengthenPlainArray } from './rows.js';
import { getKernel } from './simd.js';

const jobs = /* @__PURE__ */ new ScratchPool(createAlignJob);

/** Replaces each input array that shares memory with `out` by a copy. */
function copyAliasedInputs(out: NumberArray, job: AlignJob): void {
  job.positions = copyIfAliased(out, job.positions);
  job.normals = copyIfAliased(out, job.normals);
  job.scales = copyIfAliased(out, job.scales);
  job.twists &&= copyIfAliased(out, job.twists);
}

/**
 * Writes the matrices of a checked job, and returns the number of unusable rows.
 * If `bounded`, it also sets the job's `bounds` around all instances of its `model`.
 */
export function alignRows(out: NumberArray, job: AlignJob, bounded: boolean): number {
  copyAliasedInputs(out, job);
  lengthenPlainArray(out, 16 * job.rows);
  const float32 =
    isFloat32(job.positions) &&
    isFloat32(job.normals) &&
    (job.scaleWidth === 0 || isFloat32(job.scales)) &&
    (!job.twists || isFloat32(job.twists));
  const kernel = job.simd && float32 && isFloat32(out) ? getKernel() : null;
  const unusable = kernel
    ? alignSimd(kernel, out as Float32Array, job, bounded)
    : alignScalar(out, 0, job, 0, job.rows);
  if (bounded) {
    if (!kernel) boundInstances(job.bounds, job.model, out, job.rows);
    padBox(job.bounds);
  }
  return unusable;
}

/**
 * One column-major 4×4 instance matrix per row: scaled, stood along the row's normal, and moved to its position.
 *
 * When every array is a `Float32Array` the SIMD path runs, within 2e-6 rad of {@link quatLookAlong}. A row whose
 * normal is zero or not finite, or whose twist is not finite, gets the identity rotation. A call takes at most
 * 16,777,216 rows. A plain array as `out` grows to hold them.
 *
 * @returns The number of unusable rows.
 * @throws RangeError if the lengths do not fit, an option is out of range, or with `strict` a row is unusable.
 * @example
 * batchAlign(new Float32Array(16 * count), { positions, normals, scales: 0.1, maxTilt: 0.5 });
 */
export function batchAlign(out: NumberArray, batch: AlignBatch): number {
  const job = readAlignJob(jobs.take(), 'batchAlign', batch);
  checkBatchOut(out, 16 * job.rows, 'batchAlign');
  const unusable = alignRows(out, job, false);
  jobs.release(dropInputs(job));
  return unusable;
}
