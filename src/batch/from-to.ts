import { checkOptions, NO_OPTIONS, outOfRange, readFlag } from '../arguments.js';
import { quat } from '../math/quaternion.js';
import { load, vec3 } from '../math/vector.js';
import { arc } from '../rotation/arc.js';
import type { NumberArray } from '../types.js';
import { AXIS, CHUNK, WITH_PACKED_FROM } from './layout.js';
import { apartFrom, type BatchOptions, checkBatchOut, countRows, firstUnusable, isFloat32, rejectRow } from './rows.js';
import { commitParameters, copyIn, copyOut, getKernel, type Kernel, setDirection } from './simd.js';

const a = vec3();
const b = vec3();
const q = quat();

/** Writes the quaternion of `row` as row `at` of `out`. Returns 1 if the row is unusable. */
function scalarRow(out: NumberArray, at: number, from: ArrayLike<number>, to: ArrayLike<number>, row: number): number {
  load(a, from, from.length === 3 ? 0 : row);
  load(b, to, row);
  const usable = arc(q, a, b);
  for (let i = 0; i < 4; i++) out[4 * at + i] = usable ? q[i] : i === 3 ? 1 : 0;
  return usable ? 0 : 1;
}

function simdRows(kernel: Kernel, out: Float32Array, from: ArrayLike<number>, to: Float32Array): number {
  const packed = from.length !== 3;
  if (!packed) {
    load(a, from, 0);
    setDirection(kernel, AXIS, a);
    commitParameters(kernel);
  }
  const total = to.length / 3;
  let unusable = 0;
  for (let first = 0; first < total; first += CHUNK) {
    const rows = Math.min(CHUNK, total - first);
    if (packed) copyIn(kernel.positions, from as Float32Array, 3, first, rows);
    copyIn(kernel.normals, to, 3, first, rows);
    const doubts = kernel.run.fromTo(rows, packed ? WITH_PACKED_FROM : 0);
    for (let i = 0; i < doubts; i++)
      unusable += scalarRow(kernel.output, kernel.redo[i], from, to, first + kernel.redo[i]);
    copyOut(out, kernel, 4, first, rows);
  }
  return unusable;
}

/**
 * The shortest arc for each row of `to`, as packed quaternions. `from` is one vector, or is packed like `to`.
 *
 * `Float32Array`s take the SIMD path, which is within 2e-6 rad of {@link quatFromTo}. A row with a zero or non-finite
 * direction gets the identity. A call takes at most 16,777,216 rows.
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
  // With one row in each, `from` counts as packed: a batch may shrink to one row without a new way to throw.
  if (fromRows !== rows && firstUnusable(from, 1) === 0) rejectRow(from, 0, fn, 'from');
  if (readFlag(options.strict, false, fn, 'strict')) {
    const badTo = firstUnusable(to, rows);
    const badFrom = fromRows === rows ? firstUnusable(from, rows) : rows;
    if (badFrom < rows && badFrom <= badTo) rejectRow(from, badFrom, fn, 'from');
    if (badTo < rows) rejectRow(to, badTo, fn, 'to');
  }
  const sources = apartFrom(out, from);
  const targets = apartFrom(out, to);
  if (simd && rows > 1 && isFloat32(out) && isFloat32(targets) && (fromRows === 1 || isFloat32(sources))) {
    const kernel = getKernel();
    if (kernel) return simdRows(kernel, out, sources, targets);
  }
  let unusable = 0;
  for (let row = 0; row < rows; row++) unusable += scalarRow(out, row, sources, targets, row);
  return unusable;
}
