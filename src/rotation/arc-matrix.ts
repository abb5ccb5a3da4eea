/** The shortest arc as a rotation matrix. As in arc.ts, c = a × b, d = a · b and n = |a||b|. */
import { readTriple, type VectorReader, writeOut } from '../arguments.js';
import { mat4 } from '../math/matrix.js';
import { quatToMatrix } from '../math/quaternion.js';
import { ScratchPool } from '../math/scratch-pool.js';
import type { Direction, NumberArray, XYZ } from '../types.js';
import { createQuatJob, solveQuat } from './general-path.js';

/** The number of elements of a column-major 3×3 or 4×4 matrix. */
type Length = 9 | 16;

/** Between these squared lengths, no product in the formula overflows or underflows. */
const SMALL = 1e-60;
const LARGE = 1e60;
/** Below this 1 + cos θ, which is 5.7° from antiparallel, the cross product loses digits and the slow path takes over. */
const MIN_ONE_PLUS_COS = 0.005;

/**
 * The fast path, by Rodrigues' formula: I + [c]× / n + [c]×² / (n (n + d)). `a` and `b` are arrays if `indexed`.
 * Returns false, and writes nothing, if they are nearly antiparallel, of extreme length, or not vectors at all.
 *
 * It is one long function because V8 allocates numbers on the heap when it passes them to a call that it has not inlined.
 */
export function fastMatrix(m: NumberArray, length: Length, a: Direction, b: Direction, indexed: boolean): boolean {
  if (a === undefined || a === null || b === undefined || b === null) return false;
  let ax: number, ay: number, az: number, bx: number, by: number, bz: number;
  if (indexed === true) {
    ({ 0: ax, 1: ay, 2: az } = a as ArrayLike<number>);
    ({ 0: bx, 1: by, 2: bz } = b as ArrayLike<number>);
  } else {
    ({ x: ax, y: ay, z: az } = a as XYZ);
    ({ x: bx, y: by, z: bz } = b as XYZ);
  }
  if (typeof ax !== 'number' || typeof ay !== 'number' || typeof az !== 'number') return false;
  if (typeof bx !== 'number' || typeof by !== 'number' || typeof bz !== 'number') return false;
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const n = Math.sqrt(aa * bb);
  const d = ax * bx + ay * by + az * bz;
  if (!(n + d > MIN_ONE_PLUS_COS * n && aa > SMALL && bb > SMALL && n < LARGE)) return false;
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  const s = n + Math.abs(d);
  const k = s / (n * (x * x + y * y + z * z + s * (d + Math.abs(d))));
  const r = 1 / n;
  // Each element is named for its column, then its row.
  const xx = 1 - k * (y * y + z * z);
  const xy = k * (x * y) + r * z;
  const xz = k * (x * z) - r * y;
  const yx = k * (x * y) - r * z;
  const yy = 1 - k * (x * x + z * z);
  const yz = k * (y * z) + r * x;
  const zx = k * (x * z) + r * y;
  const zy = k * (y * z) - r * x;
  const zz = 1 - k * (x * x + y * y);
  if (length === 9) {
    m[0] = xx;
    m[1] = xy;
    m[2] = xz;
    m[3] = yx;
    m[4] = yy;
    m[5] = yz;
    m[6] = zx;
    m[7] = zy;
    m[8] = zz;
  } else if (Array.isArray(m)) {
    m[0] = xx;
    m[1] = xy;
    m[2] = xz;
    m[3] = 0;
    m[4] = yx;
    m[5] = yy;
    m[6] = yz;
    m[7] = 0;
    m[8] = zx;
    m[9] = zy;
    m[10] = zz;
    m[11] = 0;
    m[12] = 0;
    m[13] = 0;
    m[14] = 0;
    m[15] = 1;
  } else {
    // Typed arrays get their own copy of these lines. V8 runs a store four times slower once it has seen both kinds.
    m[0] = xx;
    m[1] = xy;
    m[2] = xz;
    m[3] = 0;
    m[4] = yx;
    m[5] = yy;
    m[6] = yz;
    m[7] = 0;
    m[8] = zx;
    m[9] = zy;
    m[10] = zz;
    m[11] = 0;
    m[12] = 0;
    m[13] = 0;
    m[14] = 0;
    m[15] = 1;
  }
  return true;
}

const jobs = /* @__PURE__ */ new ScratchPool(() => ({ arc: createQuatJob(), matrix: mat4() }));

/** The general path: checks the arguments, finds the quaternion, and converts it to a matrix. */
export function solveMatrix<V extends Direction>(
  m: NumberArray,
  length: Length,
  fn: string,
  read: VectorReader<V>,
  from: V,
  to: V,
  fallbackAxis?: V,
): void {
  const job = jobs.take();
  const q = solveQuat(job.arc, fn, read, from, to, fallbackAxis);
  // Calls with a `fallbackAxis` skip the fast path. Try it now, so that an unused axis does not change even the rounding.
  if (fallbackAxis === undefined || !fastMatrix(m, length, from, to, read === readTriple)) {
    quatToMatrix(job.matrix, q);
    if (length === 16) writeOut(m, job.matrix);
    else for (let i = 0; i < 9; i++) m[i] = job.matrix[i + Math.floor(i / 3)];
  }
  jobs.release(job);
}
