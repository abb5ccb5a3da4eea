import { type Vec, vec3 } from './vector.js';

/** An affine 4×4 matrix, column-major. */
export type Mat = Float64Array;

/* @__NO_SIDE_EFFECTS__ */
export function mat4(): Mat {
  return identity(new Float64Array(16));
}

// The functions that run every frame are unrolled by hand, since V8 does not unroll loops.

export function identity(m: Mat): Mat {
  m[0] = m[5] = m[10] = m[15] = 1;
  m[1] = m[2] = m[3] = m[4] = m[6] = m[7] = m[8] = m[9] = m[11] = m[12] = m[13] = m[14] = 0;
  return m;
}

/** Reads matrix `index` of a packed array. */
export function loadMatrix(out: Mat, matrices: ArrayLike<number>, index: number): void {
  for (let i = 0, at = 16 * index; i < 16; i += 4, at += 4) {
    out[i] = matrices[at];
    out[i + 1] = matrices[at + 1];
    out[i + 2] = matrices[at + 2];
    out[i + 3] = matrices[at + 3];
  }
}

// Below, the columns of a matrix are u, v and w, and its translation is t.

/** `a · b`: first `b`, then `a`. */
export function multiply(out: Mat, a: Mat, b: Mat): void {
  const ux = a[0];
  const uy = a[1];
  const uz = a[2];
  const vx = a[4];
  const vy = a[5];
  const vz = a[6];
  const wx = a[8];
  const wy = a[9];
  const wz = a[10];
  const tx = a[12];
  const ty = a[13];
  const tz = a[14];
  for (let i = 0; i < 16; i += 4) {
    const x = b[i];
    const y = b[i + 1];
    const z = b[i + 2];
    out[i] = ux * x + vx * y + wx * z;
    out[i + 1] = uy * x + vy * y + wy * z;
    out[i + 2] = uz * x + vz * y + wz * z;
    out[i + 3] = 0;
  }
  out[12] += tx;
  out[13] += ty;
  out[14] += tz;
  out[15] = 1;
}

/** A determinant below this fraction of its own terms is only their rounding error. */
const SINGULAR = 1e-15;
/** With a determinant above `SMALL` and squared elements below `LARGE`, nothing has overflowed or underflowed. */
const SMALL = 1e-60;
const LARGE = 1e60;

/** Inverts `m` and returns its determinant's sign. Returns 0, and writes nothing, if |determinant| is not above `least`. */
function invertInRange(out: Mat, m: Mat, least: number): number {
  const ux = m[0];
  const uy = m[1];
  const uz = m[2];
  const vx = m[4];
  const vy = m[5];
  const vz = m[6];
  const wx = m[8];
  const wy = m[9];
  const wz = m[10];
  const tx = m[12];
  const ty = m[13];
  const tz = m[14];
  const determinant = ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);
  const terms =
    Math.abs(ux) * (Math.abs(vy * wz) + Math.abs(vz * wy)) +
    Math.abs(uy) * (Math.abs(vz * wx) + Math.abs(vx * wz)) +
    Math.abs(uz) * (Math.abs(vx * wy) + Math.abs(vy * wx));
  const squares = ux * ux + uy * uy + uz * uz + (vx * vx + vy * vy + vz * vz) + (wx * wx + wy * wy + wz * wz);
  if (!(Math.abs(determinant) > SINGULAR * terms + least && squares < LARGE)) return 0;
  // Each row of the inverse is the cross product of the other two columns, over the determinant.
  const k = 1 / determinant;
  out[0] = (vy * wz - vz * wy) * k;
  out[4] = (vz * wx - vx * wz) * k;
  out[8] = (vx * wy - vy * wx) * k;
  out[1] = (wy * uz - wz * uy) * k;
  out[5] = (wz * ux - wx * uz) * k;
  out[9] = (wx * uy - wy * ux) * k;
  out[2] = (uy * vz - uz * vy) * k;
  out[6] = (uz * vx - ux * vz) * k;
  out[10] = (ux * vy - uy * vx) * k;
  out[12] = -(out[0] * tx + out[4] * ty + out[8] * tz);
  out[13] = -(out[1] * tx + out[5] * ty + out[9] * tz);
  out[14] = -(out[2] * tx + out[6] * ty + out[10] * tz);
  return determinant > 0 ? 1 : -1;
}

const scaled = /* @__PURE__ */ mat4();
const sizes = /* @__PURE__ */ vec3();

/** The slow path for extreme scales. Dividing each column by its largest element keeps the products in range. */
function invertRescaled(out: Mat, m: Mat): number {
  scaled.set(m);
  for (let i = 0; i < 3; i++) {
    sizes[i] = Math.max(Math.abs(m[4 * i]), Math.abs(m[4 * i + 1]), Math.abs(m[4 * i + 2]));
    for (let row = 0; row < 3; row++) scaled[4 * i + row] /= sizes[i];
  }
  const sign = invertInRange(out, scaled, 0);
  for (let i = 0; i < 3; i++) for (let j = 0; j < 16; j += 4) out[j + i] *= 1 / sizes[i];
  return sign;
}

/** Inverts `m`. Returns the sign of its determinant, or 0, with `out` undefined, if it is singular or not finite. */
export function invert(out: Mat, m: Mat): number {
  const sign = invertInRange(out, m, SMALL) || invertRescaled(out, m);
  return Number.isFinite(out[12] + out[13] + out[14]) ? sign : 0;
}

/** Like `invert`, but a singular matrix throws an error that names the public call `fn` and the matrix. */
export function invertOrThrow(out: Mat, m: Mat, fn: string, name: string): number {
  const sign = invert(out, m);
  if (sign === 0) throw new RangeError(`${fn}: ${name} is singular or not finite (is a scale zero?)`);
  return sign;
}

export function transformDirection(out: Vec, m: Mat, v: Vec): void {
  const x = v[0];
  const y = v[1];
  const z = v[2];
  out[0] = m[0] * x + m[4] * y + m[8] * z;
  out[1] = m[1] * x + m[5] * y + m[9] * z;
  out[2] = m[2] * x + m[6] * y + m[10] * z;
}

export function transformPoint(out: Vec, m: Mat, v: Vec): void {
  transformDirection(out, m, v);
  out[0] += m[12];
  out[1] += m[13];
  out[2] += m[14];
}

/** `mᵀ · v`. Given the inverse of a transform, this carries a normal through that transform. */
export function transformTransposed(out: Vec, m: Mat, v: Vec): void {
  const x = v[0];
  const y = v[1];
  const z = v[2];
  out[0] = m[0] * x + m[1] * y + m[2] * z;
  out[1] = m[4] * x + m[5] * y + m[6] * z;
  out[2] = m[8] * x + m[9] * y + m[10] * z;
}
