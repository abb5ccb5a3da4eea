import type { Mat } from '../math/matrix.js';
import { type Quat, quat, quatToMatrix } from '../math/quaternion.js';
import { dot, type Vec } from '../math/vector.js';
import type { NumberArray, XYZ } from '../types.js';
import { createTurn, measureWithAxis } from './turn.js';

// In this file c = a × b, d = a · b and n = |a||b|.

/** Squared lengths between these leave every product below in range. */
const SMALL = 1e-60;
const LARGE = 1e60;
// Shares of n. Each is what n + d needs for a formula's rounding to stay within the promised bound.
/** For c from plain products. */
const CROSS_SHARE = 0.02;
/** For the direct matrix form, which divides by n + d. */
const MATRIX_SHARE = 0.5;

/**
 * The shortest arc from `a` to `b`: the normalised (c, n + d).
 * Returns false, and writes nothing, if either is no direction.
 *
 * With s = n + |d|, n + d = |c|² / s + d + |d|, which never cancels and needs no branch. Both parts are taken times s.
 */
export function arc(q: Quat, a: Vec, b: Vec, fallback?: Vec): boolean {
  const ax = a[0];
  const ay = a[1];
  const az = a[2];
  const bx = b[0];
  const by = b[1];
  const bz = b[2];
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const n = Math.sqrt(aa * bb);
  const d = ax * bx + ay * by + az * bz;
  if (!(n + d > CROSS_SHARE * n && aa > SMALL && bb > SMALL && n < LARGE)) return carefulArc(q, a, b, fallback);
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  const cc = x * x + y * y + z * z;
  const s = n + Math.abs(d);
  const w = cc + s * (d + Math.abs(d));
  const scale = 1 / Math.sqrt(cc * (s * s) + w * w);
  const k = s * scale;
  q[0] = x * k;
  q[1] = y * k;
  q[2] = z * k;
  q[3] = w * scale;
  return true;
}

/** Writes a quaternion to a result of the user's. */
type Writer<T> = (out: T, x: number, y: number, z: number, w: number) => void;

/**
 * The cheap half of `arc`, bit for bit, from the user's numbers straight to the user's result. Returns false, and writes
 * nothing, where `arc` would take more care. Copying through arrays to share the lines would take twice as long.
 */
function plainArc<T>(
  out: T,
  write: Writer<T>,
  ax: number,
  ay: number,
  az: number,
  bx: number,
  by: number,
  bz: number,
): boolean {
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const n = Math.sqrt(aa * bb);
  const d = ax * bx + ay * by + az * bz;
  if (!(n + d > CROSS_SHARE * n && aa > SMALL && bb > SMALL && n < LARGE)) return false;
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  const cc = x * x + y * y + z * z;
  const s = n + Math.abs(d);
  const w = cc + s * (d + Math.abs(d));
  const scale = 1 / Math.sqrt(cc * (s * s) + w * w);
  const k = s * scale;
  write(out, x * k, y * k, z * k, w * scale);
  return true;
}

/** Either engine's Quaternion. */
interface Settable {
  set(x: number, y: number, z: number, w: number): unknown;
}

const toObject: Writer<Settable> = (q, x, y, z, w) => {
  q.set(x, y, z, w);
};

const toArray: Writer<NumberArray> = (q, x, y, z, w) => {
  q[0] = x;
  q[1] = y;
  q[2] = z;
  q[3] = w;
};

/** `plainArc` on the engines' own objects. It also returns false if an argument is no vector. */
export function quickArc(q: Settable, a: XYZ, b: XYZ): boolean {
  if (a === undefined || a === null || b === undefined || b === null) return false;
  const { x: ax, y: ay, z: az } = a;
  const { x: bx, y: by, z: bz } = b;
  if (typeof ax !== 'number' || typeof ay !== 'number' || typeof az !== 'number') return false;
  if (typeof bx !== 'number' || typeof by !== 'number' || typeof bz !== 'number') return false;
  return plainArc(q, toObject, ax, ay, az, bx, by, bz);
}

/** `quickArc` on the user's arrays. */
export function quickArrayArc(q: NumberArray, a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === undefined || a === null || b === undefined || b === null) return false;
  const { 0: ax, 1: ay, 2: az } = a;
  const { 0: bx, 1: by, 2: bz } = b;
  if (typeof ax !== 'number' || typeof ay !== 'number' || typeof az !== 'number') return false;
  if (typeof bx !== 'number' || typeof by !== 'number' || typeof bz !== 'number') return false;
  return plainArc(q, toArray, ax, ay, az, bx, by, bz);
}

const turn = createTurn();

/** The tangent of half the angle is both sin / (1 + cos) and (1 − cos) / sin. One of the two never cancels. */
function carefulArc(q: Quat, a: Vec, b: Vec, fallback?: Vec): boolean {
  const { axis, sin, cos } = measureWithAxis(turn, a, b, fallback);
  // Only NaN fails this.
  if (!(cos < 2)) return false;
  const rise = cos < 0 ? 1 - cos : sin;
  const run = cos < 0 ? sin : 1 + cos;
  const length = Math.sqrt(rise * rise + run * run);
  for (let i = 0; i < 3; i++) q[i] = (axis[i] * rise) / length;
  q[3] = run / length;
  return true;
}

const viaQuat = /* @__PURE__ */ quat();

/** `arc` as the upper 3×3 of `m`: (d·I + [c]× + c·cᵀ / (n + d)) / n. */
export function arcMatrix(m: Mat, a: Vec, b: Vec, fallback?: Vec): boolean {
  const aa = dot(a, a);
  const bb = dot(b, b);
  const n = Math.sqrt(aa * bb);
  const cos = dot(a, b) / n;
  if (!(1 + cos > MATRIX_SHARE && aa > SMALL && bb > SMALL && n < LARGE)) {
    if (!arc(viaQuat, a, b, fallback)) return false;
    quatToMatrix(m, viaQuat);
    return true;
  }
  const x = (a[1] * b[2] - a[2] * b[1]) / n;
  const y = (a[2] * b[0] - a[0] * b[2]) / n;
  const z = (a[0] * b[1] - a[1] * b[0]) / n;
  const k = 1 / (1 + cos);
  m[0] = k * x * x + cos;
  m[1] = k * x * y + z;
  m[2] = k * x * z - y;
  m[4] = k * x * y - z;
  m[5] = k * y * y + cos;
  m[6] = k * y * z + x;
  m[8] = k * x * z + y;
  m[9] = k * y * z - x;
  m[10] = k * z * z + cos;
  return true;
}
