import type { Settable } from '../rotation/fast-arc.js';
import type { Direction, NumberArray, XYZ } from '../types.js';
import type { AlignOptions } from './options.js';

/** Squared lengths between these leave every product below in range. */
const SMALL = 1e-20;
const LARGE = 1e20;
/** Above this squared sine between the normal and the heading, their cross product loses three bits at most. */
const WIDE = 1 / 64;

/** Whether these are options, as `checkOptions` has it, with nothing for `readAlignment` but perhaps a heading. */
function onlySteers(options: AlignOptions): boolean {
  if (typeof options !== 'object' || options === null || 'length' in options || 'x' in options) return false;
  const { axis, forward, up, twist, blend, maxTilt } = options;
  if (axis !== undefined || forward !== undefined || up !== undefined) return false;
  return twist === undefined && blend === undefined && maxTilt === undefined;
}

/**
 * `orient` in closed form, for a `heading` and no other option. `q` and `normal` are arrays if `indexed`.
 * Returns false, and writes nothing, where `orient` would take more care, or if an argument is of another kind.
 *
 * It is one function from the user's numbers to the user's result, since V8 would box the numbers between two.
 */
export function quickHeading(
  q: NumberArray | Settable,
  normal: Direction,
  options: AlignOptions,
  indexed: boolean,
): boolean {
  if (!onlySteers(options) || normal === undefined || normal === null) return false;
  const { heading } = options;
  if (typeof heading !== 'object' || heading === null) return false;
  let x: number, y: number, z: number, hx: number, hy: number, hz: number;
  if (indexed === true) ({ 0: x, 1: y, 2: z } = normal as ArrayLike<number>);
  else ({ x, y, z } = normal as XYZ);
  if ('x' in heading) ({ x: hx, y: hy, z: hz } = heading);
  else ({ 0: hx, 1: hy, 2: hz } = heading);
  if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number') return false;
  if (typeof hx !== 'number' || typeof hy !== 'number' || typeof hz !== 'number') return false;

  // The arc from +Y is (ax, 0, az, w), as in `arc` before it is normalised.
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
  if (!(ss > WIDE * nn * hh && w > SMALL && hh > SMALL && nn + hh < LARGE)) return false;
  // So a turn about +Y comes first, with this sine and cosine, both times w |side|. It is (0, rise, 0, run), as in `face`.
  const sin = sy * ax - sz * w;
  const cos = sy * az + sx * w;
  // At −90° `face` goes over from q to −q. Users may have stored either, so its own rounding decides.
  if (Math.abs(cos) < -1e-9 * sin) return false;
  const sum = w * Math.sqrt(ss) + Math.abs(cos);
  const rise = cos < 0 ? sum : sin;
  const run = cos < 0 ? sin : sum;
  const qx = ax * run - az * rise;
  const qy = w * rise;
  const qz = ax * rise + az * run;
  const qw = w * run;
  const scale = 1 / Math.sqrt(qx * qx + qy * qy + (qz * qz + qw * qw));
  if (indexed === true) {
    (q as NumberArray)[0] = qx * scale;
    (q as NumberArray)[1] = qy * scale;
    (q as NumberArray)[2] = qz * scale;
    (q as NumberArray)[3] = qw * scale;
  } else (q as Settable).set(qx * scale, qy * scale, qz * scale, qw * scale);
  return true;
}
