/**
 * A 3-vector. Internal code passes Float64Arrays, because V8 allocates a bare number on the heap when it crosses a call
 * that is not inlined. In every function here, `out` may be one of the inputs.
 */
export type Vec = Float64Array;

/* @__NO_SIDE_EFFECTS__ */
export function vec3(): Vec {
  return Float64Array.of(0, 0, 0);
}

export function copy(out: Vec, v: Vec): void {
  out[0] = v[0];
  out[1] = v[1];
  out[2] = v[2];
}

/** Reads row `row` of a packed array of 3-vectors. */
export function loadVector(out: Vec, rows: ArrayLike<number>, row: number): void {
  out[0] = rows[3 * row];
  out[1] = rows[3 * row + 1];
  out[2] = rows[3 * row + 2];
}

export function negate(v: Vec): void {
  v[0] = -v[0];
  v[1] = -v[1];
  v[2] = -v[2];
}

export function subtract(out: Vec, a: Vec, b: Vec): void {
  out[0] = a[0] - b[0];
  out[1] = a[1] - b[1];
  out[2] = a[2] - b[2];
}

/** `a + k · b`. */
export function addScaled(out: Vec, a: Vec, b: Vec, k: number): void {
  out[0] = a[0] + k * b[0];
  out[1] = a[1] + k * b[1];
  out[2] = a[2] + k * b[2];
}

export function distance(a: Vec, b: Vec): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

export function dot(a: Vec, b: Vec): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(out: Vec, a: Vec, b: Vec): void {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  const z = a[0] * b[1] - a[1] * b[0];
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

export function isFiniteVector(v: Vec): boolean {
  return v[0] * 0 + v[1] * 0 + v[2] * 0 === 0;
}

/** Finite and not zero. */
export function isDirection(v: Vec): boolean {
  return isFiniteVector(v) && (v[0] !== 0 || v[1] !== 0 || v[2] !== 0);
}

/** The unit vector along `v`, whatever its length. Returns false, and writes nothing, if `v` is zero or not finite. */
export function normalize(out: Vec, v: Vec): boolean {
  const length = Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  if (!(length > 1e-60 && length < 1e60)) {
    if (!isDirection(v)) return false;
    rescale(out, v);
    return normalize(out, out);
  }
  out[0] = v[0] / length;
  out[1] = v[1] / length;
  out[2] = v[2] / length;
  return true;
}

export const RESCALE_STEP = 2 ** 99;

/**
 * Scales a direction by a power of two, until its largest component is between `top / RESCALE_STEP` and `top`.
 * Unlike normalising, this does not round, so exactly antiparallel directions stay so.
 */
export function rescale(out: Vec, v: Vec, top = 1e15): void {
  copy(out, v);
  const sum = Math.abs(v[0]) + Math.abs(v[1]) + Math.abs(v[2]);
  if (!(sum <= top && sum * RESCALE_STEP > 3 * top)) stepIntoRange(out, top);
}

function stepIntoRange(out: Vec, top: number): void {
  while (isDirection(out)) {
    const largest = Math.max(Math.abs(out[0]), Math.abs(out[1]), Math.abs(out[2]));
    if (largest <= top && largest * RESCALE_STEP > top) return;
    for (let i = 0; i < 3; i++) out[i] *= largest > top ? 1 / RESCALE_STEP : RESCALE_STEP;
  }
}
