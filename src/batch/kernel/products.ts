/** Reads directions, and takes their cross and dot products without the cancellation that float32 would cause. */
import { ALIGNED, DOUBLES } from '../layout';
import {
  add,
  constant,
  dotWith,
  get,
  isSet,
  markForScalarFallback,
  mul,
  parameter,
  put,
  square,
  sub,
  unpack,
} from './lanes';

const RANGE = memory.data<f32>([1e-30, 1e30]);

/** Whether a squared length is that of a usable direction, neither too long nor too short for float32. */
export function isInRange(size: v128): v128 {
  return v128.and(f32x4.gt(size, constant(RANGE, 0)), f32x4.lt(size, constant(RANGE, 1)));
}

/** Deinterleaves packed directions into planes. Those too long or too short for float32 go to the scalar fallback. */
export function readDirections(planes: usize, rows: usize, end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const x = unpack(rows + 3 * at, 0);
    const y = unpack(rows + 3 * at, 1);
    const z = unpack(rows + 3 * at, 2);
    const size = square(x, y, z);
    put(planes, 0, at, x);
    put(planes, 1, at, y);
    put(planes, 2, at, z);
    put(planes, 3, at, f32x4.sqrt(size));
    const inRange = isInRange(size);
    if (!i32x4.all_true(inRange)) markForScalarFallback(at, v128.not(inRange));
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

/** With a coordinate axis, each product is a component of the direction times 1, −1 or 0, which is exact. */
function alignedProducts(out: usize, k: i32, directions: usize, end: usize): void {
  const along = isSet(k) ? 0 : isSet(k + 1) ? 1 : 2;
  const forX = directions + (along === 1 ? 2 : 1);
  const forY = directions + (along === 2 ? 0 : 2);
  const forZ = directions + (along === 0 ? 1 : 0);
  const signX = sub(parameter(k + 1), parameter(k + 2));
  const signY = sub(parameter(k + 2), parameter(k));
  const signZ = sub(parameter(k), parameter(k + 1));
  const sign = add(add(parameter(k), parameter(k + 1)), parameter(k + 2));
  for (let at: usize = 0; at < end; at += 16) {
    put(out, 0, at, mul(signX, get(forX, 0, at)));
    put(out, 1, at, mul(signY, get(forY, 0, at)));
    put(out, 2, at, mul(signZ, get(forZ, 0, at)));
    put(out, 3, at, mul(sign, get(directions, along, at)));
  }
}

function obliqueProducts(out: usize, k: i32, directions: usize, end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(directions, 0, at);
    const y = get(directions, 1, at);
    const z = get(directions, 2, at);
    put(out, 0, at, wideMinor(k + 1, z, k + 2, y));
    put(out, 1, at, wideMinor(k + 2, x, k, z));
    put(out, 2, at, wideMinor(k, y, k + 1, x));
    put(out, 3, at, dotWith(k, x, y, z));
  }
}

/** Writes to `out` the cross and dot products of the unit direction at parameter `k` with each of `directions`. */
export function takeProducts(out: usize, k: i32, directions: usize, end: usize): void {
  if (isSet(k + ALIGNED)) alignedProducts(out, k, directions, end);
  else obliqueProducts(out, k, directions, end);
}

const LEAST = memory.data<f32>([1e-36, 1e-15]);

/** Whether a cross product whose square is `cc` has lost its direction: to underflow, or to rounding if not `exact`. */
export function isLost(cc: v128, length: v128, exact: bool): v128 {
  const least = constant(LEAST, 0);
  return f32x4.lt(cc, exact ? least : f32x4.pmax(least, mul(mul(length, length), constant(LEAST, 1))));
}

export function isZero(x: v128, y: v128, z: v128): v128 {
  return f32x4.eq(v128.or(v128.or(x, y), z), f32x4.splat(0));
}
