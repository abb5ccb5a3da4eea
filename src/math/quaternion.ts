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

/** Writes the rotation into the upper 3×3 of a 4×4 matrix. `q` need not be unit. */
export function quatToMatrix(m: Float64Array, q: Quat): void {
  const x = q[0];
  const y = q[1];
  const z = q[2];
  const w = q[3];
  const s = 2 / (x * x + y * y + z * z + w * w);
  m[0] = 1 - s * (y * y + z * z);
  m[1] = s * (x * y + z * w);
  m[2] = s * (x * z - y * w);
  m[4] = s * (x * y - z * w);
  m[5] = 1 - s * (x * x + z * z);
  m[6] = s * (y * z + x * w);
  m[8] = s * (x * z + y * w);
  m[9] = s * (y * z - x * w);
  m[10] = 1 - s * (x * x + y * y);
}

/**
 * The angles about x, y and z of `q = Ry · Rx · Rz`: Babylon's `rotation`, and three's order 'YXZ'.
 *
 * Both engines' own conversions snap next to the poles. Here yaw + roll and yaw − roll each come from their own pair
 * of components, and the pair that vanishes at a pole gives the angle that does not matter there.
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
  out[1] = sum + difference;
  out[2] = sum - difference;
  for (let i = 1; i < 3; i++) if (Math.abs(out[i]) > Math.PI) out[i] -= Math.sign(out[i]) * 2 * Math.PI;
}
