/**
 * The common case: the axis is +Y, and there is no tilt or heading. With the unit normal (x, y, z) and
 * k = 1 / (1 + y), the arc's columns are (1 − k·x², −x, −k·x·z), the normal, and (−k·x·z, −z, 1 − k·z²).
 *
 * It takes two passes, each short enough for the processor to overlap its steps.
 */
import { NORMALS, SCALES } from '../layout';
import {
  add,
  choose,
  div,
  get,
  HALF_TWIST,
  markForScalarFallback,
  minor,
  mul,
  NORMAL,
  pack,
  put,
  SECOND,
  splat,
  sub,
  unpack,
} from './lanes';
import { isInRange, isLost, isZero } from './products';

/** Puts the unit normal in NORMAL, and 1 − k·x², −k·x·z and 1 − k·z² in SECOND, times the row's scale if it has one. */
export function findUpright(threeScales: bool, end: usize): void {
  const zero = splat(0);
  const one = splat(1);
  for (let at: usize = 0; at < end; at += 16) {
    const x = unpack(NORMALS + 3 * at, 0);
    const y = unpack(NORMALS + 3 * at, 1);
    const z = unpack(NORMALS + 3 * at, 2);
    const cc = add(mul(x, x), mul(z, z));
    const size = add(cc, mul(y, y));
    const length = f32x4.sqrt(size);
    const height = f32x4.pmax(y, sub(zero, y));
    // length + y cancels when the normal points down. It equals w / sum, which does not.
    const sum = add(length, height);
    const w = add(cc, mul(sum, add(y, height)));
    const s = threeScales ? one : v128.load(at, SCALES);
    const toScale = div(s, length);
    const nx = mul(x, toScale);
    const nz = mul(z, toScale);
    const kx = div(mul(x, sum), w);
    let xx = mul(kx, nx);
    let xz = mul(kx, nz);
    let zz = mul(div(mul(z, sum), w), nz);
    const fine = v128.andnot(isInRange(size), isLost(w, length, true));
    if (i32x4.bitmask(fine) !== 15) {
      // Straight down is the half turn about z.
      const down = v128.and(v128.andnot(isInRange(size), fine), isZero(x, z, zero));
      markForScalarFallback(at, v128.not(v128.or(fine, down)));
      xx = choose(down, add(s, s), xx);
      xz = v128.andnot(xz, down);
      zz = v128.andnot(zz, down);
    }
    put(NORMAL, 0, at, nx);
    put(NORMAL, 1, at, mul(y, toScale));
    put(NORMAL, 2, at, nz);
    put(NORMAL, 3, at, length);
    put(SECOND, 0, at, sub(s, xx));
    put(SECOND, 1, at, sub(zero, xz));
    put(SECOND, 2, at, sub(s, zz));
  }
}

/** Writes the first three columns of each matrix, from what `findUpright` found. If `twisted`, the twists are in HALF_TWIST. */
export function writeUpright(twisted: bool, end: usize): void {
  const zero = splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(NORMAL, 0, at);
    const z = get(NORMAL, 2, at);
    const a = get(SECOND, 0, at);
    const b = get(SECOND, 1, at);
    const d = get(SECOND, 2, at);
    const to = 16 * at;
    pack(to + 16, 64, x, get(NORMAL, 1, at), z, zero);
    if (twisted) {
      const halfSin = get(HALF_TWIST, 0, at);
      const halfCos = get(HALF_TWIST, 1, at);
      const sin = mul(add(halfSin, halfSin), halfCos);
      const cos = minor(halfCos, halfCos, halfSin, halfSin);
      pack(to, 64, minor(cos, a, sin, b), minor(sin, z, cos, x), minor(cos, b, sin, d), zero);
      pack(
        to + 32,
        64,
        add(mul(sin, a), mul(cos, b)),
        sub(sub(zero, mul(sin, x)), mul(cos, z)),
        add(mul(sin, b), mul(cos, d)),
        zero,
      );
    } else {
      pack(to, 64, a, sub(zero, x), b, zero);
      pack(to + 32, 64, b, sub(zero, z), d, zero);
    }
  }
}
