import { axisAt, handedness, type Quat, quatToEuler } from './quaternion.js';
import { type Vec, vec3 } from './vector.js';

/** This near to a pole, in radians, only float32 rounding of a level ground would tell the outer angles apart. */
const AT_POLE = 1e-7;

const found = /* @__PURE__ */ vec3();

/** `angle`, less whole turns. */
function wrap(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/**
 * Moves the Euler `angles` to the nearest ones that give `q`, so that a user who steers by one of them can pass 90° and
 * 180°. A rotation has two sets, each up to whole turns. At a pole it fixes only the outer angles' sum or difference.
 */
export function nearestEuler(angles: Vec, q: Quat, order = 'YXZ'): void {
  quatToEuler(found, q, order);
  const first = axisAt(order, 0);
  const middle = axisAt(order, 1);
  const last = axisAt(order, 2);
  for (let i = 0; i < 3; i++) if (!Number.isFinite(angles[i])) angles[i] = 0;
  let a = wrap(found[first] - angles[first]);
  let b = wrap(found[middle] - angles[middle]);
  let c = wrap(found[last] - angles[last]);
  const otherB = wrap(Math.PI - found[middle] - angles[middle]);
  if (Math.PI / 2 - Math.abs(found[middle]) < AT_POLE) {
    const sign = handedness(order) * Math.sign(found[middle]);
    a = wrap(a + sign * c) / 2;
    c = sign * a;
  } else if (wrap(a + Math.PI) ** 2 + otherB ** 2 + wrap(c + Math.PI) ** 2 < a * a + b * b + c * c) {
    a = wrap(a + Math.PI);
    b = otherB;
    c = wrap(c + Math.PI);
  }
  angles[first] += a;
  angles[middle] += b;
  angles[last] += c;
}
