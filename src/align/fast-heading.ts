import type { EngineQuaternion } from '../rotation/fast-arc.js';
import type { Direction, NumberArray, XYZ } from '../types.js';
import type { AlignOptions } from './options.js';

/** Between these squared lengths, no product in the formula overflows or underflows. */
const SMALL = 1e-20;
const LARGE = 1e20;
/** Above this squared sine between the normal and the heading, their cross product loses three bits at most. */
const MIN_SINE_SQUARED = 1 / 64;

/** Whether `options` is an options object that sets no alignment option other than `heading`. */
function hasOnlyHeading(options: AlignOptions): boolean {
  if (typeof options !== 'object' || options === null || 'length' in options || 'x' in options) return false;
  const { axis, forward, up, twist, blend, maxTilt } = options;
  if (axis !== undefined || forward !== undefined || up !== undefined) return false;
  return twist === undefined && blend === undefined && maxTilt === undefined;
}

/**
 * The fast path of the look-along calls, for a `heading` and no other option: the arc from +Y and the twist to the
 * heading in one closed form, which docs/mathematics.md derives. `q` and `normal` are arrays if `indexed`.
 * Returns false, and writes nothing, where that would lose precision, or if an argument is not a vector.
 *
 * It is one long function because V8 allocates numbers on the heap when it passes them to a call that it has not inlined.
 */
export function fastHeading(
  q: NumberArray | EngineQuaternion,
  normal: Direction,
  options: AlignOptions,
  indexed: boolean,
): boolean {
  if (!hasOnlyHeading(options) || normal === undefined || normal === null) return false;
  const { heading } = options;
  if (typeof heading !== 'object' || heading === null) return false;
  let x: number, y: number, z: number, hx: number, hy: number, hz: number;
  if (indexed === true) ({ 0: x, 1: y, 2: z } = normal as ArrayLike<number>);
  else ({ x, y, z } = normal as XYZ);
  if ('x' in heading) ({ x: hx, y: hy, z: hz } = heading);
  else ({ 0: hx, 1: hy, 2: hz } = heading);
  if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number') return false;
  if (typeof hx !== 'number' || typeof hy !== 'number' || typeof hz !== 'number') return false;

  // The shortest arc from +Y is the quaternion (ax, 0, az, w), not yet normalised.
  const cc = x * x + z * z;
  const nn = cc + y * y;
  const s = Math.sqrt(nn) + Math.abs(y);
  const ax = z * s;
  const az = -x * s;
  const w = cc + s * (y + Math.abs(y));
  // The model's +X has to end up along the side, normal × heading.
  const sx = y * hz - z * hy;
  const sy = z * hx - x * hz;
  const sz = x * hy - y * hx;
  const ss = sx * sx + sy * sy + sz * sz;
  const hh = hx * hx + hy * hy + hz * hz;
  if (!(ss > MIN_SINE_SQUARED * nn * hh && w > SMALL && hh > SMALL && nn + hh < LARGE)) return false;
  // So a twist about +Y comes before the arc. These are its sine and cosine, both multiplied by w |side|.
  const sin = sy * ax - sz * w;
  const cos = sy * az + sx * w;
  // At a twist of −90° the result flips from q to −q. Leave that to the general path, so that both give the same sign.
  if (Math.abs(cos) < -1e-9 * sin) return false;
  const sum = w * Math.sqrt(ss) + Math.abs(cos);
  const halfSin = cos < 0 ? sum : sin;
  const halfCos = cos < 0 ? sin : sum;
  const qx = ax * halfCos - az * halfSin;
  const qy = w * halfSin;
  const qz = ax * halfSin + az * halfCos;
  const qw = w * halfCos;
  const scale = 1 / Math.sqrt(qx * qx + qy * qy + (qz * qz + qw * qw));
  if (indexed === true) {
    (q as NumberArray)[0] = qx * scale;
    (q as NumberArray)[1] = qy * scale;
    (q as NumberArray)[2] = qz * scale;
    (q as NumberArray)[3] = qw * scale;
  } else (q as EngineQuaternion).set(qx * scale, qy * scale, qz * scale, qw * scale);
  return true;
}
