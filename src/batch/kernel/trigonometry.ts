/** Taylor series, cut where the next term is below float32's rounding. */
import { add, all, choose, div, mul, sub } from './lanes';

function term(coefficient: f32, xx: v128, rest: v128): v128 {
  return add(all(coefficient), mul(xx, rest));
}

/** For |x| ≤ π/2. */
export function sine(x: v128): v128 {
  const xx = mul(x, x);
  const tail = term(-1.0 / 5040, xx, term(1.0 / 362880, xx, all(-1.0 / 39916800)));
  return mul(x, term(1, xx, term(-1.0 / 6, xx, term(1.0 / 120, xx, tail))));
}

/** For |x| ≤ π/2. */
export function cosine(x: v128): v128 {
  const xx = mul(x, x);
  const tail = term(-1.0 / 720, xx, term(1.0 / 40320, xx, term(-1.0 / 3628800, xx, all(1.0 / 479001600))));
  return term(1, xx, term(-0.5, xx, term(1.0 / 24, xx, tail)));
}

/** `withinHalfPi` is accurate up to here. */
export const LARGEST_ANGLE: f32 = 1e4;

/** `x` less its nearest multiple of π. π is taken in three parts, and the products with the first two are exact. */
export function withinHalfPi(x: v128): v128 {
  const k = f32x4.nearest(mul(x, all(1 / Mathf.PI)));
  const rough = sub(sub(x, mul(k, all(3.140625))), mul(k, all(2029.0 / 2097152)));
  return sub(rough, mul(k, all(<f32>(Math.PI - 3.140625 - 2029.0 / 2097152))));
}

/** The angle from 0 to π with this sine and cosine: four times the arctangent of a tangent halved twice. */
export function angle(sin: v128, cos: v128): v128 {
  const one = all(1);
  const half = div(sin, add(one, f32x4.abs(cos)));
  const t = div(half, add(one, f32x4.sqrt(add(one, mul(half, half)))));
  const tt = mul(t, t);
  const tail = term(4.0 / 9, tt, term(-4.0 / 11, tt, term(4.0 / 13, tt, all(-4.0 / 15))));
  const acute = mul(t, term(4, tt, term(-4.0 / 3, tt, term(4.0 / 5, tt, term(-4.0 / 7, tt, tail)))));
  return choose(f32x4.lt(cos, all(0)), sub(all(Mathf.PI), acute), acute);
}
