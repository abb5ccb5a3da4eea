/** The steps from a normal to an orientation: limit the tilt, take the shortest arc, turn to the heading, and twist. */
import { multiplyQuats, type Quat, quat, rotate } from '../math/quaternion.js';
import { copy, normalize, type Vec, vec3 } from '../math/vector.js';
import { approach } from '../rotation/approach.js';
import { shortestArc } from '../rotation/arc.js';
import { createAxisAngle, perpendicularPart } from '../rotation/axis-angle.js';
import { type Alignment, NEARLY_PARALLEL } from './options.js';

const axisAngle = createAxisAngle();
const twist = quat();
const facing = vec3();
const unitNormal = vec3();
const unitForward = vec3();
const unitHeading = vec3();
const standing = /* @__PURE__ */ vec3();
const heading = /* @__PURE__ */ vec3();

export function limitsTilt(alignment: Alignment): boolean {
  return alignment.blend < 1 || alignment.maxTilt < Math.PI;
}

/** The direction to stand along: `normal` itself, or `out` if `blend` or `maxTilt` changes it. */
export function tilted(out: Vec, normal: Vec, alignment: Alignment): Vec {
  return limitsTilt(alignment) && approach(out, alignment.up, normal, alignment) ? out : normal;
}

/** Sets `out` to the direction to stand along, after `blend` and `maxTilt`. */
export function limitTilt(out: Vec, normal: Vec, alignment: Alignment): void {
  copy(out, tilted(out, normal, alignment));
}

/** Projects the `heading` option onto the plane perpendicular to `normal`. Returns false if it is absent or parallel. */
export function projectHeading(out: Vec, normal: Vec, alignment: Alignment): boolean {
  return alignment.hasHeading && perpendicularPart(out, axisAngle, alignment.heading, normal).sin > NEARLY_PARALLEL;
}

/** The turn by `alignment.twist` about a unit axis. */
export function twistAbout(out: Quat, axis: Vec, alignment: Alignment): Quat {
  const sin = Math.sin(alignment.twist / 2);
  for (let i = 0; i < 3; i++) out[i] = axis[i] * sin;
  out[3] = Math.cos(alignment.twist / 2);
  return out;
}

/** Twists `q` about `normal` until it takes `forward` as near to `heading` as it can. */
export function twistTowardHeading(q: Quat, normal: Vec, forward: Vec, heading: Vec): void {
  if (tryTwist(q, normal, forward, heading)) return;
  normalize(unitNormal, normal);
  normalize(unitForward, forward);
  normalize(unitHeading, heading);
  // If it fails on unit vectors too, `forward` or `heading` lies along the normal, and any twist is as good as none.
  tryTwist(q, unitNormal, unitForward, unitHeading);
}

/** Returns false, and leaves `q` alone, if the vectors' products overflow, underflow or vanish. */
function tryTwist(q: Quat, normal: Vec, forward: Vec, heading: Vec): boolean {
  rotate(facing, q, forward);
  const x = normal[0];
  const y = normal[1];
  const z = normal[2];
  // With n the normal and s = n × facing, the twist's cosine is s · (n × heading), and its sine |n| s · heading.
  const sx = y * facing[2] - z * facing[1];
  const sy = z * facing[0] - x * facing[2];
  const sz = x * facing[1] - y * facing[0];
  const wx = heading[0];
  const wy = heading[1];
  const wz = heading[2];
  const length = Math.sqrt(x * x + y * y + z * z);
  const cos = sx * (y * wz - z * wy) + sy * (z * wx - x * wz) + sz * (x * wy - y * wx);
  const sin = length * (sx * wx + sy * wy + sz * wz);
  // The vectors' lengths scale the sine and the cosine by this same factor.
  const radius = Math.sqrt(cos * cos + sin * sin);
  if (!(radius > 1e-60 && radius < 1e60)) return false;
  // Halve the angle by the form that does not cancel. The shortest arc to `heading` would not do: it could tip the model.
  const halfSin = cos < 0 ? radius - cos : sin;
  const halfCos = cos < 0 ? sin : radius + cos;
  const scale = 1 / Math.sqrt(halfSin * halfSin + halfCos * halfCos);
  const k = (halfSin / length) * scale;
  twist[0] = x * k;
  twist[1] = y * k;
  twist[2] = z * k;
  twist[3] = halfCos * scale;
  multiplyQuats(q, twist, q);
  return true;
}

/** Applies the `twist` option. A turn about the normal after `q` is the same as one about the model's axis before it. */
export function addTwist(q: Quat, alignment: Alignment): void {
  multiplyQuats(q, q, twistAbout(twist, alignment.unitAxis, alignment));
}

/** Sets `q` to the orientation of a model that has no parent and stands along `normal`, which is finite and not zero. */
export function orient(q: Quat, normal: Vec, alignment: Alignment): void {
  const direction = tilted(standing, normal, alignment);
  shortestArc(q, alignment.axis, direction);
  if (projectHeading(heading, direction, alignment)) twistTowardHeading(q, direction, alignment.forward, heading);
  if (alignment.twist !== 0) addTwist(q, alignment);
}
