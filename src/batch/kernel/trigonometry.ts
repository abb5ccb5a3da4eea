/** Taylor series, cut where the next term is below float32's rounding. */
import { add, choose, constant, div, mul, splat, sub } from './lanes';

const SINE = memory.data<f32>([1, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800]);
/** From the term in x². */
const COSINE = memory.data<f32>([-0.5, 1.0 / 24, -1.0 / 720, 1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600]);
/** Of four times the arctangent. */
const ARCTANGENT = memory.data<f32>([4, -4.0 / 3, 4.0 / 5, -4.0 / 7, 4.0 / 9, -4.0 / 11, 4.0 / 13, -4.0 / 15]);

function pair(series: usize, i: i32, u: v128): v128 {
  return add(constant(series, i), mul(constant(series, i + 1), u));
}

/** Six terms in powers of `u`, summed in pairs so that they need not wait for each other. */
function sixTerms(series: usize, u: v128): v128 {
  const uu = mul(u, u);
  return add(pair(series, 0, u), mul(uu, add(pair(series, 2, u), mul(uu, pair(series, 4, u)))));
}

/** For |x| ≤ π/2. */
export function sine(x: v128): v128 {
  return mul(x, sixTerms(SINE, mul(x, x)));
}

/** For |x| ≤ π/2. */
export function cosine(x: v128): v128 {
  const xx = mul(x, x);
  return add(constant(SINE, 0), mul(xx, sixTerms(COSINE, xx)));
}

/** 1/π, then π in three parts. The first two are short, so that their products with a whole number are exact. */
const PI = memory.data<f32>([0.3183098861837907, 3.140625, 2029.0 / 2097152, 1.50995799e-7]);

/** `x` less its nearest multiple of π, for |x| up to 10,000. */
export function withinHalfPi(x: v128): v128 {
  const k = f32x4.nearest(mul(x, constant(PI, 0)));
  return sub(sub(sub(x, mul(k, constant(PI, 1))), mul(k, constant(PI, 2))), mul(k, constant(PI, 3)));
}

/** The angle from 0 to π with this sine and cosine, both times `length`: from a tangent halved twice. */
export function angle(sin: v128, cos: v128, length: v128): v128 {
  const run = add(length, f32x4.abs(cos));
  const t = div(sin, add(run, f32x4.sqrt(add(mul(run, run), mul(sin, sin)))));
  const tt = mul(t, t);
  const acute = mul(t, add(pair(ARCTANGENT, 0, tt), mul(mul(tt, tt), sixTerms(ARCTANGENT + 8, tt))));
  return choose(f32x4.lt(cos, splat(0)), sub(splat(Mathf.PI), acute), acute);
}
