/** Reads directions, and takes their cross and dot products without the cancellation that float32 would cause. */
import { ALIGNED, DOUBLES } from '../layout';
import { all, div, dotWith, doubt, get, isSet, minor, mul, PARALLEL, parameter, put, square, unpack } from './lanes';

/** Spreads packed directions over planes. Unusable ones, and those too long or short to square, are in doubt. */
export function readDirections(planes: usize, rows: usize, end: usize): void {
  const one = all(1);
  const small = all(1e-30);
  const large = all(1e30);
  for (let at: usize = 0; at < end; at += 16) {
    const x = unpack(rows + 3 * at, 0);
    const y = unpack(rows + 3 * at, 1);
    const z = unpack(rows + 3 * at, 2);
    const size = square(x, y, z);
    put(planes, 0, at, x);
    put(planes, 1, at, y);
    put(planes, 2, at, z);
    put(planes, 3, at, div(one, f32x4.sqrt(size)));
    doubt(at, v128.not(v128.and(f32x4.gt(size, small), f32x4.lt(size, large))));
  }
}

function low(v: v128): v128 {
  return f64x2.promote_low_f32x4(v);
}

function high(v: v128): v128 {
  return low(v128.shuffle<f64>(v, v, 1, 1));
}

function narrowMinor(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.demote_f64x2_zero(f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d)));
}

/** `minor` in float64, with parameters `i` and `j` as its first and third factors. */
function wideMinor(i: i32, b: v128, j: i32, d: v128): v128 {
  const a = v128.load64_splat(DOUBLES + 8 * i);
  const c = v128.load64_splat(DOUBLES + 8 * j);
  return v128.shuffle<f64>(narrowMinor(a, low(b), c, low(d)), narrowMinor(a, high(b), c, high(d)), 0, 2);
}

/** `minor` in float64, where the products of float32s are exact. */
export function exactMinor(a: v128, b: v128, c: v128, d: v128): v128 {
  const first = narrowMinor(low(a), low(b), low(c), low(d));
  return v128.shuffle<f64>(first, narrowMinor(high(a), high(b), high(c), high(d)), 0, 2);
}

/**
 * Writes to `out` the products of the unit direction at parameter `k` with each of `directions`, as if those were unit.
 * Along a coordinate axis the cross product only copies components, so float32 is exact.
 */
export function takeProducts(out: usize, k: i32, directions: usize, end: usize): void {
  const aligned = isSet(k + ALIGNED);
  const zero = all(0);
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(directions, 0, at);
    const y = get(directions, 1, at);
    const z = get(directions, 2, at);
    const scale = get(directions, 3, at);
    const cx = aligned ? minor(parameter(k + 1), z, parameter(k + 2), y) : wideMinor(k + 1, z, k + 2, y);
    const cy = aligned ? minor(parameter(k + 2), x, parameter(k), z) : wideMinor(k + 2, x, k, z);
    const cz = aligned ? minor(parameter(k), y, parameter(k + 1), x) : wideMinor(k, y, k + 1, x);
    put(out, 0, at, mul(cx, scale));
    put(out, 1, at, mul(cy, scale));
    put(out, 2, at, mul(cz, scale));
    put(out, 3, at, mul(dotWith(k, x, y, z), scale));
    put(PARALLEL, 0, at, aligned ? f32x4.eq(v128.or(v128.or(cx, cy), cz), zero) : zero);
  }
}

/** Below this squared sine, the direction of a cross product with parameter `k` is lost to underflow or rounding. */
export function leastSquareSine(k: i32): v128 {
  return all(isSet(k + ALIGNED) ? 1e-36 : 1e-15);
}
