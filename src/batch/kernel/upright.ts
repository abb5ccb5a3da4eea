/**
 * The common case in one pass: the axis is +Y, and there is no tilt or heading. With the unit normal (x, y, z) and
 * k = 1 / (1 + y), the arc's columns are (1 − k·x², −x, −k·x·z), the normal, and (−k·x·z, −z, 1 − k·z²).
 */
import { NORMALS, SCALES } from '../layout';
import { add, all, choose, div, doubt, get, minor, mul, NORMAL, pack, put, sub, TURN, unpack } from './lanes';
import { isInRange, isLost, isZero } from './products';

/** Writes what `writeRotations` does. If `turned`, the twists are in TURN. */
export function writeUpright(turned: bool, threeScales: bool, end: usize): void {
  const zero = all(0);
  const one = all(1);
  for (let at: usize = 0; at < end; at += 16) {
    const x = unpack(NORMALS + 3 * at, 0);
    const y = unpack(NORMALS + 3 * at, 1);
    const z = unpack(NORMALS + 3 * at, 2);
    const cc = add(mul(x, x), mul(z, z));
    const size = add(cc, mul(y, y));
    const length = f32x4.sqrt(size);
    const far = f32x4.lt(y, zero);
    const sum = add(length, f32x4.abs(y));
    const s = threeScales ? one : v128.load(at, SCALES);
    const toScale = div(s, length);
    // On the far side 1 + y cancels, and k = (1 − y) / (x² + z²).
    const top = choose(far, sum, one);
    const bottom = choose(far, cc, sum);
    const nx = mul(x, toScale);
    const nz = mul(z, toScale);
    const kx = div(mul(x, top), bottom);
    let xx = mul(kx, nx);
    let xz = mul(kx, nz);
    let zz = mul(div(mul(z, top), bottom), nz);
    put(NORMAL, 3, at, length);
    const lost = v128.and(far, isLost(cc, length, true));
    const fine = v128.andnot(isInRange(size), lost);
    if (!i32x4.all_true(fine)) {
      // Straight down is the half turn about z.
      const down = v128.and(v128.and(lost, isInRange(size)), isZero(x, z, zero));
      doubt(at, v128.not(v128.or(fine, down)));
      xx = choose(down, add(s, s), xx);
      xz = v128.andnot(xz, down);
      zz = v128.andnot(zz, down);
    }
    const to = 16 * at;
    pack(to + 16, 64, nx, mul(y, toScale), nz, zero);
    const a = sub(s, xx);
    const d = sub(s, zz);
    if (turned) {
      const halfSin = get(TURN, 0, at);
      const halfCos = get(TURN, 1, at);
      const sin = mul(add(halfSin, halfSin), halfCos);
      const cos = minor(halfCos, halfCos, halfSin, halfSin);
      const cosXz = mul(cos, xz);
      const sinXz = mul(sin, xz);
      pack(to, 64, add(mul(cos, a), sinXz), minor(sin, nz, cos, nx), sub(sub(zero, cosXz), mul(sin, d)), zero);
      pack(
        to + 32,
        64,
        sub(mul(sin, a), cosXz),
        sub(sub(zero, mul(sin, nx)), mul(cos, nz)),
        sub(mul(cos, d), sinXz),
        zero,
      );
    } else {
      const b = sub(zero, xz);
      pack(to, 64, a, sub(zero, nx), b, zero);
      pack(to + 32, 64, b, sub(zero, nz), d, zero);
    }
  }
}
