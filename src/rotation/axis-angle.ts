/** The axis and the angle between two directions, to full precision however nearly parallel or antiparallel they are. */
import { cross, normalize, RESCALE_STEP, rescale, type Vec, vec3 } from '../math/vector.js';

/** The rotation from a direction a to a direction b, with its angle as a sine and a cosine. */
export interface AxisAngle {
  /** The unit vector along `a × b`. Only meaningful when `parallel` is false. */
  readonly axis: Vec;
  /** Whether `a × b` is exactly zero: the two are parallel or antiparallel. */
  parallel: boolean;
  sin: number;
  /** NaN if a or b is zero or not finite. */
  cos: number;
}

/* @__NO_SIDE_EFFECTS__ */
export function createAxisAngle(): AxisAngle {
  return { axis: vec3(), parallel: false, sin: 0, cos: 0 };
}

const scaledA = vec3();
const scaledB = vec3();
const c = vec3();
const unit = vec3();

/** Multiplying by this splits a double into two halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;

/**
 * Fills `angle` from a compensated cross product, whose components keep all their digits however much they cancel.
 * Returns false if something may have overflowed or underflowed.
 */
function measureInRange(angle: AxisAngle, a: Vec, b: Vec): boolean {
  let aa = 0;
  let bb = 0;
  let d = 0;
  for (let i = 0; i < 3; i++) {
    let rounded = 0;
    let roundingError = 0;
    // Component i is a difference of two products. Sum the rounded products, and their exact rounding errors apart.
    for (let step = 1; step < 3; step++) {
      const x = (3 - 2 * step) * a[(i + step) % 3];
      const y = b[(i + 3 - step) % 3];
      const xHigh = SPLITTER * x - (SPLITTER * x - x);
      const yHigh = SPLITTER * y - (SPLITTER * y - y);
      rounded += x * y;
      roundingError += xHigh * yHigh - x * y + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh);
    }
    c[i] = rounded + roundingError;
    aa += a[i] * a[i];
    bb += b[i] * b[i];
    d += a[i] * b[i];
  }
  const n = Math.sqrt(aa) * Math.sqrt(bb);
  let size = 0;
  angle.parallel = !normalize(angle.axis, c);
  for (let i = 0; i < 3; i++) size += c[i] * angle.axis[i];
  angle.sin = size / n;
  angle.cos = d / n;
  return size > 1e-150 && aa > 1e-150 && bb > 1e-150 && n < Infinity;
}

function measureRescaled(angle: AxisAngle, a: Vec, b: Vec): boolean {
  rescale(scaledA, a, 1e150);
  rescale(scaledB, b, 1e150);
  return measureInRange(angle, scaledA, scaledB);
}

/** Above this sine, an ordinary cross product loses two bits at most. */
const MIN_FAST_SINE = 0.25;

/** Fills `angle` with the rotation from `a` to `b`, and returns it. */
export function measureAngle(angle: AxisAngle, a: Vec, b: Vec): AxisAngle {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  const z = a[0] * b[1] - a[1] * b[0];
  const d = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const cc = x * x + y * y + z * z;
  const size = Math.sqrt(cc);
  const n = Math.sqrt(cc + d * d);
  if (!(size > MIN_FAST_SINE * n && n > 1e-60)) return measureAngleSlowly(angle, a, b);
  const scale = 1 / size;
  angle.axis[0] = x * scale;
  angle.axis[1] = y * scale;
  angle.axis[2] = z * scale;
  angle.parallel = false;
  angle.sin = size / n;
  angle.cos = d / n;
  return angle;
}

function measureAngleSlowly(angle: AxisAngle, a: Vec, b: Vec): AxisAngle {
  if (!measureInRange(angle, a, b) && !measureRescaled(angle, a, b)) {
    // The directions may differ only in tiny components, which underflowed when a huge vector was scaled down.
    // Enlarging those by the same factor in both vectors keeps the direction of the cross product.
    for (let i = 0; i < 3; i++) {
      const boost = Math.abs(scaledA[i]) + Math.abs(scaledB[i]) < 1e-200 ? RESCALE_STEP ** 8 : 1;
      scaledA[i] = a[i] * boost;
      scaledB[i] = b[i] * boost;
    }
    measureRescaled(angle, scaledA, scaledB);
    angle.sin = 0;
  }
  return angle;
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
 * Sets `out` to the part of `v` that is perpendicular to `axis`, normalised. Fills `angle` with the rotation from `axis`
 * to `v`, and returns it. If that is `parallel`, there is no such part and `out` means nothing.
 */
export function perpendicularPart(out: Vec, angle: AxisAngle, v: Vec, axis: Vec): AxisAngle {
  return startTangent(out, measureAngle(angle, axis, v), axis);
}

/** Sets `out` to the unit tangent along which `angle` starts to move `from`. */
function startTangent(out: Vec, angle: AxisAngle, from: Vec): AxisAngle {
  normalize(unit, from);
  cross(out, angle.axis, unit);
  return angle;
}

/**
 * Like `measureAngle`, but parallel and antiparallel directions get an axis too: the part of `fallback` that is
 * perpendicular to `a`, or else the default axis.
 */
export function measureWithAxis(angle: AxisAngle, a: Vec, b: Vec, fallback?: Vec): AxisAngle {
  if (measureAngleSlowly(angle, a, b).parallel) {
    const cos = angle.cos;
    if (!fallback || startTangent(angle.axis, measureAngleSlowly(angle, a, fallback), a).parallel)
      defaultAxis(angle.axis, a);
    angle.sin = 0;
    angle.cos = cos;
  }
  return angle;
}
