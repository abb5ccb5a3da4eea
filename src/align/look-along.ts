import { checkDirection, checkOut, NO_OPTIONS, type Reader, readArray, writeOut } from '../arguments.js';
import { type Quat, quat } from '../math/quaternion.js';
import { vec3 } from '../math/vector.js';
import type { NumberArray } from '../types.js';
import { type AlignOptions, readAlignment } from './options.js';
import { orient } from './orient.js';

const direction = vec3();
const q = quat();

/** The next call overwrites the result. */
export function solveLookAlong<V>(fn: string, read: Reader<V>, normal: V, options: AlignOptions = NO_OPTIONS): Quat {
  read(direction, normal, fn, 'normal');
  checkDirection(direction, fn, 'normal');
  orient(q, direction, readAlignment(fn, options));
  return q;
}

/**
 * The orientation of a model that stands on a surface with this normal, as a unit quaternion.
 *
 * @throws RangeError if a direction is zero or not finite, an option is out of range, or `forward` is parallel to `axis`.
 * @example
 * quatLookAlong([0, 0, 0, 1], [1, 2, 0], { heading: [0, 0, -1], maxTilt: 0.4 });
 */
export function quatLookAlong<T extends NumberArray>(out: T, normal: ArrayLike<number>, options?: AlignOptions): T {
  checkOut(out, 4, 'quatLookAlong');
  return writeOut(out, solveLookAlong('quatLookAlong', readArray, normal, options));
}
