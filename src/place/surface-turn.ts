import { multiplyQuats, type Quat, quat } from '../math/quaternion.js';
import { copy, negate, type Vec, vec3 } from '../math/vector.js';
import { shortestArc } from '../rotation/arc.js';
import { createAxisAngle, measureAngle, perpendicularPart } from '../rotation/axis-angle.js';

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
 * Sets `q` to how a thing on a surface turns between two normals: by the shortest arc. Between antiparallel normals the half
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
