/** Twists: turns about the model's axis, before the arc. They add up in HALF_TWIST. */
import { AXIS, TWIST, TWISTS } from '../layout';
import { ARC, add, constant, get, HALF_TWIST, markForScalarFallback, minor, mul, parameter, put } from './lanes';
import { cosine, sine, withinHalfPi } from './trigonometry';

function addTwist(at: usize, sin: v128, cos: v128, first: bool): void {
  const s = get(HALF_TWIST, 0, at);
  const c = get(HALF_TWIST, 1, at);
  put(HALF_TWIST, 0, at, first ? sin : add(mul(s, cos), mul(c, sin)));
  put(HALF_TWIST, 1, at, first ? cos : minor(c, cos, s, sin));
}

export function startWithSharedTwist(end: usize): void {
  for (let at: usize = 0; at < end; at += 16) addTwist(at, parameter(TWIST), parameter(TWIST + 1), true);
}

/** A half, and the largest half angle that `withinHalfPi` takes. */
const TWIST_CONSTANTS = memory.data<f32>([0.5, 1e4]);

export function addRowTwists(first: bool, end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const half = mul(v128.load(at, TWISTS), constant(TWIST_CONSTANTS, 0));
    const inRange = f32x4.lt(f32x4.abs(half), constant(TWIST_CONSTANTS, 1));
    if (!i32x4.all_true(inRange)) markForScalarFallback(at, v128.not(inRange));
    // Dropping a multiple of π at most negates the quaternion.
    v128.store(at, withinHalfPi(half), TWISTS);
  }
  for (let at: usize = 0; at < end; at += 16) {
    const reduced = v128.load(at, TWISTS);
    addTwist(at, sine(reduced), cosine(reduced), first);
  }
}

/** (v, w) · (s·a, c) = (c·v + s·(w·a + v × a), c·w), since the arc's v is perpendicular to the axis a. */
export function applyTwists(end: usize): void {
  const ax = parameter(AXIS);
  const ay = parameter(AXIS + 1);
  const az = parameter(AXIS + 2);
  for (let at: usize = 0; at < end; at += 16) {
    const s = get(HALF_TWIST, 0, at);
    const c = get(HALF_TWIST, 1, at);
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
