/**
 * The shortest arc: the smallest rotation that turns direction a to point along direction b.
 *
 *     q = normalize(a × b, |a||b| + a · b)
 *
 * The quaternion (a × b, a · b) has the right axis, but turns twice as far as wanted. Adding an identity of the same
 * length, (0, |a||b|), halves its angle.
 *
 * When a and b are nearly antiparallel (opposite), both parts of q are differences of nearly equal numbers. They cancel,
 * and what is left is rounding error. The slow path then computes the cross product with exact products instead.
 *
 * When they are exactly antiparallel, a half turn about any perpendicular axis will do. The axis is the part of the
 * caller's `fallback` that is perpendicular to a. Without one it is (−ay, ax, 0) if |ax| > |az|, else (0, −az, ay).
 *
 * The derivations are in [docs/mathematics.md](../../docs/mathematics.md).
 */
import type { Quat } from '../math/quaternion.js';
import type { Vec } from '../math/vector.js';
import { createAxisAngle, measureWithAxis } from './axis-angle.js';

/** Between these squared lengths, no product in the formula overflows or underflows. */
const SMALL = 1e-60;
const LARGE = 1e60;
/** Below this 1 + cos θ, which is 11.5° from antiparallel, the cross product loses digits and the slow path takes over. */
const MIN_ONE_PLUS_COS = 0.02;

/** Sets `q` to the shortest arc from `a` to `b`. Returns false, and writes nothing, if either is zero or not finite. */
export function shortestArc(q: Quat, a: Vec, b: Vec, fallback?: Vec): boolean {
  const ax = a[0];
  const ay = a[1];
  const az = a[2];
  const bx = b[0];
  const by = b[1];
  const bz = b[2];
  // n = |a||b|, d = a · b, and c = (x, y, z) = a × b. So q is (c, n + d), normalised.
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const n = Math.sqrt(aa * bb);
  const d = ax * bx + ay * by + az * bz;
  if (!(n + d > MIN_ONE_PLUS_COS * n && aa > SMALL && bb > SMALL && n < LARGE)) return slowArc(q, a, b, fallback);
  const x = ay * bz - az * by;
  const y = az * bx - ax * bz;
  const z = ax * by - ay * bx;
  // Past 90°, d is negative and n + d starts to cancel. Since |c|² = n² − d², it equals |c|² / s + d + |d| with
  // s = n + |d|, in which nothing cancels. Multiplying all of q by s saves the division.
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

const axisAngle = createAxisAngle();

/** The slow path, for nearly antiparallel directions and extreme lengths: q = (axis · sin θ/2, cos θ/2). */
function slowArc(q: Quat, a: Vec, b: Vec, fallback?: Vec): boolean {
  const { axis, sin, cos } = measureWithAxis(axisAngle, a, b, fallback);
  // A zero or non-finite direction makes `cos` NaN, and only NaN fails this test.
  if (!(cos < 2)) return false;
  // tan θ/2 is both (1 − cos) / sin and sin / (1 + cos). Take the form that does not cancel.
  const halfSin = cos < 0 ? 1 - cos : sin;
  const halfCos = cos < 0 ? sin : 1 + cos;
  const length = Math.sqrt(halfSin * halfSin + halfCos * halfCos);
  for (let i = 0; i < 3; i++) q[i] = (axis[i] * halfSin) / length;
  q[3] = halfCos / length;
  return true;
}
