import { checkDirection, NO_OPTIONS, readFlag, readXYZ } from '../arguments.js';
import { invertOrThrow, mat4, multiply, transformDirection, transformTransposed } from '../math/matrix.js';
import { quat, rotate } from '../math/quaternion.js';
import { Spare } from '../math/spare.js';
import { normalize, rescale, type Vec, vec3 } from '../math/vector.js';
import { arc } from '../rotation/arc.js';
import { across, createTurn, measure } from '../rotation/turn.js';
import type { XYZ } from '../types.js';
import { type Alignment, type AlignOptions, createAlignment, NEARLY_PARALLEL, readAlignment } from './options.js';
import { face, headingAcross, tilted, twistAbout } from './orient.js';
import { OWN, PARENT, type Pose, worldMatrix } from './pose.js';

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

const turn = createTurn();
const world = mat4();
const pivoted = mat4();
const intoAbove = mat4();
const inverse = mat4();
const carried = quat();
const source = vec3();
const target = vec3();
const standing = vec3();
const current = vec3();
const heading = vec3();

/** Where the model's axis points in the world now; with `flush`, the normal of the plane across it. */
export function worldAxis(out: Vec, pose: Pose, alignment: Alignment, flush: boolean, fn: string): void {
  worldMatrix(world, pose);
  invertOrThrow(inverse, world, fn, OWN);
  if (flush) transformTransposed(out, inverse, alignment.axis);
  else transformDirection(out, world, alignment.axis);
  normalize(out, out);
}

/** Sets `heading` to where the model faces now, across the world-space direction `axis`. */
function currentHeading(pose: Pose, alignment: Alignment, axis: Vec): void {
  transformDirection(heading, worldMatrix(world, pose), alignment.forward);
  across(heading, turn, heading, axis);
}

/** Sets `heading` to the present one, carried along the shortest arc to `standing`. */
function carryHeading(pose: Pose, alignment: Alignment, flush: boolean, fn: string): void {
  worldAxis(current, pose, alignment, flush, fn);
  currentHeading(pose, alignment, current);
  // `current` is rounded, so the axis of a flip would be noise. Rolling about forward leaves the heading as it is.
  measure(turn, current, standing);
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
export function stand(pose: Pose, fn: string, normal: Vec, { alignment, keepHeading: keep, flush }: Stance): void {
  rescale(standing, tilted(standing, normal, alignment));

  const { parent, outer, inner, onlyScaled } = pose;
  // A plain scale needs no inverse to show that it has one.
  const volume = Math.abs(inner[0] * inner[5] * inner[10]);
  if (flush || !(onlyScaled && volume > 0 && volume < Infinity)) invertOrThrow(inverse, inner, fn, OWN);
  if (flush) transformTransposed(source, inverse, alignment.axis);
  else transformDirection(source, inner, alignment.axis);
  if (!onlyScaled) multiply(pivoted, parent, outer);
  const above = onlyScaled ? parent : pivoted;
  invertOrThrow(intoAbove, above, fn, PARENT);
  if (flush) transformTransposed(target, above, standing);
  else transformDirection(target, intoAbove, standing);

  const steered = headingAcross(heading, standing, alignment);
  if (keep && !steered) carryHeading(pose, alignment, flush, fn);
  arc(pose.rotation, source, target);
  if (!steered && !keep) {
    if (alignment.twist === 0) return;
    currentHeading(pose, alignment, standing);
  }
  if (alignment.twist !== 0) {
    normalize(standing, standing);
    rotate(heading, twistAbout(carried, standing, alignment), heading);
  }
  transformDirection(heading, intoAbove, heading);
  transformDirection(source, inner, alignment.forward);
  face(pose.rotation, target, source, heading);
}

/** {@link LookAlongOptions}, checked and with their defaults. */
export interface Stance {
  readonly alignment: Alignment;
  keepHeading: boolean;
  flush: boolean;
}

/* @__NO_SIDE_EFFECTS__ */
export function createStance(): Stance {
  return { alignment: createAlignment(), keepHeading: false, flush: false };
}

/** Checks `options` into `stance`, and returns that. */
export function readStance(stance: Stance, fn: string, options: LookAlongOptions): Stance {
  readAlignment(stance.alignment, fn, options);
  stance.keepHeading = readFlag(options.keepHeading, false, fn, 'keepHeading');
  stance.flush = readFlag(options.flush, false, fn, 'flush');
  return stance;
}

const spare = /* @__PURE__ */ new Spare(() => ({ direction: vec3(), stance: createStance() }));
const DEFAULTS = /* @__PURE__ */ readStance(/* @__PURE__ */ createStance(), 'lookAlongNormal', NO_OPTIONS);

/** `lookAlongNormal`, between reading the pose and writing it back. Returns whether it kept the heading. */
export function lookAlong(pose: Pose, normal: XYZ, options?: LookAlongOptions): boolean {
  const fn = 'lookAlongNormal';
  const work = spare.take();
  readXYZ(work.direction, normal, fn, 'normal');
  checkDirection(work.direction, fn, 'normal');
  const stance = options === undefined ? DEFAULTS : readStance(work.stance, fn, options);
  stand(pose, fn, work.direction, stance);
  spare.keep(work);
  return stance.keepHeading;
}
