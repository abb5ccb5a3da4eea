import { checkDirection, checkOut, NO_OPTIONS, readTriple, type VectorReader, writeQuat } from '../arguments.js';
import { type Quat, quat } from '../math/quaternion.js';
import { ScratchPool } from '../math/scratch-pool.js';
import { vec3 } from '../math/vector.js';
import { type EngineQuaternion, fastUprightArc, fastUprightArrayArc } from '../rotation/fast-arc.js';
import type { NumberArray, XYZ } from '../types.js';
import { fastHeading } from './fast-heading.js';
import { type AlignOptions, createAlignment, readAlignment } from './options.js';
import { orient } from './orient.js';

const quats = /* @__PURE__ */ new ScratchPool(quat);
const scratchPool = /* @__PURE__ */ new ScratchPool(() => ({ direction: vec3(), alignment: createAlignment() }));

/** Checks a user's normal and options, and sets `out` to the orientation that they ask for. */
export function solveLookAlong<V>(
  out: Quat,
  fn: string,
  read: VectorReader<V>,
  normal: V,
  options: AlignOptions = NO_OPTIONS,
): Quat {
  const scratch = scratchPool.take();
  read(scratch.direction, normal, fn, 'normal');
  checkDirection(scratch.direction, fn, 'normal');
  orient(out, scratch.direction, readAlignment(scratch.alignment, fn, options));
  scratchPool.release(scratch);
  return out;
}

/** The fast path on an engine's own objects, for no options or a `heading` alone. Else it returns false and writes nothing. */
export function fastLookAlong(q: EngineQuaternion, normal: XYZ, options?: AlignOptions): boolean {
  return options === undefined ? fastUprightArc(q, normal) : fastHeading(q, normal, options, false);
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
  if (options === undefined ? fastUprightArrayArc(out, normal) : fastHeading(out, normal, options, true)) return out;
  return lookAlongInto(out, normal, options);
}

function lookAlongInto<T extends NumberArray>(out: T, normal: ArrayLike<number>, options?: AlignOptions): T {
  const q = quats.take();
  writeQuat(out, solveLookAlong(q, 'quatLookAlong', readTriple, normal, options));
  quats.release(q);
  return out;
}
