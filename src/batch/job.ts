import { type Alignment, type AlignOptions, createAlignment, readAlignment } from '../align/options.js';
import { checkNumber, checkOptions, FINITE, outOfRange, readFlag, readNumber } from '../arguments.js';
import { type Box, createBox } from '../math/box.js';
import { type Quat, quat } from '../math/quaternion.js';
import { type Vec, vec3 } from '../math/vector.js';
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

/** How many rows the JavaScript path works on at a time. A mask with a bit for each fits V8's small integers. */
export const BLOCK = 30;

/**
 * A checked {@link AlignBatch}, with its scratch. The scratch is here, and not in the module, because reading or
 * writing an array that is not a typed one may run the user's code, which may start another batch.
 */
export interface AlignJob {
  rows: number;
  positions: ArrayLike<number>;
  normals: ArrayLike<number>;
  /** Empty when `scaleWidth` is 0. */
  scales: ArrayLike<number>;
  twists: ArrayLike<number> | undefined;
  readonly alignment: Alignment;
  /** The `twist` option. `alignment.twist` is overwritten for each row, with this plus the row's own. */
  twist: number;
  offset: number;
  /** Numbers per row in `scales`: 0, 1 or 3. */
  scaleWidth: number;
  /** The scale of every row, when `scaleWidth` is 0. */
  scale: number;
  simd: boolean;
  /** The bounding boxes of the model and of all its instances, for calls that update a mesh's bounds. */
  readonly model: Box;
  readonly bounds: Box;
  /** Scratch of the JavaScript path: the rotations of the present block, and the present row's normal and scale. */
  readonly rotations: Quat[];
  readonly rowNormal: Vec;
  readonly rowScale: Vec;
}

const NO_ROWS: readonly number[] = [];

export function createAlignJob(): AlignJob {
  return {
    rows: 0,
    positions: NO_ROWS,
    normals: NO_ROWS,
    scales: NO_ROWS,
    twists: undefined,
    alignment: createAlignment(),
    twist: 0,
    offset: 0,
    scaleWidth: 0,
    scale: 0,
    simd: true,
    model: createBox(),
    bounds: createBox(),
    rotations: Array.from({ length: BLOCK }, quat),
    rowNormal: vec3(),
    rowScale: vec3(),
  };
}

/** Drops the user's arrays, so that a pooled job does not keep them alive. Returns the job. */
export function dropInputs(job: AlignJob): AlignJob {
  job.positions = job.normals = job.scales = NO_ROWS;
  job.twists = undefined;
  return job;
}

function rejectUnusable(fn: string, { normals, twists, rows }: AlignJob): void {
  const bad = firstUnusable(normals, rows);
  for (let row = 0; twists && row < bad; row++) {
    if (!Number.isFinite(twists[row])) outOfRange(fn, `row ${row} of twists`, `finite, but is ${twists[row]}`);
  }
  if (bad < rows) rejectRow(normals, bad, fn, 'normals');
}

/** Validates `batch`, and fills and returns `job`. */
export function readAlignJob(job: AlignJob, fn: string, batch: AlignBatch): AlignJob {
  checkOptions(batch, fn, 'batch');
  const { positions, normals, scales = 1, twists } = batch;
  const rows = countRows(positions, fn, 'positions');
  checkLength(normals, 3 * rows, fn, 'normals');
  if (twists !== undefined) checkLength(twists, rows, fn, 'twists');
  const alignment = readAlignment(job.alignment, fn, batch);
  if (typeof scales === 'number') {
    if (!Number.isFinite(scales)) checkNumber(scales, FINITE, fn, 'scales');
    job.scale = scales;
    job.scaleWidth = 0;
  } else {
    checkNumbers(scales, fn, 'scales');
    if (scales.length !== rows && scales.length !== 3 * rows) {
      outOfRange(fn, 'scales', `a number, or ${rows} or ${3 * rows} long, but is ${scales.length} long`);
    }
    job.scales = scales;
    job.scaleWidth = scales.length === rows ? 1 : 3;
  }
  job.rows = rows;
  job.positions = positions;
  job.normals = normals;
  job.twists = twists;
  job.twist = alignment.twist;
  job.offset = readNumber(batch.offset, 0, FINITE, fn, 'offset');
  job.simd = readFlag(batch.simd, true, fn, 'simd');
  if (readFlag(batch.strict, false, fn, 'strict')) rejectUnusable(fn, job);
  return job;
}
