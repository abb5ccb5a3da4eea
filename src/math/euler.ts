import { normalizeAngle, type Quat, quat, quatToEuler } from './quaternion.js';
import { type Vec, vec3 } from './vector.js';

/** Within this angle of gimbal lock, in radians, only float32 noise in a normal tells the first and last angles apart. */
const GIMBAL_LOCK = 1e-7;

const relabelled = /* @__PURE__ */ quat();
const found = /* @__PURE__ */ vec3();

/** The index of the axis at this place of an Euler order, as three names them. */
function axisAt(order: string, place: number): number {
  return order.charCodeAt(place) - 'X'.charCodeAt(0);
}

/**
 * Moves the Euler `angles` to the nearest ones that give `q`, so that a user who steers by one of them can pass 90° and
 * 180°. A rotation has two sets of angles, each up to whole turns. In gimbal lock it fixes only the sum or difference
 * of the first and last.
 */
export function nearestEuler(angles: Vec, q: Quat, order = 'YXZ'): void {
  const first = axisAt(order, 0);
  const middle = axisAt(order, 1);
  const last = axisAt(order, 2);
  // Any order is YXZ with its axes renamed. For XYZ, YZX and ZXY that is a mirror, which one more sign undoes.
  const mirror = (first + 1) % 3 === middle ? -1 : 1;
  relabelled[0] = mirror * q[middle];
  relabelled[1] = q[first];
  relabelled[2] = q[last];
  relabelled[3] = q[3];
  quatToEuler(found, relabelled);
  const pitch = mirror * found[0];
  for (let i = 0; i < 3; i++) if (!Number.isFinite(angles[i])) angles[i] = 0;
  let a = normalizeAngle(found[1] - angles[first]);
  let b = normalizeAngle(pitch - angles[middle]);
  let c = normalizeAngle(found[2] - angles[last]);
  const otherB = normalizeAngle(Math.PI - pitch - angles[middle]);
  if (Math.PI / 2 - Math.abs(pitch) < GIMBAL_LOCK) {
    const sign = -Math.sign(found[0]);
    a = normalizeAngle(a + sign * c) / 2;
    c = sign * a;
  } else if (
    normalizeAngle(a + Math.PI) ** 2 + otherB ** 2 + normalizeAngle(c + Math.PI) ** 2 <
    a * a + b * b + c * c
  ) {
    a = normalizeAngle(a + Math.PI);
    b = otherB;
    c = normalizeAngle(c + Math.PI);
  }
  angles[first] += a;
  angles[middle] += b;
  angles[last] += c;
}
