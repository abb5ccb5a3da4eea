import { BOUNDS, BOX, NORMALS, OFFSET, OUTPUT, POSITIONS, REDO, SCALES } from '../layout';
import {
  ARC,
  add,
  div,
  FALLBACK,
  get,
  mul,
  NORMAL,
  pack,
  parameter,
  put,
  splat,
  square,
  sub,
  takeAnyMarked,
} from './lanes';

export function writeQuaternions(end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const x = get(ARC, 0, at);
    const y = get(ARC, 1, at);
    const z = get(ARC, 2, at);
    const w = get(ARC, 3, at);
    const scale = div(splat(1), f32x4.sqrt(add(square(x, y, z), mul(w, w))));
    pack(4 * at, 16, mul(x, scale), mul(y, scale), mul(z, scale), mul(w, scale));
  }
}

/** 2 / |q|². */
function matrixFactor(at: usize, two: v128): v128 {
  const w = get(ARC, 3, at);
  return div(two, add(square(get(ARC, 0, at), get(ARC, 1, at), get(ARC, 2, at)), mul(w, w)));
}

/** Writes the first three columns of each matrix, with the row's scale if it has just one. */
export function writeRotations(threeScales: bool, end: usize): void {
  const zero = splat(0);
  const two = splat(2);
  let next = matrixFactor(0, two);
  for (let at: usize = 0; at < end; at += 16) {
    const s = threeScales ? splat(1) : v128.load(at, SCALES);
    // The division is slow, so it runs one step ahead.
    const k = next;
    next = matrixFactor(at + 16, two);
    const x = get(ARC, 0, at);
    const y = get(ARC, 1, at);
    const z = get(ARC, 2, at);
    const w = get(ARC, 3, at);
    // k alone may be huge, so the scale comes in second.
    const kx = mul(mul(k, x), s);
    const ky = mul(mul(k, y), s);
    const kz = mul(mul(k, z), s);
    const xx = mul(kx, x);
    const yy = mul(ky, y);
    const zz = mul(kz, z);
    const xy = mul(kx, y);
    const xz = mul(kx, z);
    const yz = mul(ky, z);
    const xw = mul(kx, w);
    const yw = mul(ky, w);
    const zw = mul(kz, w);
    const to = 16 * at;
    pack(to, 64, sub(s, add(yy, zz)), add(xy, zw), sub(xz, yw), zero);
    pack(to + 16, 64, sub(xy, zw), sub(s, add(xx, zz)), add(yz, xw), zero);
    pack(to + 32, 64, add(xz, yw), sub(yz, xw), sub(s, add(xx, yy)), zero);
  }
}

function scaleColumn(at: usize, scale: usize): void {
  // The lane that holds 0 must not become NaN or −0 with the scale.
  const scaled = mul(v128.load(at, OUTPUT), v128.load32_splat(scale, SCALES));
  v128.store(at, v128.shuffle<f32>(scaled, splat(0), 0, 1, 2, 7), OUTPUT);
}

/** Applies three scales per row to matrices that were written with none. */
export function scaleColumns(rows: i32): void {
  for (let row = 0; row < rows; row++) {
    scaleColumn(64 * row, 12 * row);
    scaleColumn(64 * row + 16, 12 * row + 4);
    scaleColumn(64 * row + 32, 12 * row + 8);
  }
}

function writeTranslation(from: usize, to: usize, one: v128): void {
  v128.store(to, v128.shuffle<f32>(v128.load(from, POSITIONS), one, 0, 1, 2, 7), OUTPUT + 48);
}

/** Writes the last column of each matrix. */
export function writeTranslations(end: usize): void {
  const one = splat(1);
  for (let at: usize = 0; at < end; at += 16) {
    writeTranslation(3 * at, 16 * at, one);
    writeTranslation(3 * at + 12, 16 * at + 64, one);
    writeTranslation(3 * at + 24, 16 * at + 128, one);
    writeTranslation(3 * at + 36, 16 * at + 192, one);
  }
}

/** Moves each position along its unit normal. Four rows are three vectors, whose lanes take the rows' factors in turn. */
export function liftPositions(end: usize): void {
  for (let at: usize = 0; at < end; at += 16) {
    const k = div(splat(1), get(NORMAL, 3, at));
    lift(3 * at, v128.shuffle<f32>(k, k, 0, 0, 0, 1));
    lift(3 * at + 16, v128.shuffle<f32>(k, k, 1, 1, 2, 2));
    lift(3 * at + 32, v128.shuffle<f32>(k, k, 2, 3, 3, 3));
  }
}

function lift(at: usize, inverseLength: v128): void {
  const step = mul(mul(v128.load(at, NORMALS), inverseLength), parameter(OFFSET));
  v128.store(at, add(v128.load(at, POSITIONS), step), POSITIONS);
}

/** Lists the rows for the scalar fallback at REDO, clears their mask for the next chunk, and returns their number. */
export function listFallbackRows(rows: i32): i32 {
  if (!takeAnyMarked()) return 0;
  let found = 0;
  for (let first = 0; first < rows; first += 4) {
    let lanes = i32x4.bitmask(get(FALLBACK, 0, 4 * first));
    if (lanes === 0) continue;
    put(FALLBACK, 0, 4 * first, splat(0));
    for (; lanes !== 0; lanes &= lanes - 1) {
      const row = first + ctz(lanes);
      if (row < rows) store<i32>(REDO + 4 * found++, row);
    }
  }
  return found;
}

/** x − x is 0 if x is finite, and NaN if not. */
function areFinite(a: v128, b: v128): bool {
  return i32x4.all_true(f32x4.eq(sub(a, a), sub(b, b)));
}

/** Gives a matrix that is not finite a scale of zero, so that no raycast hits it. */
function collapseUnlessFinite(at: usize): void {
  if (areFinite(v128.load(at), v128.load(at + 16)) && areFinite(v128.load(at + 32), v128.load(at + 48))) return;
  for (let i = 0; i < 15; i++) store<f32>(at + 4 * i, 0);
}

/** Grows BOUNDS around the model's bounding box under each matrix of OUTPUT, leaving out those that are not finite. */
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
    const low = sub(centre, extent);
    const high = add(centre, extent);
    if (areFinite(low, high)) {
      least = f32x4.pmin(least, low);
      greatest = f32x4.pmax(greatest, high);
    } else {
      collapseUnlessFinite(at);
    }
  }
  v128.store(BOUNDS, least);
  v128.store(BOUNDS + 16, greatest);
}
