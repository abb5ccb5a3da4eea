import { cross, normalize, type Vec, vec3 } from '../math/vector.js';
import { createTurn, measure, measureWithAxis } from './axis-angle.js';

/** How far to turn from one direction to another: the fraction `blend` of the angle, and `maxTilt` radians at most. */
export interface Step {
  blend: number;
  maxTilt: number;
}

const turn = createTurn();
const start = vec3();
const side = vec3();

/** Sets `out` to `from`, turned part of the way to `to`. Returns false, and writes nothing, if it would go all the way. */
export function approach(out: Vec, from: Vec, to: Vec, step: Step, fallback?: Vec): boolean {
  if (measure(turn, from, to).parallel) measureWithAxis(turn, from, to, fallback);
  const { axis, sin, cos } = turn;
  const whole = Math.atan2(sin, cos);
  const angle = Math.min(step.blend * whole, step.maxTilt);
  if (angle >= whole) return false;
  normalize(start, from);
  cross(side, axis, start);
  const along = Math.cos(angle);
  const aside = Math.sin(angle);
  for (let i = 0; i < 3; i++) out[i] = along * start[i] + aside * side[i];
  return true;
}
