import { checkDirection, NO_OPTIONS, readFlag, readXYZ } from '../arguments.js';
import { invertOrThrow, mat4, multiply, transformDirection, transformTransposed } from '../math/matrix.js';
import { quat, rotate } from '../math/quaternion.js';
import { normalize, rescale, type Vec, vec3 } from '../math/vector.js';
import { arc } from '../rotation/arc.js';
import { across, measure } from '../rotation/turn.js';
import type { XYZ } from '../types.js';
import { type Alignment, type AlignOptions, NEARLY_PARALLEL, readAlignment } from './options.js';
import { face, headingAcross, limitTilt, twistAbout } from './orient.js';
import { type Pose, worldMatrix } from './pose.js';

/** How a scene node stands on a surface. Directions are in world space. */
export interface LookAlongOptions extends AlignOptions {
  /**
   * Take the shortest arc from where `axis` points now, so that a walker crosses a planet's poles without a spin.
   * An exact flip rolls about `forward`. A usable `heading` takes precedence. Default false.
   */
  keepHeading?: boolean;
  /**
   * Lay the plane across `axis` in the surface, instead of pointing `axis` along the normal.
   * The two differ only under shear, where no rotation can do both. Default false.
   */
  flush?: boolean;
}

const above = mat4();
const inverse = mat4();
const carried = quat();
const source = vec3();
const target = vec3();
const standing = vec3();
const current = vec3();
const heading = vec3();
const given = vec3();

/** Where the model's axis points in the world now; with `flush`, the normal of the plane across it. */
export function worldAxis(out: Vec, pose: Pose, alignment: Alignment, flush: boolean, fn: string): void {
  const world = worldMatrix(pose);
  invertOrThrow(inverse, world, fn, "the object's transform");
  if (flush) transformTransposed(out, inverse, alignment.axis);
  else transformDirection(out, world, alignment.axis);
  normalize(out, out);
}

/** Sets `heading` to where the model faces now, across the world-space direction `axis`. */
function currentHeading(pose: Pose, alignment: Alignment, axis: Vec): void {
  transformDirection(heading, worldMatrix(pose), alignment.forward);
  across(heading, heading, axis);
}

/** Sets `heading` to the present one, carried along the shortest arc to `standing`. */
function carryHeading(pose: Pose, alignment: Alignment, flush: boolean, fn: string): void {
  worldAxis(current, pose, alignment, flush, fn);
  currentHeading(pose, alignment, current);
  // `current` is rounded, so the axis of a flip would be noise. Rolling about forward leaves the heading as it is.
  const turn = measure(current, standing);
  if (turn.cos < 0 && turn.sin <= NEARLY_PARALLEL) return;
  arc(carried, current, standing);
  rotate(heading, carried, heading);
}

/**
 * Sets `pose.rotation` so that the model stands along the world-space `normal`.
 *
 * The rotation sits between two matrices, so the axis is brought up to it from below and the normal down from above.
 * Heading and twist are settled in the world first, where a mirror or a stretch cannot bend their angles.
 */
export function stand(pose: Pose, normal: Vec, alignment: Alignment, keep: boolean, flush: boolean, fn: string): void {
  limitTilt(standing, normal, alignment);
  rescale(standing, standing);

  invertOrThrow(inverse, pose.inner, fn, "the object's transform");
  if (flush) transformTransposed(source, inverse, alignment.axis);
  else transformDirection(source, pose.inner, alignment.axis);
  multiply(above, pose.parent, pose.outer);
  invertOrThrow(inverse, above, fn, "the parent's transform");
  if (flush) transformTransposed(target, above, standing);
  else transformDirection(target, inverse, standing);
  above.set(inverse);

  const steered = headingAcross(heading, standing, alignment);
  if (keep && !steered) carryHeading(pose, alignment, flush, fn);
  arc(pose.rotation, source, target);
  if (!steered && !keep) {
    if (alignment.twist === 0) return;
    currentHeading(pose, alignment, standing);
  }
  normalize(standing, standing);
  rotate(heading, twistAbout(standing, alignment), heading);
  transformDirection(heading, above, heading);
  transformDirection(source, pose.inner, alignment.forward);
  face(pose.rotation, target, source, heading);
}

/** `stand`, from a user's options. */
export function standWithOptions(fn: string, pose: Pose, normal: Vec, options: LookAlongOptions): void {
  const alignment = readAlignment(fn, options);
  const keep = readFlag(options.keepHeading, false, fn, 'keepHeading');
  stand(pose, normal, alignment, keep, readFlag(options.flush, false, fn, 'flush'), fn);
}

/** `lookAlongNormal`, between reading the pose and writing it back. */
export function lookAlong(pose: Pose, normal: XYZ, options: LookAlongOptions = NO_OPTIONS): void {
  const fn = 'lookAlongNormal';
  readXYZ(given, normal, fn, 'normal');
  checkDirection(given, fn, 'normal');
  standWithOptions(fn, pose, given, options);
}
