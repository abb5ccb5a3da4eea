import { type Vec, vec3 } from './vector.js';

/** An affine 4×4 matrix, column-major. */
export type Mat = Float64Array;

/* @__NO_SIDE_EFFECTS__ */
export function mat4(): Mat {
  return identity(new Float64Array(16));
}

export function identity(m: Mat): Mat {
  for (let i = 0; i < 16; i++) m[i] = i % 5 === 0 ? 1 : 0;
  return m;
}

/** Reads matrix `index` of a packed array. */
export function loadMatrix(out: Mat, matrices: ArrayLike<number>, index: number): void {
  for (let i = 0; i < 16; i++) out[i] = matrices[16 * index + i];
}

const work = /* @__PURE__ */ mat4();
const sizes = /* @__PURE__ */ vec3();

/** `a · b`: first `b`, then `a`. */
export function multiply(out: Mat, a: Mat, b: Mat): void {
  for (let column = 0; column < 16; column += 4) {
    for (let row = 0; row < 3; row++) {
      const sum = a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2];
      work[column + row] = column === 12 ? sum + a[row + 12] : sum;
    }
  }
  out.set(work);
}

/** A determinant this small beside its own terms is their rounding error. */
const SINGULAR = 1e-15;

/** Inverts `m`. Returns the sign of its determinant, or 0, with `out` undefined, if it is singular or not finite. */
export function invert(out: Mat, m: Mat): number {
  // Columns of size 1 keep the products in range.
  for (let i = 0; i < 3; i++) {
    sizes[i] = Math.max(Math.abs(m[4 * i]), Math.abs(m[4 * i + 1]), Math.abs(m[4 * i + 2]));
    for (let row = 0; row < 3; row++) work[4 * i + row] = m[4 * i + row] / sizes[i];
    work[12 + i] = m[12 + i];
  }
  let determinant = 0;
  let terms = 0;
  // Row i of the inverse is the cross product of the other two columns, over the determinant.
  for (let i = 0; i < 3; i++) {
    const u = 4 * ((i + 1) % 3);
    const v = 4 * ((i + 2) % 3);
    for (let j = 0; j < 3; j++) {
      const plus = work[u + ((j + 1) % 3)] * work[v + ((j + 2) % 3)];
      const minus = work[u + ((j + 2) % 3)] * work[v + ((j + 1) % 3)];
      out[4 * j + i] = plus - minus;
      if (i > 0) continue;
      determinant += work[j] * (plus - minus);
      terms += Math.abs(work[j]) * (Math.abs(plus) + Math.abs(minus));
    }
  }
  let finite = true;
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 12; j += 4) out[j + i] /= determinant * sizes[i];
    out[12 + i] = -(out[i] * work[12] + out[4 + i] * work[13] + out[8 + i] * work[14]);
    finite &&= Number.isFinite(out[12 + i]);
  }
  if (!(finite && Math.abs(determinant) > SINGULAR * terms)) return 0;
  return determinant > 0 ? 1 : -1;
}

/** `invert`, with the error that a caller's user should see. */
export function invertOrThrow(out: Mat, m: Mat, fn: string, name: string): number {
  const sign = invert(out, m);
  if (sign === 0) throw new RangeError(`${fn}: ${name} is singular or not finite (is a scale zero?)`);
  return sign;
}

export function transformDirection(out: Vec, m: Mat, v: Vec): void {
  const x = v[0];
  const y = v[1];
  const z = v[2];
  for (let i = 0; i < 3; i++) out[i] = m[i] * x + m[4 + i] * y + m[8 + i] * z;
}

export function transformPoint(out: Vec, m: Mat, v: Vec): void {
  transformDirection(out, m, v);
  for (let i = 0; i < 3; i++) out[i] += m[12 + i];
}

/** `mᵀ · v`. Given the inverse of a transform, this carries a normal through that transform. */
export function transformTransposed(out: Vec, m: Mat, v: Vec): void {
  const x = v[0];
  const y = v[1];
  const z = v[2];
  for (let i = 0; i < 3; i++) out[i] = m[4 * i] * x + m[4 * i + 1] * y + m[4 * i + 2] * z;
}
