import { BOUNDS, BOX, NORMALS, OFFSET, OUTPUT, PLANE, POSITIONS, REDO, SCALES } from '../layout';
import { ARC, add, all, DOUBT, div, get, isSet, mul, NORMAL, pack, parameter, square, sub, unpack } from './lanes';

export function writeQuaternions(end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(ARC, 0, at);
    const y = get(ARC, 1, at);
    const z = get(ARC, 2, at);
    const w = get(ARC, 3, at);
    const scale = div(all(1), f32x4.sqrt(add(square(x, y, z), mul(w, w))));
    pack(OUTPUT + 4 * at, 16, mul(x, scale), mul(y, scale), mul(z, scale), mul(w, scale));
  }
}

/** Writes the last column of the row at byte `at` of a plane. */
function writeTranslation(at: usize, lifted: bool, one: v128): void {
  let position = v128.load(POSITIONS + 3 * at);
  if (lifted) {
    const unit = mul(v128.load(NORMALS + 3 * at), v128.load32_splat(NORMAL + 3 * PLANE + at));
    position = add(position, mul(unit, parameter(OFFSET)));
  }
  v128.store(OUTPUT + 16 * at + 48, v128.shuffle<f32>(position, one, 0, 1, 2, 7));
}

export function writeMatrices(threeScales: bool, end: usize): void {
  const zero = all(0);
  const one = all(1);
  const lifted = isSet(OFFSET);
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(ARC, 0, at);
    const y = get(ARC, 1, at);
    const z = get(ARC, 2, at);
    const w = get(ARC, 3, at);
    const k = div(add(one, one), add(square(x, y, z), mul(w, w)));
    const kx = mul(k, x);
    const ky = mul(k, y);
    const kz = mul(k, z);
    const xx = mul(kx, x);
    const yy = mul(ky, y);
    const zz = mul(kz, z);
    const xy = mul(kx, y);
    const xz = mul(kx, z);
    const yz = mul(ky, z);
    const xw = mul(kx, w);
    const yw = mul(ky, w);
    const zw = mul(kz, w);
    const to = OUTPUT + 16 * at;
    let s = threeScales ? unpack(SCALES + 3 * at, 0) : v128.load(SCALES + at);
    pack(to, 64, mul(s, sub(one, add(yy, zz))), mul(s, add(xy, zw)), mul(s, sub(xz, yw)), zero);
    if (threeScales) s = unpack(SCALES + 3 * at, 1);
    pack(to + 16, 64, mul(s, sub(xy, zw)), mul(s, sub(one, add(xx, zz))), mul(s, add(yz, xw)), zero);
    if (threeScales) s = unpack(SCALES + 3 * at, 2);
    pack(to + 32, 64, mul(s, add(xz, yw)), mul(s, sub(yz, xw)), mul(s, sub(one, add(xx, yy))), zero);
    writeTranslation(at, lifted, one);
    writeTranslation(at + 4, lifted, one);
    writeTranslation(at + 8, lifted, one);
    writeTranslation(at + 12, lifted, one);
  }
}

/** Lists the rows in doubt at REDO, clears the mask for the next chunk, and returns their number. */
export function listDoubts(rows: i32): i32 {
  let found = 0;
  for (let first = 0; first < rows; first += 4) {
    let lanes = i32x4.bitmask(v128.load(DOUBT + 4 * first));
    if (lanes === 0) continue;
    v128.store(DOUBT + 4 * first, all(0));
    for (; lanes !== 0; lanes &= lanes - 1) {
      const row = first + ctz(lanes);
      if (row < rows) store<i32>(REDO + 4 * found++, row);
    }
  }
  return found;
}

/** Grows BOUNDS around the model's box under each matrix of OUTPUT. NaN is passed over. */
export function growBounds(rows: i32): void {
  let least = v128.load(BOUNDS);
  let greatest = v128.load(BOUNDS + 16);
  const cx = parameter(BOX);
  const cy = parameter(BOX + 1);
  const cz = parameter(BOX + 2);
  const ex = parameter(BOX + 3);
  const ey = parameter(BOX + 4);
  const ez = parameter(BOX + 5);
  for (let at = OUTPUT; at < OUTPUT + 64 * rows; at += 64) {
    const x = v128.load(at);
    const y = v128.load(at + 16);
    const z = v128.load(at + 32);
    const centre = add(add(mul(x, cx), mul(y, cy)), add(mul(z, cz), v128.load(at + 48)));
    const extent = add(add(mul(f32x4.abs(x), ex), mul(f32x4.abs(y), ey)), mul(f32x4.abs(z), ez));
    least = f32x4.pmin(least, sub(centre, extent));
    greatest = f32x4.pmax(greatest, add(centre, extent));
  }
  v128.store(BOUNDS, least);
  v128.store(BOUNDS + 16, greatest);
}
