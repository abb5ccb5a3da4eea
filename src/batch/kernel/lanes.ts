/** Arithmetic on four rows at once. The build inlines all of it. */
import { OUTPUT, SINGLES, WORK_VECTORS } from '../layout';

// Intermediates, as a structure of arrays. A plane holds one number for each row, and these constants are the index of
// a value's first plane. Throughout the kernel, `at` is the byte offset of four rows in an array of floats.
/** x, y, z and the length of the normal. */
export const NORMAL: usize = 0;
/** The same for the tilted normal, or for a packed `from`. upright.ts reuses NORMAL and SECOND for matrix elements. */
export const SECOND: usize = 4;
/** The cross product (x, y, z) and the dot product of two directions; then the quaternion, not unit. */
export const ARC: usize = 8;
/** The same products with `up` or `heading`. */
export const PRODUCTS: usize = 12;
/** Two masks: the rows that the scalar fallback must redo, and the rows that `blend` or `maxTilt` changed. */
export const FALLBACK: usize = 16;
export const TILTED: usize = 17;
/** The sine and the cosine of half the twist. */
export const HALF_TWIST: usize = 18;

export function address(planes: usize, plane: i32, at: usize): usize {
  return WORK_VECTORS * at + 16 * (planes + plane);
}

export function get(planes: usize, plane: i32, at: usize): v128 {
  return v128.load(address(planes, plane, at));
}

export function put(planes: usize, plane: i32, at: usize, value: v128): void {
  v128.store(address(planes, plane, at), value);
}

let anyMarked = false;

/** Whether any row has been marked for the scalar fallback since the last call. */
export function takeAnyMarked(): bool {
  const any = anyMarked;
  anyMarked = false;
  return any;
}

export function markForScalarFallback(at: usize, mask: v128): void {
  anyMarked = true;
  put(FALLBACK, 0, at, v128.or(get(FALLBACK, 0, at), mask));
}

export function parameter(index: i32): v128 {
  return constant(SINGLES, index);
}

export function isSet(index: i32): bool {
  return load<f32>(SINGLES + 4 * index) !== 0;
}

/** An entry of a table, in all four lanes. In a loop this is cheaper than `splat`, which V8 repeats at every step. */
export function constant(table: usize, index: i32): v128 {
  return v128.load32_splat(table + 4 * index);
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function choose(mask: v128, ifSet: v128, ifClear: v128): v128 {
  return v128.bitselect(ifSet, ifClear, mask);
}

/** a·b − c·d: one component of a cross product. */
export function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

export function square(x: v128, y: v128, z: v128): v128 {
  return add(add(mul(x, x), mul(y, y)), mul(z, z));
}

/** The dot product with the vector at parameter `index`. */
export function dotWith(index: i32, x: v128, y: v128, z: v128): v128 {
  return add(add(mul(parameter(index), x), mul(parameter(index + 1), y)), mul(parameter(index + 2), z));
}

/** Component `i` of four packed 3-vectors. */
export function unpack(rows: usize, i: i32): v128 {
  const a = v128.load(rows + 4 * i);
  const b = v128.load(rows + 4 * i + 24);
  return v128.shuffle<f32>(a, b, 0, 3, 4, 7);
}

/** Stores (x, y, z, w) of four rows, `stride` bytes apart, from byte `to` of OUTPUT. */
export function pack(to: usize, stride: usize, x: v128, y: v128, z: v128, w: v128): void {
  const xyLow = v128.shuffle<f32>(x, y, 0, 4, 1, 5);
  const xyHigh = v128.shuffle<f32>(x, y, 2, 6, 3, 7);
  const zwLow = v128.shuffle<f32>(z, w, 0, 4, 1, 5);
  const zwHigh = v128.shuffle<f32>(z, w, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(xyLow, zwLow, 0, 2), OUTPUT);
  v128.store(to + stride, v128.shuffle<f64>(xyLow, zwLow, 1, 3), OUTPUT);
  v128.store(to + 2 * stride, v128.shuffle<f64>(xyHigh, zwHigh, 0, 2), OUTPUT);
  v128.store(to + 3 * stride, v128.shuffle<f64>(xyHigh, zwHigh, 1, 3), OUTPUT);
}
