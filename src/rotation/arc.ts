import type { Mat } from '../math/matrix.js';
import { type Quat, quat, quatToMatrix } from '../math/quaternion.js';
import { dot, isDirection, type Vec } from '../math/vector.js';
import { measureWithAxis } from './turn.js';

// In this file c = a × b, d = a · b and n = |a||b|.

/** Squared lengths between these leave every product below in range. */
const SMALL = 1e-100;
const LARGE = 1e100;
/** The share of n that n + d needs for its rounding to cost the quaternion less than 2e-15 rad. */
const QUAT_SHARE = 1 / 12;
/** The same for 5e-15 in a matrix element, which divides by n + d. */
const MATRIX_SHARE = 1 / 2;

/**
 * The shortest arc from `a` to `b`: the normalised (c, n + d).
 * Returns false, and writes nothing, if either is no direction.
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
  const w = n + (ax * bx + ay * by + az * bz);
  if (!(w > QUAT_SHARE * n && aa > SMALL && bb > SMALL && n < LARGE)) return carefulArc(q, a, b, fallback);
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  const scale = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
  q[0] = x * scale;
  q[1] = y * scale;
  q[2] = z * scale;
  q[3] = w * scale;
  return true;
}

/** The tangent of half the angle is both sin / (1 + cos) and (1 − cos) / sin. One of the two never cancels. */
function carefulArc(q: Quat, a: Vec, b: Vec, fallback?: Vec): boolean {
  if (!isDirection(a) || !isDirection(b)) return false;
  const { axis, sin, cos } = measureWithAxis(a, b, fallback);
  const rise = cos < 0 ? 1 - cos : sin;
  const run = cos < 0 ? sin : 1 + cos;
  const length = Math.sqrt(rise * rise + run * run);
  for (let i = 0; i < 3; i++) q[i] = axis[i] * (rise / length) + 0;
  q[3] = run / length;
  return true;
}

const viaQuat = quat();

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
