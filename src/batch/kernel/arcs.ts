/** Shortest arcs. In this file c and d are the cross and dot products of unit directions, and cc = |c|². */
import { AXIS, HALF_TURN } from '../layout';
import {
  ARC,
  add,
  all,
  choose,
  div,
  doubt,
  get,
  mul,
  NORMAL,
  PARALLEL,
  parameter,
  put,
  SECOND,
  square,
  sub,
  TILTED,
} from './lanes';
import { exactMinor, leastSquareSine, takeProducts } from './products';

/** Turns (c, d) into the quaternion (c, 1 + d). On the far side 1 + d = cc / (1 − d), which does not cancel. */
function finish(at: usize, least: v128, halfX: v128, halfY: v128, halfZ: v128): void {
  const x = get(ARC, 0, at);
  const y = get(ARC, 1, at);
  const z = get(ARC, 2, at);
  const d = get(ARC, 3, at);
  const cc = square(x, y, z);
  const far = f32x4.lt(d, all(0));
  const sum = add(all(1), f32x4.abs(d));
  put(ARC, 3, at, choose(far, div(cc, sum), sum));
  const close = v128.and(far, f32x4.lt(cc, least));
  if (!v128.any_true(close)) return;
  const opposite = v128.and(far, get(PARALLEL, 0, at));
  put(ARC, 0, at, choose(opposite, halfX, x));
  put(ARC, 1, at, choose(opposite, halfY, y));
  put(ARC, 2, at, choose(opposite, halfZ, z));
  doubt(at, v128.andnot(close, opposite));
}

/** The arcs from the axis to `directions`. Those that tilting `rounded` are in doubt where the arc magnifies that. */
export function arcsFromAxis(directions: usize, rounded: bool, end: usize): void {
  takeProducts(ARC, AXIS, directions, end);
  const least = leastSquareSine(AXIS);
  const k = AXIS + HALF_TURN;
  for (let at: usize = 0; at < end; at += 16) {
    if (rounded) doubt(at, v128.and(get(TILTED, 0, at), f32x4.lt(get(ARC, 3, at), all(-0.7))));
    finish(at, least, parameter(k), parameter(k + 1), parameter(k + 2));
  }
}

/** The arcs from the directions in SECOND to those in NORMAL. */
export function arcsFromRows(end: usize): void {
  const zero = all(0);
  for (let at: usize = 0; at < end; at += 16) {
    const ax = get(SECOND, 0, at);
    const ay = get(SECOND, 1, at);
    const az = get(SECOND, 2, at);
    const bx = get(NORMAL, 0, at);
    const by = get(NORMAL, 1, at);
    const bz = get(NORMAL, 2, at);
    const scaleA = get(SECOND, 3, at);
    const scale = mul(scaleA, get(NORMAL, 3, at));
    const cx = exactMinor(ay, bz, az, by);
    const cy = exactMinor(az, bx, ax, bz);
    const cz = exactMinor(ax, by, ay, bx);
    put(ARC, 0, at, mul(cx, scale));
    put(ARC, 1, at, mul(cy, scale));
    put(ARC, 2, at, mul(cz, scale));
    put(ARC, 3, at, mul(add(add(mul(ax, bx), mul(ay, by)), mul(az, bz)), scale));
    // A zero cross product may be underflow, so only rows that are each other's negation count as opposite.
    const negated = f32x4.eq(v128.or(v128.or(add(ax, bx), add(ay, by)), add(az, bz)), zero);
    put(PARALLEL, 0, at, negated);
    const aboutZ = f32x4.gt(f32x4.abs(ax), f32x4.abs(az));
    const halfX = mul(v128.and(aboutZ, sub(zero, ay)), scaleA);
    const halfY = mul(choose(aboutZ, ax, sub(zero, az)), scaleA);
    const halfZ = mul(v128.andnot(ay, aboutZ), scaleA);
    const lost = mul(scale, all(1e-36));
    finish(at, f32x4.pmax(all(1e-36), mul(lost, lost)), halfX, halfY, halfZ);
  }
}
