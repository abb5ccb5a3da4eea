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

/**
 * The angles about x, y and z of `q = R₁ · R₂ · R₃`, whose axes `order` names as three does. Babylon's is 'YXZ'.
 *
 * Both engines' own conversions snap next to the poles. Here the sum and the difference of the outer angles each come
 * from their own pair of components, and the pair that vanishes at a pole gives the angle that does not matter there.
 */
export function quatToEuler(out: Vec, q: Quat, order = 'YXZ'): void {
  const first = axisAt(order, 0);
  const middle = axisAt(order, 1);
  const last = axisAt(order, 2);
  const sign = handedness(order);
  const a = q[first];
  const b = sign * q[middle];
  const c = q[last];
  const w = q[3];
  const sum = Math.atan2(a + c, w + b);
  const difference = Math.atan2(a - c, w - b);
  const cos = Math.sqrt(((a + c) ** 2 + (w + b) ** 2) * ((a - c) ** 2 + (w - b) ** 2));
  out[first] = sum + difference;
  out[middle] = Math.atan2(2 * sign * (w * b + a * c), cos);
  out[last] = sum - difference;
  for (let i = 0; i < 3; i++) if (Math.abs(out[i]) > Math.PI) out[i] -= Math.sign(out[i]) * 2 * Math.PI;
}

/** The index of the axis at this place of an Euler order. */
export function axisAt(order: string, place: number): number {
  return order.charCodeAt(place) - 'X'.charCodeAt(0);
}

/** 1 for the orders XYZ, YZX and ZXY, and −1 for the other three. */
export function handedness(order: string): number {
  return (axisAt(order, 0) + 1) % 3 === axisAt(order, 1) ? 1 : -1;
}
