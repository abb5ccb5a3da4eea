import type { NumberArray } from '../types.js';
import type { Vec } from './vector.js';

/** `[x, y, z, w]`. */
export type Quat = Float64Array;

/* @__NO_SIDE_EFFECTS__ */
export function quat(): Quat {
  return Float64Array.of(0, 0, 0, 1);
}

/** `a · b`: first `b`, then `a`. */
export function multiplyQuats(out: Quat, a: Quat, b: Quat): void {
  const x = a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1];
  const y = a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2];
  const z = a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0];
  out[3] = a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2];
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

/** With `q = (u, w)` unit and `t = 2 u × v`, the turned vector is `v + w t + u × t`. */
export function rotate(out: Vec, q: Quat, v: Vec): void {
  const tx = 2 * (q[1] * v[2] - q[2] * v[1]);
  const ty = 2 * (q[2] * v[0] - q[0] * v[2]);
  const tz = 2 * (q[0] * v[1] - q[1] * v[0]);
  out[0] = v[0] + q[3] * tx + q[1] * tz - q[2] * ty;
  out[1] = v[1] + q[3] * ty + q[2] * tx - q[0] * tz;
  out[2] = v[2] + q[3] * tz + q[0] * ty - q[1] * tx;
}

/** Writes the unit `q`, after `scale`, as the first three columns of the 4×4 matrix that starts at `at`. */
export function quatToMatrix(m: NumberArray, q: Quat, scale?: Vec, at = 0): void {
  const x = q[0];
  const y = q[1];
  const z = q[2];
  const w = q[3];
  const sx = scale ? 2 * scale[0] : 2;
  const sy = scale ? 2 * scale[1] : 2;
  const sz = scale ? 2 * scale[2] : 2;
  m[at] = sx * (0.5 - y * y - z * z);
  m[at + 1] = sx * (x * y + z * w);
  m[at + 2] = sx * (x * z - y * w);
  m[at + 3] = 0;
  m[at + 4] = sy * (x * y - z * w);
  m[at + 5] = sy * (0.5 - x * x - z * z);
  m[at + 6] = sy * (y * z + x * w);
  m[at + 7] = 0;
  m[at + 8] = sz * (x * z + y * w);
  m[at + 9] = sz * (y * z - x * w);
  m[at + 10] = sz * (0.5 - x * x - y * y);
  m[at + 11] = 0;
}

/** The same angle in (−π, π]. */
export function normalizeAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.ceil(angle / (2 * Math.PI) - 0.5);
}

/**
 * The angles about x, y and z of `q = Ry · Rx · Rz`: Babylon's `rotation`, and three's order 'YXZ'.
 *
 * Both engines' own conversions snap near gimbal lock. Here yaw + roll and yaw − roll each come from their own pair
 * of components, and the pair that vanishes in gimbal lock gives the angle that does not matter there.
 */
export function quatToEuler(out: Vec, q: Quat): void {
  const x = q[0];
  const y = q[1];
  const z = q[2];
  const w = q[3];
  const sum = Math.atan2(y + z, w - x);
  const difference = Math.atan2(y - z, w + x);
  const cosPitch = Math.sqrt(((y + z) ** 2 + (w - x) ** 2) * ((y - z) ** 2 + (w + x) ** 2));
  out[0] = Math.atan2(2 * (w * x - y * z), cosPitch);
  out[1] = normalizeAngle(sum + difference);
  out[2] = normalizeAngle(sum - difference);
}
