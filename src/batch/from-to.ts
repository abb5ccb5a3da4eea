import { checkOptions, NO_OPTIONS, outOfRange, readFlag } from '../arguments.js';
import { type Quat, quat } from '../math/quaternion.js';
import { ScratchPool } from '../math/scratch-pool.js';
import { loadVector, type Vec, vec3 } from '../math/vector.js';
import { shortestArc } from '../rotation/arc.js';
import type { NumberArray } from '../types.js';
import { AXIS, CHUNK, WITH_PACKED_FROM } from './layout.js';
import {
  type BatchOptions,
  checkBatchOut,
  copyIfAliased,
  countRows,
  firstUnusable,
  isFloat32,
  lengthenPlainArray,
  rejectRow,
} from './rows.js';
import { commitParameters, copyIn, copyOut, getKernel, type Kernel, prefetch, setDirection } from './simd.js';

/** Scratch for one row: its `from` (a), its `to` (b) and their arc. A single `from` stays in `a` for the whole call. */
interface Row {
  readonly a: Vec;
  readonly b: Vec;
  readonly q: Quat;
}

const scratchPool = /* @__PURE__ */ new ScratchPool((): Row => ({ a: vec3(), b: vec3(), q: quat() }));

/** Writes the quaternion of `row` as row `at` of `out`. Returns 1 if a direction is zero or not finite, else 0. */
function scalarRow(
  out: NumberArray,
  at: number,
  { a, b, q }: Row,
  packedFrom: ArrayLike<number> | undefined,
  to: ArrayLike<number>,
  row: number,
): number {
  if (packedFrom) loadVector(a, packedFrom, row);
  loadVector(b, to, row);
  const usable = shortestArc(q, a, b);
  for (let i = 0; i < 4; i++) out[4 * at + i] = usable ? q[i] : i === 3 ? 1 : 0;
  return usable ? 0 : 1;
}

function simdRows(
  kernel: Kernel,
  out: Float32Array,
  scratch: Row,
  packedFrom: Float32Array | undefined,
  to: Float32Array,
): number {
  if (!packedFrom) {
    setDirection(kernel, AXIS, scratch.a);
    commitParameters(kernel);
  }
  const total = to.length / 3;
  let unusable = 0;
  for (let first = 0; first < total; first += CHUNK) {
    const rows = Math.min(CHUNK, total - first);
    prefetch(kernel, out, 4, first);
    prefetch(kernel, to, 3, first);
    if (packedFrom) copyIn(kernel.positions, packedFrom, 3, first, rows);
    copyIn(kernel.normals, to, 3, first, rows);
    // The kernel reads `from` in `positions` and `to` in `normals`. It lists in `redo` the rows that need scalar code.
    const redoCount = kernel.run.fromTo(rows, packedFrom ? WITH_PACKED_FROM : 0);
    for (let i = 0; i < redoCount; i++)
      unusable += scalarRow(kernel.output, kernel.redo[i], scratch, packedFrom, to, first + kernel.redo[i]);
    copyOut(out, kernel, 4, first, rows);
  }
  return unusable;
}

/**
 * The shortest arc for each row of `to`, as packed quaternions. `from` is one vector, or is packed like `to`.
 *
 * `Float32Array`s take the SIMD path, which is within 2e-6 rad of {@link quatFromTo}. A row with a zero or non-finite
 * direction gets the identity. A call takes at most 16,777,216 rows. A plain array as `out` grows to hold them.
 *
 * @returns The number of unusable rows.
 * @throws RangeError if the lengths do not fit, a single `from` is unusable, or with `strict` any row is.
 * @example
 * batchQuatFromTo(new Float32Array(4 * count), [0, 1, 0], normals);
 */
export function batchQuatFromTo(
  out: NumberArray,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  options: BatchOptions = NO_OPTIONS,
): number {
  const fn = 'batchQuatFromTo';
  const rows = countRows(to, fn, 'to');
  const fromRows = countRows(from, fn, 'from');
  if (fromRows !== 1 && fromRows !== rows) outOfRange(fn, 'from', `3 or ${to.length} long, but is ${from.length}`);
  checkBatchOut(out, 4 * rows, fn);
  checkOptions(options, fn);
  const simd = readFlag(options.simd, true, fn, 'simd');
  // A single bad `from` throws. If `to` has one row too, `from` counts as packed, so that a batch of one does not throw.
  if (fromRows !== rows && firstUnusable(from, 1) === 0) rejectRow(from, 0, fn, 'from');
  if (readFlag(options.strict, false, fn, 'strict')) {
    const badTo = firstUnusable(to, rows);
    const badFrom = fromRows === rows ? firstUnusable(from, rows) : rows;
    if (badFrom < rows && badFrom <= badTo) rejectRow(from, badFrom, fn, 'from');
    if (badTo < rows) rejectRow(to, badTo, fn, 'to');
  }
  const scratch = scratchPool.take();
  const packedFrom = fromRows === rows ? copyIfAliased(out, from) : undefined;
  if (!packedFrom) loadVector(scratch.a, from, 0);
  const targets = copyIfAliased(out, to);
  lengthenPlainArray(out, 4 * rows);
  const float32 = isFloat32(out) && isFloat32(targets) && (!packedFrom || isFloat32(packedFrom));
  const kernel = simd && rows > 1 && float32 ? getKernel() : null;
  let unusable = 0;
  if (float32 && kernel) unusable = simdRows(kernel, out, scratch, packedFrom, targets);
  else for (let row = 0; row < rows; row++) unusable += scalarRow(out, row, scratch, packedFrom, targets, row);
  scratchPool.release(scratch);
  return unusable;
}
