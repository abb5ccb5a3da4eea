/**
 * Internal code passes vectors as Float64Arrays and fills scratch ones. A number passed to or from a call that the
 * compiler does not inline is boxed on the heap; an array's elements are not. `out` may always be an input.
 */
export type Vec = Float64Array;

/* @__NO_SIDE_EFFECTS__ */
export function vec3(x = 0, y = 0, z = 0): Vec {
  return Float64Array.of(x, y, z);
}

export function copy(out: Vec, v: Vec): void {
  out[0] = v[0];
  out[1] = v[1];
  out[2] = v[2];
}

/** Reads row `row` of a packed array of 3-vectors. */
export function load(out: Vec, rows: ArrayLike<number>, row: number): void {
  out[0] = rows[3 * row];
  out[1] = rows[3 * row + 1];
  out[2] = rows[3 * row + 2];
}

export function negate(v: Vec): void {
  for (let i = 0; i < 3; i++) v[i] = -v[i];
}

export function subtract(out: Vec, a: Vec, b: Vec): void {
  for (let i = 0; i < 3; i++) out[i] = a[i] - b[i];
}

export function dot(a: Vec, b: Vec): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(out: Vec, a: Vec, b: Vec): void {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  out[2] = a[0] * b[1] - a[1] * b[0];
  out[0] = x;
  out[1] = y;
}

export function isFiniteVector(v: Vec): boolean {
  return v[0] * 0 + v[1] * 0 + v[2] * 0 === 0;
}

/** Finite and not zero. */
export function isDirection(v: Vec): boolean {
  return isFiniteVector(v) && (v[0] !== 0 || v[1] !== 0 || v[2] !== 0);
}

/** The unit vector along `v`, whatever its length. Returns false, and writes nothing, if `v` is no direction. */
export function normalize(out: Vec, v: Vec): boolean {
  let x = v[0];
  let y = v[1];
  let z = v[2];
  let square = x * x + y * y + z * z;
  if (!(square > 1e-280 && square < 1e280)) {
    const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
    if (!(largest > 0 && largest < Infinity)) return false;
    x /= largest;
    y /= largest;
    z /= largest;
    square = x * x + y * y + z * z;
  }
  const length = Math.sqrt(square);
  out[0] = x / length;
  out[1] = y / length;
  out[2] = z / length;
  return true;
}

/**
 * Scales a direction by a power of two until its largest component is within 2^100 below 2^500 (`high`) or 2^50.
 * Unlike normalising this does not round, so exact opposites stay exact.
 */
export function rescale(out: Vec, v: Vec, high = false): void {
  const top = high ? 2 ** 500 : 2 ** 50;
  let x = v[0];
  let y = v[1];
  let z = v[2];
  let largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  while (largest > top ? largest < Infinity : largest > 0 && largest * 2 ** 100 < top) {
    const step = largest > top ? 2 ** -100 : 2 ** 100;
    x *= step;
    y *= step;
    z *= step;
    largest *= step;
  }
  out[0] = x;
  out[1] = y;
  out[2] = z;
}
