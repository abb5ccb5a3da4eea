/**
 * Heading and twists: turns about the model's axis, before the arc. Each is held as the sine and cosine of half its
 * angle, up to a factor, in the first two planes of PRODUCTS.
 */
import { AXIS, FORWARD, HEADING, SIDE, TWIST, TWISTS } from '../layout';
import {
  ARC,
  add,
  all,
  choose,
  constant,
  div,
  dotWith,
  doubt,
  get,
  minor,
  mul,
  PRODUCTS,
  parameter,
  put,
  square,
  TILTED,
} from './lanes';
import { takeProducts } from './products';
import { cosine, sine, withinHalfPi } from './trigonometry';

/** Starts the turns with those that bring `forward` to the heading. */
export function startWithHeading(directions: usize, rounded: bool, end: usize): void {
  takeProducts(PRODUCTS, HEADING, directions, end);
  const one = all(1);
  for (let at: usize = 0; at < end; at += 16) {
    // g = heading × normal, taken back through the arc (x, y, z, w) into the model's space.
    const toUnit = div(one, get(directions, 3, at));
    const gx = mul(get(PRODUCTS, 0, at), toUnit);
    const gy = mul(get(PRODUCTS, 1, at), toUnit);
    const gz = mul(get(PRODUCTS, 2, at), toUnit);
    const x = get(ARC, 0, at);
    const y = get(ARC, 1, at);
    const z = get(ARC, 2, at);
    const w = get(ARC, 3, at);
    const k = div(all(2), add(square(x, y, z), mul(w, w)));
    const tx = mul(k, minor(gy, z, gz, y));
    const ty = mul(k, minor(gz, x, gx, z));
    const tz = mul(k, minor(gx, y, gy, x));
    const mx = add(gx, add(mul(w, tx), minor(ty, z, tz, y)));
    const my = add(gy, add(mul(w, ty), minor(tz, x, tx, z)));
    const mz = add(gz, add(mul(w, tz), minor(tx, y, ty, x)));
    const gg = square(gx, gy, gz);
    const scale = div(one, f32x4.sqrt(square(mx, my, mz)));
    const sin = mul(dotWith(FORWARD, mx, my, mz), scale);
    const minusCos = mul(dotWith(SIDE, mx, my, mz), scale);
    const far = f32x4.gt(minusCos, all(0));
    const sum = add(one, f32x4.abs(minusCos));
    // A heading within 1e-6 rad of the normal is ignored. The scalar core decides at the edge.
    const usable = f32x4.gt(gg, all(1.01e-12));
    doubt(at, v128.andnot(f32x4.gt(gg, all(0.99e-12)), usable));
    if (rounded) doubt(at, v128.and(get(TILTED, 0, at), f32x4.lt(gg, all(0.125))));
    put(PRODUCTS, 0, at, v128.and(usable, choose(far, sum, sin)));
    put(PRODUCTS, 1, at, choose(usable, choose(far, sin, sum), one));
  }
}

function addTurn(at: usize, sin: v128, cos: v128, first: bool): void {
  const s = get(PRODUCTS, 0, at);
  const c = get(PRODUCTS, 1, at);
  put(PRODUCTS, 0, at, first ? sin : add(mul(s, cos), mul(c, sin)));
  put(PRODUCTS, 1, at, first ? cos : minor(c, cos, s, sin));
}

export function addSharedTwist(first: bool, end: usize): void {
  for (let at: usize = 0; at < end; at += 16) addTurn(at, parameter(TWIST), parameter(TWIST + 1), first);
}

/** A half, and the largest half angle that `withinHalfPi` takes. */
const TWIST_CONSTANTS = memory.data<f32>([0.5, 1e4]);

export function addRowTwists(first: bool, end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const half = mul(v128.load(at, TWISTS), constant(TWIST_CONSTANTS, 0));
    const inRange = f32x4.lt(f32x4.abs(half), constant(TWIST_CONSTANTS, 1));
    if (!i32x4.all_true(inRange)) doubt(at, v128.not(inRange));
    // Dropping a multiple of π at most negates the quaternion.
    v128.store(at, withinHalfPi(half), TWISTS);
  }
  for (let at: usize = 0; at < end; at += 16) {
    const reduced = v128.load(at, TWISTS);
    addTurn(at, sine(reduced), cosine(reduced), first);
  }
}

/** (v, w) · (s·a, c) = (c·v + s·(w·a + v × a), c·w), since the arc's v is perpendicular to the axis a. */
export function applyTurns(end: usize): void {
  const ax = parameter(AXIS);
  const ay = parameter(AXIS + 1);
  const az = parameter(AXIS + 2);
  for (let at: usize = 0; at < end; at += 16) {
    const s = get(PRODUCTS, 0, at);
    const c = get(PRODUCTS, 1, at);
    const x = get(ARC, 0, at);
    const y = get(ARC, 1, at);
    const z = get(ARC, 2, at);
    const w = get(ARC, 3, at);
    put(ARC, 0, at, add(mul(c, x), mul(s, add(mul(w, ax), minor(y, az, z, ay)))));
    put(ARC, 1, at, add(mul(c, y), mul(s, add(mul(w, ay), minor(z, ax, x, az)))));
    put(ARC, 2, at, add(mul(c, z), mul(s, add(mul(w, az), minor(x, ay, y, ax)))));
    put(ARC, 3, at, mul(c, w));
  }
}
