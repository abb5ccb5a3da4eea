import type { Quat } from '../math/quaternion.js';
import type { Vec } from '../math/vector.js';
import { createTurn, measureWithAxis } from './turn.js';

// In this file c = a × b, d = a · b and n = |a||b|.

/** Squared lengths between these leave every product below in range. */
const SMALL = 1e-60;
const LARGE = 1e60;
/** The share of n that n + d needs for c, from plain products, to stay within the promised bound. */
const CROSS_SHARE = 0.02;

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
