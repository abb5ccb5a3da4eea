import { BLEND, HALF_TURN, MAX_TILT, UP } from '../layout';
import {
  add,
  all,
  choose,
  div,
  doubt,
  get,
  minor,
  mul,
  NORMAL,
  PARALLEL,
  PRODUCTS,
  parameter,
  put,
  SECOND,
  square,
  sub,
  TILTED,
} from './lanes';
import { leastSquareSine, takeProducts } from './products';
import { angle, cosine, sine } from './trigonometry';

/** Writes to SECOND each normal after `blend` and `maxTilt`. A normal that they leave alone is copied unrounded. */
export function tilt(end: usize): void {
  takeProducts(PRODUCTS, UP, NORMAL, end);
  const least = leastSquareSine(UP);
  const upX = parameter(UP);
  const upY = parameter(UP + 1);
  const upZ = parameter(UP + 2);
  const one = all(1);
  for (let at: usize = 0; at < end; at += 16) {
    const cx = get(PRODUCTS, 0, at);
    const cy = get(PRODUCTS, 1, at);
    const cz = get(PRODUCTS, 2, at);
    const cos = get(PRODUCTS, 3, at);
    const cc = square(cx, cy, cz);
    const sin = f32x4.sqrt(cc);
    const noAxis = f32x4.lt(cc, least);
    doubt(at, v128.andnot(v128.and(noAxis, f32x4.lt(cos, all(0))), get(PARALLEL, 0, at)));
    const scale = div(one, sin);
    const x = choose(noAxis, parameter(UP + HALF_TURN), mul(cx, scale));
    const y = choose(noAxis, parameter(UP + HALF_TURN + 1), mul(cy, scale));
    const z = choose(noAxis, parameter(UP + HALF_TURN + 2), mul(cz, scale));

    const whole = angle(sin, cos);
    // The margin takes in the rows that the scalar core tilts by less than float32 can see.
    const limited = f32x4.gt(add(whole, all(1e-6)), parameter(MAX_TILT));
    const tilted = v128.or(limited, f32x4.lt(parameter(BLEND), one));
    const half = mul(f32x4.pmin(mul(whole, parameter(BLEND)), parameter(MAX_TILT)), all(0.5));
    const s = sine(half);
    // Next to a half turn the cosine may round to zero, which would lose the side that the normal leans to.
    const c = f32x4.pmax(cosine(half), all(1e-8));
    const along = mul(sub(c, s), add(c, s));
    const aside = mul(add(s, s), c);
    const tx = add(mul(along, upX), mul(aside, minor(y, upZ, z, upY)));
    const ty = add(mul(along, upY), mul(aside, minor(z, upX, x, upZ)));
    const tz = add(mul(along, upZ), mul(aside, minor(x, upY, y, upX)));
    put(SECOND, 0, at, choose(tilted, tx, get(NORMAL, 0, at)));
    put(SECOND, 1, at, choose(tilted, ty, get(NORMAL, 1, at)));
    put(SECOND, 2, at, choose(tilted, tz, get(NORMAL, 2, at)));
    put(SECOND, 3, at, choose(tilted, div(one, f32x4.sqrt(square(tx, ty, tz))), get(NORMAL, 3, at)));
    put(TILTED, 0, at, tilted);
  }
}
