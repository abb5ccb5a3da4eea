import { multiplyQuats, type Quat, quat, rotate } from '../math/quaternion.js';
import { copy, normalize, type Vec, vec3 } from '../math/vector.js';
import { approach } from '../rotation/approach.js';
import { arc } from '../rotation/arc.js';
import { across, createTurn } from '../rotation/turn.js';
import { type Alignment, NEARLY_PARALLEL } from './options.js';

const turn = createTurn();
const spin = quat();
const unit = vec3();
const now = vec3();
const wanted = vec3();
const standing = /* @__PURE__ */ vec3();
const heading = /* @__PURE__ */ vec3();

export function tilts(alignment: Alignment): boolean {
  return alignment.blend < 1 || alignment.maxTilt < Math.PI;
}

/** The direction to stand along: `normal` itself, or `out` if `blend` or `maxTilt` changes it. */
export function tilted(out: Vec, normal: Vec, alignment: Alignment): Vec {
  return tilts(alignment) && approach(out, alignment.up, normal, alignment) ? out : normal;
}

/** `tilted`, always in `out`. */
export function limitTilt(out: Vec, normal: Vec, alignment: Alignment): void {
  copy(out, tilted(out, normal, alignment));
}

/** The unit heading in the plane across `normal`. Returns false if there is none. */
export function headingAcross(out: Vec, normal: Vec, alignment: Alignment): boolean {
  return alignment.hasHeading && across(out, turn, alignment.heading, normal).sin > NEARLY_PARALLEL;
}

/** The turn by `alignment.twist` about a unit axis. */
export function twistAbout(out: Quat, axis: Vec, alignment: Alignment): Quat {
  const sin = Math.sin(alignment.twist / 2);
  for (let i = 0; i < 3; i++) out[i] = axis[i] * sin;
  out[3] = Math.cos(alignment.twist / 2);
  return out;
}

/** Turns `q` about `normal` until it takes `forward` as near to `heading` as it can. */
export function face(q: Quat, normal: Vec, forward: Vec, heading: Vec): void {
  rotate(now, q, forward);
  const x = normal[0];
  const y = normal[1];
  const z = normal[2];
  // With n the normal, s = n × now and t = n × heading, the cosine is s · t and the sine |n| s · heading.
  const sx = y * now[2] - z * now[1];
  const sy = z * now[0] - x * now[2];
  const sz = x * now[1] - y * now[0];
  const wx = heading[0];
  const wy = heading[1];
  const wz = heading[2];
  const length = Math.sqrt(x * x + y * y + z * z);
  const cos = sx * (y * wz - z * wy) + sy * (z * wx - x * wz) + sz * (x * wy - y * wx);
  const sin = length * (sx * wx + sy * wy + sz * wz);
  const one = Math.sqrt(cos * cos + sin * sin);
  // Lengths scale the sine and the cosine alike, so they need only be in range.
  if (!(one > 1e-60 && one < 1e60)) {
    // They are unit already, so one of the two lies along the normal, and any turn will do.
    if (heading === wanted) return;
    normalize(unit, normal);
    normalize(now, forward);
    normalize(wanted, heading);
    face(q, unit, now, wanted);
    return;
  }
  // The half angle, from the form that does not cancel. An arc from `now` to `heading` could leave the plane.
  const rise = cos < 0 ? one - cos : sin;
  const run = cos < 0 ? sin : one + cos;
  const scale = 1 / Math.sqrt(rise * rise + run * run);
  const k = (rise / length) * scale;
  spin[0] = x * k;
  spin[1] = y * k;
  spin[2] = z * k;
  spin[3] = run * scale;
  multiplyQuats(q, spin, q);
}

/** A turn about the normal after `q` is the same as one about the model's axis before it. */
export function addTwist(q: Quat, alignment: Alignment): void {
  multiplyQuats(q, q, twistAbout(spin, alignment.unitAxis, alignment));
}

/** The orientation of a model with no parent on a surface. `normal` must be a direction. */
export function orient(q: Quat, normal: Vec, alignment: Alignment): void {
  const direction = tilted(standing, normal, alignment);
  arc(q, alignment.axis, direction);
  if (headingAcross(heading, direction, alignment)) face(q, direction, alignment.forward, heading);
  if (alignment.twist !== 0) addTwist(q, alignment);
}
