/** What a drag of a model and a drag of a decal share: their arguments, and how they turn with the surface. */
import { checkDirection, checkFinite, outOfRange, readXYZ, wrongKind } from '../../arguments.js';
import { multiplyQuats, type Quat, quat } from '../../math/quaternion.js';
import { copy, negate, normalize, type Vec, vec3 } from '../../math/vector.js';
import type { Ray } from '../../mesh/ray.js';
import { shortestArc } from '../../rotation/arc.js';
import { createAxisAngle, measureAngle, perpendicularPart } from '../../rotation/axis-angle.js';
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

/**
 * Normals within this angle, about 1°, of antiparallel count as antiparallel. The opposite walls of a loaded room have
 * quantised normals, and the axis of the shortest arc between those would be noise.
 */
const NEARLY_ANTIPARALLEL = 0.02;

const axisAngle = createAxisAngle();
const halfTurn = quat();
const axis = vec3();
const reversed = vec3();

/**
 * Sets `q` to how a dragged thing turns between two normals: by the shortest arc. Between antiparallel normals the half
 * turn is about `up`. If that is along them too, as from floor to ceiling, it is about `forward`.
 */
export function turnWithSurface(q: Quat, from: Vec, to: Vec, up: Vec, forward: Vec): void {
  measureAngle(axisAngle, from, to);
  if (axisAngle.cos > 0 || axisAngle.sin > NEARLY_ANTIPARALLEL) {
    shortestArc(q, from, to);
    return;
  }
  if (perpendicularPart(axis, axisAngle, up, from).sin <= NEARLY_ANTIPARALLEL) {
    perpendicularPart(axis, axisAngle, forward, from);
  }
  for (let i = 0; i < 3; i++) halfTurn[i] = axis[i];
  halfTurn[3] = 0;
  copy(reversed, from);
  negate(reversed);
  shortestArc(q, reversed, to);
  multiplyQuats(q, q, halfTurn);
}
