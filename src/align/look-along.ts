import { checkDirection, checkOut, NO_OPTIONS, type Reader, readTriple, writeQuat } from '../arguments.js';
import { type Quat, quat } from '../math/quaternion.js';
import { Spare } from '../math/scratch-pool.js';
import { vec3 } from '../math/vector.js';
import { quickUprightArc, quickUprightArrayArc, type Settable } from '../rotation/fast-arc.js';
import type { NumberArray, XYZ } from '../types.js';
import { quickHeading } from './fast-heading.js';
import { type AlignOptions, createAlignment, readAlignment } from './options.js';
import { orient } from './orient.js';

const quats = /* @__PURE__ */ new Spare(quat);
const spare = /* @__PURE__ */ new Spare(() => ({ direction: vec3(), alignment: createAlignment() }));

/** Checks a user's normal and options, and sets `out` to the orientation that they ask for. */
export function solveLookAlong<V>(
  out: Quat,
  fn: string,
  read: Reader<V>,
  normal: V,
  options: AlignOptions = NO_OPTIONS,
): Quat {
  const work = spare.take();
  read(work.direction, normal, fn, 'normal');
  checkDirection(work.direction, fn, 'normal');
  orient(out, work.direction, readAlignment(work.alignment, fn, options));
  spare.keep(work);
  return out;
}

/** The fast path on an engine's own objects, for no options or a `heading` alone. Else it returns false and writes nothing. */
export function quickLookAlong(q: Settable, normal: XYZ, options?: AlignOptions): boolean {
  return options === undefined ? quickUprightArc(q, normal) : quickHeading(q, normal, options, false);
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
  if (options === undefined ? quickUprightArrayArc(out, normal) : quickHeading(out, normal, options, true)) return out;
  return lookAlongInto(out, normal, options);
}

function lookAlongInto<T extends NumberArray>(out: T, normal: ArrayLike<number>, options?: AlignOptions): T {
  const q = quats.take();
  writeQuat(out, solveLookAlong(q, 'quatLookAlong', readTriple, normal, options));
  quats.keep(q);
  return out;
}
