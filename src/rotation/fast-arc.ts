import type { NumberArray, XYZ } from '../types.js';

// In this file c = a × b, d = a · b and n = |a||b|.

/** Squared lengths between these leave every product below in range. */
const SMALL = 1e-60;
const LARGE = 1e60;
/** The share of n that n + d needs for c, from plain products, to stay within the promised bound. */
const CROSS_SHARE = 0.02;

/** Either engine's Quaternion. */
export interface Settable {
  set(x: number, y: number, z: number, w: number): unknown;
}

/**
 * The cheap half of `arc`, bit for bit, from the user's numbers straight to the user's result, which is an array if
 * `indexed`. Returns false, and writes nothing, where `arc` would take more care.
 *
 * The two cannot share their lines. Copying through arrays would take twice as long here, and V8 boxes the numbers
 * that it passes to a call that it has not inlined, as it would there.
 */
function plainArc(
  q: NumberArray | Settable,
  indexed: boolean,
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
  if (indexed) {
    (q as NumberArray)[0] = x * k;
    (q as NumberArray)[1] = y * k;
    (q as NumberArray)[2] = z * k;
    (q as NumberArray)[3] = w * scale;
  } else (q as Settable).set(x * k, y * k, z * k, w * scale);
  return true;
}

/** `plainArc` on the engines' own objects. It also returns false if an argument is no vector. */
export function quickArc(q: Settable, a: XYZ, b: XYZ): boolean {
  if (a === undefined || a === null || b === undefined || b === null) return false;
  const { x: ax, y: ay, z: az } = a;
  const { x: bx, y: by, z: bz } = b;
  if (typeof ax !== 'number' || typeof ay !== 'number' || typeof az !== 'number') return false;
  if (typeof bx !== 'number' || typeof by !== 'number' || typeof bz !== 'number') return false;
  return plainArc(q, false, ax, ay, az, bx, by, bz);
}

/** `quickArc` on the user's arrays. */
export function quickArrayArc(q: NumberArray, a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === undefined || a === null || b === undefined || b === null) return false;
  const { 0: ax, 1: ay, 2: az } = a;
  const { 0: bx, 1: by, 2: bz } = b;
  if (typeof ax !== 'number' || typeof ay !== 'number' || typeof az !== 'number') return false;
  if (typeof bx !== 'number' || typeof by !== 'number' || typeof bz !== 'number') return false;
  return plainArc(q, true, ax, ay, az, bx, by, bz);
}

/** `quickArc` from +Y. */
export function quickUprightArc(q: Settable, b: XYZ): boolean {
  if (b === undefined || b === null) return false;
  const { x, y, z } = b;
  return (
    typeof x === 'number' && typeof y === 'number' && typeof z === 'number' && plainArc(q, false, 0, 1, 0, x, y, z)
  );
}

/** `quickArrayArc` from +Y. */
export function quickUprightArrayArc(q: NumberArray, b: ArrayLike<number>): boolean {
  if (b === undefined || b === null) return false;
  const { 0: x, 1: y, 2: z } = b;
  return typeof x === 'number' && typeof y === 'number' && typeof z === 'number' && plainArc(q, true, 0, 1, 0, x, y, z);
}
