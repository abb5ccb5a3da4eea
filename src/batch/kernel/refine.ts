/**
 * Tilting in float32 leaves a direction 3e-7 rad off. Its cross product with a nearby direction magnifies that, so
 * for those rows the tilt and the product are done again in float64, one row at a time.
 */
import { BLEND, DOUBLES, MAX_TILT, REDO, UP } from '../layout';
import { address, get, markForScalarFallback, NORMAL, splat, TILTED } from './lanes';

function double(index: i32): f64 {
  return load<f64>(DOUBLES + 8 * index);
}

/** Taylor series, to 1e-11 within the ranges that they get: |x| ≤ π/2, and a tangent of at most 0.2. */
const SINE = memory.data<f64>([
  1,
  -1.0 / 6,
  1.0 / 120,
  -1.0 / 5040,
  1.0 / 362880,
  -1.0 / 39916800,
  1.0 / 6227020800,
  -1.0 / 1307674368000,
]);
const ARCTANGENT = memory.data<f64>([1, -1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9, -1.0 / 11, 1.0 / 13, -1.0 / 15]);

function pair(series: usize, i: i32, u: f64): f64 {
  return load<f64>(series + 8 * i) + load<f64>(series + 8 * i + 8) * u;
}

/** Eight terms in the odd powers of `x`. */
function oddSeries(series: usize, x: f64): f64 {
  const u = x * x;
  const uu = u * u;
  return x * (pair(series, 0, u) + uu * pair(series, 2, u) + uu * uu * (pair(series, 4, u) + uu * pair(series, 6, u)));
}

/** Redoes one row's cross product. `lane` is its byte offset in its vector. Returns false if float64 is not enough. */
function refineRow(products: usize, k: i32, at: usize, lane: usize): bool {
  const x: f64 = load<f32>(address(NORMAL, 0, at) + lane);
  const y: f64 = load<f32>(address(NORMAL, 1, at) + lane);
  const z: f64 = load<f32>(address(NORMAL, 2, at) + lane);
  const upX = double(UP);
  const upY = double(UP + 1);
  const upZ = double(UP + 2);
  // The normal is `cos` along up, and `sin` along (ax, ay, az), both times its length.
  const cos = upX * x + upY * y + upZ * z;
  const ax = x - cos * upX;
  const ay = y - cos * upY;
  const az = z - cos * upZ;
  const sinSquared = ax * ax + ay * ay + az * az;
  const sin = sqrt(sinSquared);
  // Each step halves the angle whose tangent is sin / run.
  let run = sqrt(x * x + y * y + z * z) + abs(cos);
  run += sqrt(run * run + sinSquared);
  run += sqrt(run * run + sinSquared);
  const acute = 8 * oddSeries(ARCTANGENT, sin / run);
  const whole = select(Math.PI - acute, acute, cos < 0);
  const fromLevel = Math.PI / 2 - min(whole * double(BLEND), double(MAX_TILT));
  const along = oddSeries(SINE, fromLevel);
  const aside = sin > 0 ? oddSeries(SINE, Math.PI / 2 - abs(fromLevel)) / sin : 0;
  const tx = along * upX + aside * ax;
  const ty = along * upY + aside * ay;
  const tz = along * upZ + aside * az;
  const cx = double(k + 1) * tz - double(k + 2) * ty;
  const cy = double(k + 2) * tx - double(k) * tz;
  const cz = double(k) * ty - double(k + 1) * tx;
  store<f32>(address(products, 0, at) + lane, f32(cx));
  store<f32>(address(products, 1, at) + lane, f32(cy));
  store<f32>(address(products, 2, at) + lane, f32(cz));
  // Nearly opposite `up`, even float64 does not tell accurately which way the normal leans.
  return cx * cx + cy * cy + cz * cz > 1e-8 && sin >= -1e-4 * cos;
}

/** Adds `place` to a list of `listed` bytes if `bit` is 1, and returns its size. REDO is free until the chunk is done. */
function listIf(bit: i32, listed: usize, place: usize): usize {
  store<u32>(REDO + listed, place);
  return listed + 4 * bit;
}

/**
 * Refines the `products` with the direction at parameter `k`, for the tilted rows whose dot product is `below` or
 * `above` these.
 */
export function refineProducts(products: usize, k: i32, below: f32, above: f32, end: usize): void {
  // List the rows first. An unpredictable branch between their long chains of arithmetic would stall the processor.
  let listed: usize = 0;
  for (let at: usize = 0; at < end; at += 16) {
    const dot = get(products, 3, at);
    const near = v128.and(get(TILTED, 0, at), v128.or(f32x4.lt(dot, splat(below)), f32x4.gt(dot, splat(above))));
    const lanes = i32x4.bitmask(near);
    listed = listIf(lanes & 1, listed, at);
    listed = listIf((lanes >> 1) & 1, listed, at + 4);
    listed = listIf((lanes >> 2) & 1, listed, at + 8);
    listed = listIf(lanes >> 3, listed, at + 12);
  }
  for (let i: usize = 0; i < listed; i += 4) {
    const place = load<u32>(REDO + i);
    const at = place & ~15;
    const lane = place & 15;
    if (!refineRow(products, k, at, lane)) markForScalarFallback(at, i32x4.eq(i32x4(0, 4, 8, 12), i32x4.splat(lane)));
  }
}
