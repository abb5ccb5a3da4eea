import { cross, normalize, type Vec, vec3 } from '../math/vector.js';
import { createAxisAngle, measureAngle, measureWithAxis } from './axis-angle.js';

/** How far to turn from one direction to another: the fraction `blend` of the angle, and `maxTilt` radians at most. */
export interface TurnLimits {
  blend: number;
  maxTilt: number;
}

const axisAngle = createAxisAngle();
const start = vec3();
const side = vec3();

/** Sets `out` to `from`, turned part of the way to `to`. Returns false, and writes nothing, if it would go all the way. */
export function approach(out: Vec, from: Vec, to: Vec, limits: TurnLimits, fallback?: Vec): boolean {
  if (measureAngle(axisAngle, from, to).parallel) measureWithAxis(axisAngle, from, to, fallback);
  const { axis, sin, cos } = axisAngle;
  const whole = Math.atan2(sin, cos);
  const angle = Math.min(limits.blend * whole, limits.maxTilt);
  if (angle >= whole) return false;
  normalize(start, from);
  cross(side, axis, start);
  const along = Math.cos(angle);
  const aside = Math.sin(angle);
  for (let i = 0; i < 3; i++) out[i] = along * start[i] + aside * side[i];
  return true;
}
