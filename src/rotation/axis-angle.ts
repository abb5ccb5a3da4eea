/** The axis and the angle between two directions, to full precision however nearly parallel or antiparallel they are. */
import { cross, normalize, RESCALE_STEP, rescale, type Vec, vec3 } from '../math/vector.js';

/** The rotation from a direction a to a direction b, with its angle as a sine and a cosine. */
export interface Turn {
  /** The unit vector along `a × b`. Only meaningful when `parallel` is false. */
  readonly axis: Vec;
  /** Whether `a × b` is exactly zero: the two are parallel or antiparallel. */
  parallel: boolean;
  sin: number;
  /** NaN if a or b is zero or not finite. */
  cos: number;
}

/* @__NO_SIDE_EFFECTS__ */
export function createTurn(): Turn {
  return { axis: vec3(), parallel: false, sin: 0, cos: 0 };
}

const bigA = vec3();
const bigB = vec3();
const c = vec3();
const unit = vec3();

/** Multiplying by this splits a double into two halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;

/**
 * Fills `turn` from a compensated cross product, whose components keep all their digits however much they cancel.
 * Returns false if something may have overflowed or underflowed.
 */
function measureInRange(turn: Turn, a: Vec, b: Vec): boolean {
  let aa = 0;
  let bb = 0;
  let d = 0;
  for (let i = 0; i < 3; i++) {
    let rounded = 0;
    let lost = 0;
    // Component i is a difference of two products. Sum the rounded products, and their exact rounding errors apart.
    for (let step = 1; step < 3; step++) {
      const x = (3 - 2 * step) * a[(i + step) % 3];
      const y = b[(i + 3 - step) % 3];
      const xHigh = SPLITTER * x - (SPLITTER * x - x);
      const yHigh = SPLITTER * y - (SPLITTER * y - y);
      rounded += x * y;
      lost += xHigh * yHigh - x * y + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh);
    }
    c[i] = rounded + lost;
    aa += a[i] * a[i];
    bb += b[i] * b[i];
    d += a[i] * b[i];
  }
  const n = Math.sqrt(aa) * Math.sqrt(bb);
  let size = 0;
  turn.parallel = !normalize(turn.axis, c);
  for (let i = 0; i < 3; i++) size += c[i] * turn.axis[i];
  turn.sin = size / n;
  turn.cos = d / n;
  return size > 1e-150 && aa > 1e-150 && bb > 1e-150 && n < Infinity;
}

function measureRescaled(turn: Turn, a: Vec, b: Vec): boolean {
  rescale(bigA, a, 1e150);
  rescale(bigB, b, 1e150);
  return measureInRange(turn, bigA, bigB);
}

/** Above this sine, an ordinary cross product loses two bits at most. */
const WIDE = 0.25;

/** Fills `turn` with the rotation from `a` to `b`, and returns it. */
export function measure(turn: Turn, a: Vec, b: Vec): Turn {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  const z = a[0] * b[1] - a[1] * b[0];
  const d = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const cc = x * x + y * y + z * z;
  const size = Math.sqrt(cc);
  const n = Math.sqrt(cc + d * d);
  if (!(size > WIDE * n && n > 1e-60)) return measureCarefully(turn, a, b);
  const scale = 1 / size;
  turn.axis[0] = x * scale;
  turn.axis[1] = y * scale;
  turn.axis[2] = z * scale;
  turn.parallel = false;
  turn.sin = size / n;
  turn.cos = d / n;
  return turn;
}

function measureCarefully(turn: Turn, a: Vec, b: Vec): Turn {
  if (!measureInRange(turn, a, b) && !measureRescaled(turn, a, b)) {
    // The directions may differ only in tiny components, which underflowed when a huge vector was scaled down.
    // Enlarging those by the same factor in both vectors keeps the direction of the cross product.
    for (let i = 0; i < 3; i++) {
      const boost = Math.abs(bigA[i]) + Math.abs(bigB[i]) < 1e-200 ? RESCALE_STEP ** 8 : 1;
      bigA[i] = a[i] * boost;
      bigB[i] = b[i] * boost;
    }
    measureRescaled(turn, bigA, bigB);
    turn.sin = 0;
  }
  return turn;
}

/** The default axis of a half turn from `v`: a unit vector perpendicular to it. Both engines choose the same one. */
export function defaultAxis(out: Vec, v: Vec): void {
  const aboutZ = Math.abs(v[0]) > Math.abs(v[2]);
  unit[0] = aboutZ ? 0 - v[1] : 0;
  unit[1] = aboutZ ? v[0] : 0 - v[2];
  unit[2] = aboutZ ? 0 : v[1];
  normalize(out, unit);
}

/**
 * Sets `out` to the part of `v` that is perpendicular to `axis`, normalised. Fills `turn` with the rotation from `axis`
 * to `v`, and returns it. If that is `parallel`, there is no such part and `out` means nothing.
 */
export function across(out: Vec, turn: Turn, v: Vec, axis: Vec): Turn {
  return sideOf(out, measure(turn, axis, v), axis);
}

/** Sets `out` to the unit tangent along which `turn` starts to move `from`. */
function sideOf(out: Vec, turn: Turn, from: Vec): Turn {
  normalize(unit, from);
  cross(out, turn.axis, unit);
  return turn;
}

/**
 * Like `measureAngle`, but parallel and antiparallel directions get an axis too: the part of `fallback` that is
 * perpendicular to `a`, or else the default axis.
 */
export function measureWithAxis(turn: Turn, a: Vec, b: Vec, fallback?: Vec): Turn {
  if (measureCarefully(turn, a, b).parallel) {
    const cos = turn.cos;
    if (!fallback || sideOf(turn.axis, measureCarefully(turn, a, fallback), a).parallel) defaultAxis(turn.axis, a);
    turn.sin = 0;
    turn.cos = cos;
  }
  return turn;
}
