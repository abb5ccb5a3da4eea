import { ALIGNED, BLEND, HALF_TURN, MAX_TILT, UP } from '../layout';
import {
  add,
  choose,
  div,
  get,
  isSet,
  markForScalarFallback,
  minor,
  mul,
  NORMAL,
  PRODUCTS,
  parameter,
  put,
  SECOND,
  splat,
  square,
  sub,
  TILTED,
} from './lanes';
import { isLost, isZero, takeProducts } from './products';
import { angle, cosine, sine } from './trigonometry';

/** Replaces the products with `up` by the unit axis and the angle of the turn from `up` to each normal. */
function measureTurns(end: usize): void {
  const exact = isSet(UP + ALIGNED);
  const zero = splat(0);
  const one = splat(1);
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(PRODUCTS, 0, at);
    const y = get(PRODUCTS, 1, at);
    const z = get(PRODUCTS, 2, at);
    const cos = get(PRODUCTS, 3, at);
    const length = get(NORMAL, 3, at);
    const cc = square(x, y, z);
    const sin = f32x4.sqrt(cc);
    const scale = div(one, sin);
    const lost = isLost(cc, length, exact);
    // A lost axis is harmless near `up`, where the angle is tiny. On a very short normal it may be lost at any angle.
    const matters = v128.or(f32x4.lt(cos, zero), f32x4.lt(length, splat(1e-10)));
    markForScalarFallback(at, v128.andnot(v128.and(lost, matters), exact ? isZero(x, y, z) : zero));
    put(PRODUCTS, 0, at, choose(lost, parameter(UP + HALF_TURN), mul(x, scale)));
    put(PRODUCTS, 1, at, choose(lost, parameter(UP + HALF_TURN + 1), mul(y, scale)));
    put(PRODUCTS, 2, at, choose(lost, parameter(UP + HALF_TURN + 2), mul(z, scale)));
    put(PRODUCTS, 3, at, angle(sin, cos, length));
  }
}

/** Writes to SECOND each normal after `blend` and `maxTilt`. A normal that they leave alone is copied unrounded. */
export function tilt(end: usize): void {
  takeProducts(PRODUCTS, UP, NORMAL, end);
  measureTurns(end);
  const upX = parameter(UP);
  const upY = parameter(UP + 1);
  const upZ = parameter(UP + 2);
  const blended = f32x4.lt(parameter(BLEND), splat(1));
  // The margin includes the rows that the scalar core would tilt by less than float32 can resolve.
  const limit = sub(parameter(MAX_TILT), splat(1e-6));
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(PRODUCTS, 0, at);
    const y = get(PRODUCTS, 1, at);
    const z = get(PRODUCTS, 2, at);
    const whole = get(PRODUCTS, 3, at);
    const tilted = v128.or(blended, f32x4.gt(whole, limit));
    const half = mul(f32x4.pmin(mul(whole, parameter(BLEND)), parameter(MAX_TILT)), splat(0.5));
    const s = sine(half);
    // Near a half turn the cosine may round to zero, which would lose the side that the normal leans to.
    const c = f32x4.pmax(cosine(half), splat(1e-8));
    const along = minor(c, c, s, s);
    const aside = mul(add(s, s), c);
    put(SECOND, 0, at, choose(tilted, add(mul(along, upX), mul(aside, minor(y, upZ, z, upY))), get(NORMAL, 0, at)));
    put(SECOND, 1, at, choose(tilted, add(mul(along, upY), mul(aside, minor(z, upX, x, upZ))), get(NORMAL, 1, at)));
    put(SECOND, 2, at, choose(tilted, add(mul(along, upZ), mul(aside, minor(x, upY, y, upX))), get(NORMAL, 2, at)));
    put(SECOND, 3, at, choose(tilted, add(mul(c, c), mul(s, s)), get(NORMAL, 3, at)));
    put(TILTED, 0, at, tilted);
  }
}
