import { cross, dot, normalize, rescale, type Vec, vec3 } from '../math/vector.js';

/** How one direction lies to another. */
export interface Turn {
  /** The unit vector along `a × b`. Only meaningful when `parallel` is false. */
  readonly axis: Vec;
  /** Whether `a × b` is exactly zero. */
  parallel: boolean;
  sin: number;
  cos: number;
}

const turn: Turn = { axis: vec3(), parallel: false, sin: 0.5, cos: 0.5 };
const bigA = vec3();
const bigB = vec3();
const c = vec3();
const unit = vec3();

/** Multiplying by this splits a double into two halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;

/** What rounding takes from `x · y`. */
function productError(x: number, y: number): number {
  const xHigh = SPLITTER * x - (SPLITTER * x - x);
  const yHigh = SPLITTER * y - (SPLITTER * y - y);
  const xLow = x - xHigh;
  const yLow = y - yHigh;
  return xHigh * yHigh - x * y + xHigh * yLow + xLow * yHigh + xLow * yLow;
}

/** Sets `c` to a multiple of `a × b` whose components keep all their digits, however much they cancel. */
function exactCross(a: Vec, b: Vec): void {
  rescale(bigA, a, true);
  rescale(bigB, b, true);
  for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
    c[i] = bigA[j] * bigB[k] - bigA[k] * bigB[j] + (productError(bigA[j], bigB[k]) - productError(bigA[k], bigB[j]));
  }
  turn.parallel = !normalize(turn.axis, c);
}

/** Measures the turn between two directions to full precision. The next call overwrites the result. */
export function measure(a: Vec, b: Vec): Turn {
  exactCross(a, b);
  const n = Math.sqrt(dot(bigA, bigA)) * Math.sqrt(dot(bigB, bigB));
  const size = turn.parallel ? 0 : dot(c, turn.axis);
  turn.sin = size / n;
  turn.cos = dot(bigA, bigB) / n;
  if (size < 2 ** -500) {
    // All that tells the directions apart may be components that vanished when a huge vector was scaled down.
    // Enlarging those alike in both vectors keeps the direction of the cross product.
    for (let i = 0; i < 3; i++) {
      const boost = Math.abs(bigA[i]) + Math.abs(bigB[i]) < 2 ** -700 ? 2 ** 800 : 1;
      bigA[i] = a[i] * boost;
      bigB[i] = b[i] * boost;
    }
    exactCross(bigA, bigB);
  }
  return turn;
}

/** The default axis of a half turn from `v`. Both engines choose the same. */
export function defaultAxis(out: Vec, v: Vec): void {
  const aboutZ = Math.abs(v[0]) > Math.abs(v[2]);
  unit[0] = aboutZ ? 0 - v[1] : 0;
  unit[1] = aboutZ ? v[0] : 0 - v[2];
  unit[2] = aboutZ ? 0 : v[1];
  normalize(out, unit);
}

/** The unit part of `v` perpendicular to `axis`, unless the returned turn is `parallel`. */
export function across(out: Vec, v: Vec, axis: Vec): Turn {
  measure(axis, v);
  normalize(unit, axis);
  cross(out, turn.axis, unit);
  return turn;
}

/** `measure`, with an axis for parallel directions too: across `a` towards `fallback`, or else the default one. */
export function measureWithAxis(a: Vec, b: Vec, fallback?: Vec): Turn {
  if (measure(a, b).parallel) {
    const cos = turn.cos;
    if (!fallback || across(turn.axis, fallback, a).parallel) defaultAxis(turn.axis, a);
    turn.sin = 0;
    turn.cos = cos;
  }
  return turn;
}
