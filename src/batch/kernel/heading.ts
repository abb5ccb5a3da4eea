/**
 * With a heading no arc is needed. The model's axis goes to the unit normal n, its side (axis × forward) to the unit
 * vector s along n × heading, and its forward to s × n.
 */
import { AXIS, FORWARD, HEADING, SCALES, SIDE } from '../layout';
import { arcsFromAxis } from './arcs';
import {
  ARC,
  add,
  choose,
  div,
  get,
  HALF_TWIST,
  markForScalarFallback,
  minor,
  mul,
  PRODUCTS,
  pack,
  parameter,
  put,
  splat,
  square,
} from './lanes';
import { takeProducts } from './products';
import { refineProducts } from './refine';

/**
 * Turns each heading × normal in PRODUCTS into the unit side vector. The fourth plane becomes a mask of the rows that
 * have one, as their normal is not parallel to the heading. Returns whether all do.
 */
function normalizeSides(directions: usize, end: usize): bool {
  const minusOne = splat(-1);
  // A heading within 1e-6 rad of the normal is ignored. The scalar core decides at the edge.
  const above = splat(1.005e-6);
  const below = splat(0.995e-6);
  let complete = true;
  for (let at: usize = 0; at < end; at += 16) {
    const toUnit = div(minusOne, get(directions, 3, at));
    const x = mul(get(PRODUCTS, 0, at), toUnit);
    const y = mul(get(PRODUCTS, 1, at), toUnit);
    const z = mul(get(PRODUCTS, 2, at), toUnit);
    const sin = f32x4.sqrt(square(x, y, z));
    const scale = f32x4.neg(div(minusOne, sin));
    const usable = f32x4.gt(sin, above);
    put(PRODUCTS, 0, at, mul(x, scale));
    put(PRODUCTS, 1, at, mul(y, scale));
    put(PRODUCTS, 2, at, mul(z, scale));
    put(PRODUCTS, 3, at, usable);
    if (i32x4.all_true(usable)) continue;
    complete = false;
    markForScalarFallback(at, v128.andnot(f32x4.gt(sin, below), usable));
  }
  return complete;
}

/** Gives the rows that have no side the one that their arc gives: v + w·t + q × t, with t = 2 q × v / |q|². */
function fillSides(directions: usize, end: usize): void {
  arcsFromAxis(directions, false, end);
  const vx = parameter(SIDE);
  const vy = parameter(SIDE + 1);
  const vz = parameter(SIDE + 2);
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(ARC, 0, at);
    const y = get(ARC, 1, at);
    const z = get(ARC, 2, at);
    const w = get(ARC, 3, at);
    const k = div(splat(2), add(square(x, y, z), mul(w, w)));
    const tx = mul(k, minor(y, vz, z, vy));
    const ty = mul(k, minor(z, vx, x, vz));
    const tz = mul(k, minor(x, vy, y, vx));
    const usable = get(PRODUCTS, 3, at);
    put(PRODUCTS, 0, at, choose(usable, get(PRODUCTS, 0, at), add(vx, add(mul(w, tx), minor(y, tz, z, ty)))));
    put(PRODUCTS, 1, at, choose(usable, get(PRODUCTS, 1, at), add(vy, add(mul(w, ty), minor(z, tx, x, tz)))));
    put(PRODUCTS, 2, at, choose(usable, get(PRODUCTS, 2, at), add(vz, add(mul(w, tz), minor(x, ty, y, tx)))));
  }
}

/** Writes the side vectors to PRODUCTS. If tilting has `rounded` the `directions`, those near ±heading are refined. */
export function findSides(directions: usize, rounded: bool, end: usize): void {
  takeProducts(PRODUCTS, HEADING, directions, end);
  if (rounded) refineProducts(PRODUCTS, HEADING, -0.935, 0.935, end);
  if (!normalizeSides(directions, end)) fillSides(directions, end);
}

/** One component of the image of the model's coordinate axis `i`, from that component of n, forward and side. */
function image(i: i32, n: v128, f: v128, s: v128): v128 {
  return add(add(mul(parameter(AXIS + i), n), mul(parameter(FORWARD + i), f)), mul(parameter(SIDE + i), s));
}

/** Writes the first three columns of each matrix. If `twisted`, the twists are in HALF_TWIST. */
export function writeWithHeading(directions: usize, twisted: bool, threeScales: bool, end: usize): void {
  const zero = splat(0);
  const one = splat(1);
  for (let at: usize = 0; at < end; at += 16) {
    const scale = threeScales ? one : v128.load(at, SCALES);
    const toUnit = div(one, get(directions, 3, at));
    let nx = mul(get(directions, 0, at), toUnit);
    let ny = mul(get(directions, 1, at), toUnit);
    let nz = mul(get(directions, 2, at), toUnit);
    let sx = mul(get(PRODUCTS, 0, at), scale);
    let sy = mul(get(PRODUCTS, 1, at), scale);
    let sz = mul(get(PRODUCTS, 2, at), scale);
    if (twisted) {
      const halfSin = get(HALF_TWIST, 0, at);
      const halfCos = get(HALF_TWIST, 1, at);
      const sin = mul(add(halfSin, halfSin), halfCos);
      const cos = minor(halfCos, halfCos, halfSin, halfSin);
      const x = add(mul(cos, sx), mul(sin, minor(ny, sz, nz, sy)));
      const y = add(mul(cos, sy), mul(sin, minor(nz, sx, nx, sz)));
      sz = add(mul(cos, sz), mul(sin, minor(nx, sy, ny, sx)));
      sx = x;
      sy = y;
    }
    const fx = minor(sy, nz, sz, ny);
    const fy = minor(sz, nx, sx, nz);
    const fz = minor(sx, ny, sy, nx);
    nx = mul(nx, scale);
    ny = mul(ny, scale);
    nz = mul(nz, scale);
    const to = 16 * at;
    pack(to, 64, image(0, nx, fx, sx), image(0, ny, fy, sy), image(0, nz, fz, sz), zero);
    pack(to + 16, 64, image(1, nx, fx, sx), image(1, ny, fy, sy), image(1, nz, fz, sz), zero);
    pack(to + 32, 64, image(2, nx, fx, sx), image(2, ny, fy, sy), image(2, nz, fz, sz), zero);
  }
}
