/** Shortest arcs. In this file c = a × b, cc = |c|², d = a · b and n = |a||b|. */
import { ALIGNED, AXIS, HALF_TURN } from '../layout';
import {
  ARC,
  add,
  choose,
  div,
  get,
  isSet,
  markForScalarFallback,
  mul,
  NORMAL,
  parameter,
  put,
  SECOND,
  splat,
  square,
  sub,
} from './lanes';
import { exactMinor, isLost, isZero, takeProducts } from './products';
import { refineProducts } from './refine';

/** The quaternion's w, n + d. In the rows that turn past 90° it is taken as cc / (n − d), which does not cancel. */
function scalarPart(cc: v128, d: v128, n: v128, obtuse: v128): v128 {
  const sum = add(n, f32x4.abs(d));
  return choose(obtuse, div(cc, sum), sum);
}

/**
 * Handles the rows whose cross product is `lost` to rounding. Those that are exactly `opposite` take the half turn about
 * (x, y, z), and the others go to the scalar fallback.
 */
function resolveAntiparallel(at: usize, lost: v128, opposite: v128, x: v128, y: v128, z: v128): void {
  const half = v128.and(lost, opposite);
  put(ARC, 0, at, choose(half, x, get(ARC, 0, at)));
  put(ARC, 1, at, choose(half, y, get(ARC, 1, at)));
  put(ARC, 2, at, choose(half, z, get(ARC, 2, at)));
  markForScalarFallback(at, v128.andnot(lost, opposite));
}

/** The arcs from the model's axis to `directions`. If tilting has `rounded` those, the nearly antiparallel are refined. */
export function arcsFromAxis(directions: usize, rounded: bool, end: usize): void {
  takeProducts(ARC, AXIS, directions, end);
  if (rounded) refineProducts(ARC, AXIS, -0.7, 2, end);
  const exact = isSet(AXIS + ALIGNED);
  const zero = splat(0);
  const k = AXIS + HALF_TURN;
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(ARC, 0, at);
    const y = get(ARC, 1, at);
    const z = get(ARC, 2, at);
    const d = get(ARC, 3, at);
    const n = get(directions, 3, at);
    const cc = square(x, y, z);
    const obtuse = f32x4.lt(d, zero);
    put(ARC, 3, at, scalarPart(cc, d, n, obtuse));
    const lost = v128.and(obtuse, isLost(cc, n, exact));
    if (v128.any_true(lost))
      resolveAntiparallel(at, lost, exact ? isZero(x, y, z) : zero, parameter(k), parameter(k + 1), parameter(k + 2));
  }
}

/** The arcs from the directions in SECOND to those in NORMAL. Both may be long, so the products are divided by n. */
export function arcsFromRows(end: usize): void {
  const zero = splat(0);
  const one = splat(1);
  for (let at: usize = 0; at < end; at += 16) {
    const ax = get(SECOND, 0, at);
    const ay = get(SECOND, 1, at);
    const az = get(SECOND, 2, at);
    const bx = get(NORMAL, 0, at);
    const by = get(NORMAL, 1, at);
    const bz = get(NORMAL, 2, at);
    const scale = div(one, mul(get(SECOND, 3, at), get(NORMAL, 3, at)));
    const x = mul(exactMinor(ay, bz, az, by), scale);
    const y = mul(exactMinor(az, bx, ax, bz), scale);
    const z = mul(exactMinor(ax, by, ay, bx), scale);
    const d = mul(add(add(mul(ax, bx), mul(ay, by)), mul(az, bz)), scale);
    const cc = square(x, y, z);
    const obtuse = f32x4.lt(d, zero);
    put(ARC, 0, at, x);
    put(ARC, 1, at, y);
    put(ARC, 2, at, z);
    put(ARC, 3, at, scalarPart(cc, d, one, obtuse));
    // The cross product may have underflowed before it was scaled, so even a zero one proves nothing.
    const lost = v128.and(obtuse, v128.or(isLost(cc, one, true), f32x4.lt(f32x4.sqrt(cc), mul(scale, splat(1e-36)))));
    if (!v128.any_true(lost)) continue;
    const negated = isZero(add(ax, bx), add(ay, by), add(az, bz));
    const aboutZ = f32x4.gt(f32x4.abs(ax), f32x4.abs(az));
    resolveAntiparallel(
      at,
      lost,
      negated,
      v128.and(aboutZ, sub(zero, ay)),
      choose(aboutZ, ax, sub(zero, az)),
      v128.andnot(ay, aboutZ),
    );
  }
}
