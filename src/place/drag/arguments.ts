/** Reads the arguments that a drag of a model and a drag of a decal share. */
import { checkDirection, checkFinite, outOfRange, readXYZ, wrongKind } from '../../arguments.js';
import { normalize, type Vec, vec3 } from '../../math/vector.js';
import type { Ray } from '../../mesh/ray.js';
import type { XYZ } from '../../types.js';

/** Either engine's `Ray`. Only Babylon's has a length. */
export interface EngineRay {
  readonly origin: XYZ;
  readonly direction: XYZ;
  readonly length?: number;
}

/** Checks the user's ray, and copies it to `out` with a unit direction. */
export function readRay(out: Ray, ray: EngineRay, fn: string): void {
  if (typeof ray !== 'object' || ray === null || !('origin' in ray)) wrongKind(fn, 'ray', 'a Ray');
  readXYZ(out.origin, ray.origin, fn, 'ray.origin');
  checkFinite(out.origin, fn, 'ray.origin');
  readXYZ(out.direction, ray.direction, fn, 'ray.direction');
  checkDirection(out.direction, fn, 'ray.direction');
  normalize(out.direction, out.direction);
  out.length = 'length' in ray ? (ray.length as number) : Infinity;
  if (!(out.length > 0)) outOfRange(fn, 'ray.length', `above 0, but is ${out.length}`);
}

export function readGrabbed(grabbed: XYZ, fn: string): Vec {
  const point = vec3();
  readXYZ(point, grabbed, fn, 'grabbed');
  checkFinite(point, fn, 'grabbed');
  return point;
}
