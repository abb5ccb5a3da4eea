/** The general path of the from-to calls: reads and checks arrays or an engine's vectors, and finds the quaternion. */
import { checkDirection, outOfRange, type VectorReader } from '../arguments.js';
import { type Quat, quat } from '../math/quaternion.js';
import { isFiniteVector, type Vec, vec3 } from '../math/vector.js';
import { shortestArc } from './arc.js';

/** The arguments and the result of one call. Each call has its own, since a user's getter may call the package again. */
export interface QuatJob {
  readonly from: Vec;
  readonly to: Vec;
  readonly fallback: Vec;
  readonly q: Quat;
}

export function createQuatJob(): QuatJob {
  return { from: vec3(), to: vec3(), fallback: vec3(), q: quat() };
}

/** A zero `fallbackAxis` is allowed. Like one that is parallel to `from`, it leaves the default axis in use. */
export function readFallback<V>(
  out: Vec,
  fn: string,
  read: VectorReader<V>,
  fallbackAxis: V | undefined,
): Vec | undefined {
  if (fallbackAxis === undefined) return undefined;
  read(out, fallbackAxis, fn, 'fallbackAxis');
  if (!isFiniteVector(out)) outOfRange(fn, 'fallbackAxis', 'finite');
  return out;
}

function throwForBadDirection({ from, to }: QuatJob, fn: string): void {
  checkDirection(from, fn, 'from');
  checkDirection(to, fn, 'to');
}

/** Fills `job`, and returns its quaternion. */
export function solveQuat<V>(job: QuatJob, fn: string, read: VectorReader<V>, from: V, to: V, fallbackAxis?: V): Quat {
  read(job.from, from, fn, 'from');
  read(job.to, to, fn, 'to');
  if (!shortestArc(job.q, job.from, job.to, readFallback(job.fallback, fn, read, fallbackAxis)))
    throwForBadDirection(job, fn);
  return job.q;
}
