import { checkDirection, checkOut, outOfRange, readArray, readTriple, writeQuat } from '../arguments.js';
import { multiplyQuats, quat } from '../math/quaternion.js';
import { Spare } from '../math/scratch-pool.js';
import { dot, normalize, vec3 } from '../math/vector.js';
import type { NumberArray } from '../types.js';

const spare = /* @__PURE__ */ new Spare(() => ({ whole: quat(), about: quat(), unit: vec3() }));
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
  const work = spare.take();
  const { whole, about, unit } = work;
  readArray(whole, q, fn, 'q');
  readTriple(unit, axis, fn, 'axis');
  checkDirection(unit, fn, 'axis');
  normalize(unit, unit);
  const largest = Math.max(Math.abs(whole[0]), Math.abs(whole[1]), Math.abs(whole[2]), Math.abs(whole[3]));
  if (!(largest > 0 && largest < Infinity)) outOfRange(fn, 'q', `finite and not zero, but is ${whole}`);
  for (let i = 0; i < 4; i++) whole[i] /= largest;
  const length = Math.sqrt(dot(whole, whole) + whole[3] * whole[3]);
  for (let i = 0; i < 4; i++) whole[i] /= length;

  // The sine and cosine of half the twist.
  half[0] = dot(whole, unit);
  half[1] = whole[3];
  if (!normalize(half, half)) half[1] = 1;
  for (let i = 0; i < 3; i++) about[i] = unit[i] * half[0];
  about[3] = half[1];
  writeQuat(twist, about);
  for (let i = 0; i < 3; i++) about[i] = -about[i];
  multiplyQuats(whole, whole, about);
  writeQuat(swing, whole);
  spare.keep(work);
  return swing;
}
