import { checkDirection, checkOut, outOfRange, readArray, readTriple, writeQuat } from '../arguments.js';
import { multiplyQuats, quat } from '../math/quaternion.js';
import { ScratchPool } from '../math/scratch-pool.js';
import { dot, normalize, vec3 } from '../math/vector.js';
import type { NumberArray } from '../types.js';

const scratchPool = /* @__PURE__ */ new ScratchPool(() => ({ rotation: quat(), twistPart: quat(), unitAxis: vec3() }));
const half = vec3();

/**
 * Splits the rotation `q` into `swing · twist`: first a turn about `axis`, then one about an axis perpendicular to it.
 * Both are unit. Where the swing is a half turn any twist would do, and it is the identity.
 *
 * @returns `swing`.
 * @throws RangeError if `q` or `axis` is zero or not finite.
 */
export function swingTwist<T extends NumberArray>(
  swing: T,
  twist: NumberArray,
  q: ArrayLike<number>,
  axis: ArrayLike<number>,
): T {
  const fn = 'swingTwist';
  checkOut(swing, 4, fn, 'swing');
  checkOut(twist, 4, fn, 'twist');
  if (swing === twist) outOfRange(fn, 'twist', 'another array than swing');
  const scratch = scratchPool.take();
  const { rotation, twistPart, unitAxis } = scratch;
  readArray(rotation, q, fn, 'q');
  readTriple(unitAxis, axis, fn, 'axis');
  checkDirection(unitAxis, fn, 'axis');
  normalize(unitAxis, unitAxis);
  const largest = Math.max(Math.abs(rotation[0]), Math.abs(rotation[1]), Math.abs(rotation[2]), Math.abs(rotation[3]));
  if (!(largest > 0 && largest < Infinity)) outOfRange(fn, 'q', `finite and not zero, but is ${rotation}`);
  for (let i = 0; i < 4; i++) rotation[i] /= largest;
  const length = Math.sqrt(dot(rotation, rotation) + rotation[3] * rotation[3]);
  for (let i = 0; i < 4; i++) rotation[i] /= length;

  // The sine and cosine of half the twist.
  half[0] = dot(rotation, unitAxis);
  half[1] = rotation[3];
  if (!normalize(half, half)) half[1] = 1;
  for (let i = 0; i < 3; i++) twistPart[i] = unitAxis[i] * half[0];
  twistPart[3] = half[1];
  writeQuat(twist, twistPart);
  for (let i = 0; i < 3; i++) twistPart[i] = -twistPart[i];
  multiplyQuats(rotation, rotation, twistPart);
  writeQuat(swing, rotation);
  scratchPool.release(scratch);
  return swing;
}
