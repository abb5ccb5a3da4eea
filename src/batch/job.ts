import { type Alignment, type AlignOptions, createAlignment, readAlignment } from '../align/options.js';
import { checkNumber, checkOptions, FINITE, outOfRange, readFlag, readNumber } from '../arguments.js';
import { type BatchOptions, checkLength, checkNumbers, countRows, firstUnusable, rejectRow } from './rows.js';

/** The rows to place, and how they stand. */
export interface AlignBatch extends AlignOptions, BatchOptions {
  /** Three numbers per row. */
  positions: ArrayLike<number>;
  /** Three numbers per row, of any length. */
  normals: ArrayLike<number>;
  /** One number for all, one per row, or three per row (along the model's x, y and z). Default 1. */
  scales?: number | ArrayLike<number>;
  /** One angle per row, added to `twist`. */
  twists?: ArrayLike<number>;
  /** How far to move each row along its unit normal. Default 0. */
  offset?: number;
}

/** An {@link AlignBatch}, checked, but for its arrays, which are not kept past the call. */
export interface Job {
  rows: number;
  readonly alignment: Alignment;
  /** `alignment.twist` changes from row to row; this is the part that they share. */
  twist: number;
  offset: number;
  /** Numbers per row in `scales`: 0, 1 or 3. */
  scaleWidth: number;
  /** The scale of every row, when `scaleWidth` is 0. */
  scale: number;
  simd: boolean;
}

/* @__NO_SIDE_EFFECTS__ */
export function createJob(): Job {
  return { rows: 0, alignment: createAlignment(), twist: 0, offset: 0, scaleWidth: 0, scale: 0, simd: true };
}

function rejectUnusable(fn: string, { normals, twists }: AlignBatch, rows: number): void {
  const bad = firstUnusable(normals, rows);
  for (let row = 0; twists && row < bad; row++) {
    if (!Number.isFinite(twists[row])) outOfRange(fn, `row ${row} of twists`, `finite, but is ${twists[row]}`);
  }
  if (bad < rows) rejectRow(normals, bad, fn, 'normals');
}

/** Checks `batch` into `job`, and returns that. */
export function readJob(job: Job, fn: string, batch: AlignBatch): Job {
  checkOptions(batch, fn, 'batch');
  const rows = countRows(batch.positions, fn, 'positions');
  checkLength(batch.normals, 3 * rows, fn, 'normals');
  if (batch.twists !== undefined) checkLength(batch.twists, rows, fn, 'twists');
  const alignment = readAlignment(job.alignment, fn, batch);
  const { scales = 1 } = batch;
  if (typeof scales === 'number') {
    if (!Number.isFinite(scales)) checkNumber(scales, FINITE, fn, 'scales');
    job.scale = scales;
    job.scaleWidth = 0;
  } else {
    checkNumbers(scales, fn, 'scales');
    if (scales.length !== rows && scales.length !== 3 * rows) {
      outOfRange(fn, 'scales', `a number, or ${rows} or ${3 * rows} long, but is ${scales.length} long`);
    }
    job.scaleWidth = scales.length === rows ? 1 : 3;
  }
  job.rows = rows;
  job.twist = alignment.twist;
  job.offset = readNumber(batch.offset, 0, FINITE, fn, 'offset');
  job.simd = readFlag(batch.simd, true, fn, 'simd');
  if (readFlag(batch.strict, false, fn, 'strict')) rejectUnusable(fn, batch, rows);
  return job;
}
