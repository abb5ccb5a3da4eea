/** The from-to calls up to their last step, for the core's arrays and the engines' vectors alike. */
import { checkDirection, outOfRange, type Reader } from '../arguments.js';
import { type Mat, mat4 } from '../math/matrix.js';
import { type Quat, quat } from '../math/quaternion.js';
import { isFiniteVector, type Vec, vec3 } from '../math/vector.js';
import { arc, arcMatrix } from './arc.js';

const a = vec3();
const b = vec3();
const fallback = vec3();
const q = quat();
const m = /* @__PURE__ */ mat4();

/** A zero `fallbackAxis` is allowed: it has no part across `from`, like one that is parallel to it. */
export function readFallback<V>(fn: string, read: Reader<V>, fallbackAxis: V | undefined): Vec | undefined {
  if (fallbackAxis === undefined) return undefined;
  read(fallback, fallbackAxis, fn, 'fallbackAxis');
  if (!isFiniteVector(fallback)) outOfRange(fn, 'fallbackAxis', 'finite');
  return fallback;
}

function blame(fn: string): void {
  checkDirection(a, fn, 'from');
  checkDirection(b, fn, 'to');
}

/** The next call overwrites the result. */
export function solveQuat<V>(fn: string, read: Reader<V>, from: V, to: V, fallbackAxis: V | undefined): Quat {
  read(a, from, fn, 'from');
  read(b, to, fn, 'to');
  if (!arc(q, a, b, readFallback(fn, read, fallbackAxis))) blame(fn);
  return q;
}

/** The next call overwrites the result. */
export function solveMatrix<V>(fn: string, read: Reader<V>, from: V, to: V, fallbackAxis: V | undefined): Mat {
  read(a, from, fn, 'from');
  read(b, to, fn, 'to');
  if (!arcMatrix(m, a, b, readFallback(fn, read, fallbackAxis))) blame(fn);
  return m;
}
