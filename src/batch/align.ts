import { Spare } from '../math/spare.js';
import type { NumberArray } from '../types.js';
import { alignScalar } from './align-scalar.js';
import { alignSimd } from './align-simd.js';
import { type Box, boundInstances, padBox } from './bounds.js';
import { type AlignBatch, createJob, type Job, readJob } from './job.js';
import { apartFrom, checkBatchOut, isFloat32 } from './rows.js';
import { getKernel } from './simd.js';

const jobs = /* @__PURE__ */ new Spare(createJob);

/** `batch`, with copies of the arrays that share memory with `out`. */
function batchApartFrom(out: NumberArray, batch: AlignBatch): AlignBatch {
  const positions = apartFrom(out, batch.positions);
  const normals = apartFrom(out, batch.normals);
  const scales = typeof batch.scales === 'object' ? apartFrom(out, batch.scales) : batch.scales;
  const twists = batch.twists && apartFrom(out, batch.twists);
  const same = positions === batch.positions && normals === batch.normals && scales === batch.scales;
  return same && twists === batch.twists ? batch : { positions, normals, scales, twists };
}

/**
 * Writes the matrices of a checked job, and returns the number of unusable rows.
 * Given the box of the `model`, it also sets `bounds` around all its instances.
 */
export function alignRows(out: NumberArray, job: Job, given: AlignBatch, model?: Box, bounds?: Box): number {
  const batch = batchApartFrom(out, given);
  const float32 =
    isFloat32(batch.positions) &&
    isFloat32(batch.normals) &&
    (job.scaleWidth === 0 || isFloat32(batch.scales)) &&
    (!batch.twists || isFloat32(batch.twists));
  const kernel = job.simd && float32 && isFloat32(out) ? getKernel() : null;
  const unusable = kernel
    ? alignSimd(kernel, out as Float32Array, job, batch, model, bounds)
    : alignScalar(out, 0, job, batch, 0, job.rows);
  if (model && bounds) {
    if (!kernel) boundInstances(bounds, model, out, job.rows);
    padBox(bounds);
  }
  return unusable;
}

/**
 * One column-major 4×4 instance matrix per row: scaled, stood along the row's normal, and moved to its position.
 *
 * When every array is a `Float32Array` the SIMD path runs, within 2e-6 rad of {@link quatLookAlong}. A row whose
 * normal is zero or not finite, or whose twist is not finite, gets the identity rotation. A call takes at most
 * 16,777,216 rows.
 *
 * @returns The number of unusable rows.
 * @throws RangeError if the lengths do not fit, an option is out of range, or with `strict` a row is unusable.
 * @example
 * batchAlign(new Float32Array(16 * count), { positions, normals, scales: 0.1, maxTilt: 0.5 });
 */
export function batchAlign(out: NumberArray, batch: AlignBatch): number {
  const job = readJob(jobs.take(), 'batchAlign', batch);
  checkBatchOut(out, 16 * job.rows, 'batchAlign');
  const unusable = alignRows(out, job, batch);
  jobs.keep(job);
  return unusable;
}
