/**
 * The fast path of the shortest arc: the formula of arc.ts, from the user's vectors straight to the user's quaternion.
 * Each function returns false, and writes nothing, if the directions are nearly antiparallel, of extreme length, or not
 * vectors at all. The caller then takes the general path, which also throws the errors.
 */
import type { NumberArray, XYZ } from '../types.js';

// The same limits as in arc.ts, which explains them.
const SMALL = 1e-60;
const LARGE = 1e60;
const MIN_ONE_PLUS_COS = 0.02;

/** Either engine's Quaternion. */
export interface EngineQuaternion {
  set(x: number, y: number, z: number, w: number): unknown;
}

/**
 * Gives the same bits as `shortestArc`, which explains the letters. `q` is an array if `indexed`.
 *
 * Neither can call the other without a cost. Copying the user's numbers into arrays would double the time of this one,
 * and passing six numbers from `shortestArc` would make V8 allocate them on the heap wherever it does not inline the call.
 */
function arcFromComponents(
  q: NumberArray | EngineQuaternion,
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
  if (!(n + d > MIN_ONE_PLUS_COS * n && aa > SMALL && bb > SMALL && n < LARGE)) return false;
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
  } else (q as EngineQuaternion).set(x * k, y * k, z * k, w * scale);
  return true;
}

/** From `a` to `b`, on an engine's own vectors. */
export function fastArc(q: EngineQuaternion, a: XYZ, b: XYZ): boolean {
  if (a === undefined || a === null || b === undefined || b === null) return false;
  const { x: ax, y: ay, z: az } = a;
  const { x: bx, y: by, z: bz } = b;
  if (typeof ax !== 'number' || typeof ay !== 'number' || typeof az !== 'number') return false;
  if (typeof bx !== 'number' || typeof by !== 'number' || typeof bz !== 'number') return false;
  return arcFromComponents(q, false, ax, ay, az, bx, by, bz);
}

/** From `a` to `b`, on arrays. */
export function fastArrayArc(q: NumberArray, a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === undefined || a === null || b === undefined || b === null) return false;
  const { 0: ax, 1: ay, 2: az } = a;
  const { 0: bx, 1: by, 2: bz } = b;
  if (typeof ax !== 'number' || typeof ay !== 'number' || typeof az !== 'number') return false;
  if (typeof bx !== 'number' || typeof by !== 'number' || typeof bz !== 'number') return false;
  return arcFromComponents(q, true, ax, ay, az, bx, by, bz);
}

/** From +Y to `b`, on an engine's own vector. */
export function fastUprightArc(q: EngineQuaternion, b: XYZ): boolean {
  if (b === undefined || b === null) return false;
  const { x, y, z } = b;
  return (
    typeof x === 'number' &&
    typeof y === 'number' &&
    typeof z === 'number' &&
    arcFromComponents(q, false, 0, 1, 0, x, y, z)
  );
}

/** From +Y to `b`, on arrays. */
export function fastUprightArrayArc(q: NumberArray, b: ArrayLike<number>): boolean {
  if (b === undefined || b === null) return false;
  const { 0: x, 1: y, 2: z } = b;
  return (
    typeof x === 'number' &&
    typeof y === 'number' &&
    typeof z === 'number' &&
    arcFromComponents(q, true, 0, 1, 0, x, y, z)
  );
}
