/** Turns a scene node to a world-space normal, under parents that may be rotated, stretched or mirrored. */
import { checkDirection, NO_OPTIONS, readFlag, readXYZ } from '../arguments.js';
import { invertOrThrow, mat4, multiply, transformDirection, transformTransposed } from '../math/matrix.js';
import { quat, rotate } from '../math/quaternion.js';
import { ScratchPool } from '../math/scratch-pool.js';
import { normalize, rescale, type Vec, vec3 } from '../math/vector.js';
import { shortestArc } from '../rotation/arc.js';
import { createAxisAngle, measureAngle, perpendicularPart } from '../rotation/axis-angle.js';
import type { XYZ } from '../types.js';
import { type Alignment, type AlignOptions, createAlignment, NEARLY_PARALLEL, readAlignment } from './options.js';
import { projectHeading, tilted, twistAbout, twistTowardHeading } from './orient.js';
import { OWN_TRANSFORM, PARENT_TRANSFORM, type Pose, worldMatrix } from './pose.js';

/** How a scene node stands on a surface. Directions are in world space. */
export interface LookAlongOptions extends AlignOptions {
  /**
   * Take the shortest arc from where `axis` points now, so that a walker crosses a planet's poles without a spin.
   * An exact flip rolls about `forward`. A usable `heading` takes precedence. Default false.
   */
  keepHeading?: boolean;
  /**
   * Lay the model's base, the plane perpendicular to `axis`, in the surface, instead of pointing `axis` along the normal.
   * The two differ only under shear, where no rotation can do both. Default false.
   */
  flush?: boolean;
}

const axisAngle = createAxisAngle();
const world = mat4();
const parentWithPivot = mat4();
const aboveInverse = mat4();
const inverse = mat4();
const rotation = quat();
const source = vec3();
const target = vec3();
const standDirection = vec3();
const current = vec3();
const heading = vec3();

/** Sets `out` to where the model's axis points in the world now, or with `flush` to the normal of the model's base. */
export function worldAxis(out: Vec, pose: Pose, alignment: Alignment, flush: boolean, fn: string): void {
  worldMatrix(world, pose);
  invertOrThrow(inverse, world, fn, OWN_TRANSFORM);
  if (flush) transformTransposed(out, inverse, alignment.axis);
  else transformDirection(out, world, alignment.axis);
  normalize(out, out);
}

/** Sets `out` to where the model faces now, projected onto the plane perpendicular to the world-space `axis`. */
function currentHeading(out: Vec, pose: Pose, alignment: Alignment, axis: Vec): void {
  transformDirection(out, worldMatrix(world, pose), alignment.forward);
  perpendicularPart(out, axisAngle, out, axis);
}

/** Parallel transport: sets `out` to the heading, carried along the shortest arc from the model's axis to `to`. */
function carryHeading(out: Vec, pose: Pose, to: Vec, { alignment, flush }: LookAlongSettings, fn: string): void {
  worldAxis(current, pose, alignment, flush, fn);
  currentHeading(out, pose, alignment, current);
  // Between antiparallel directions the arc's axis would be rounding noise. Roll about the heading, which keeps it.
  measureAngle(axisAngle, current, to);
  if (axisAngle.cos < 0 && axisAngle.sin <= NEARLY_PARALLEL) return;
  shortestArc(rotation, current, to);
  rotate(out, rotation, out);
}

/**
 * Sets `pose.rotation` so that the model stands along the world-space `normal`.
 *
 * The world matrix is `above · rotation · inner`, where `above` is the parent's matrix and `inner` the model's scale,
 * each with its half of any pivot. So the rotation is the shortest arc from `inner · axis` to `above⁻¹ · normal`.
 * Heading and twist are worked out in the world, where no mirror or stretch distorts their angles.
 */
export function stand(pose: Pose, fn: string, normal: Vec, settings: LookAlongSettings): void {
  const { alignment, keepHeading, flush } = settings;
  rescale(standDirection, tilted(standDirection, normal, alignment));

  const { parent, outer, inner, onlyScaled } = pose;
  // A plain scale is invertible if its volume is not zero, so the inverse is not needed just to check it.
  const volume = Math.abs(inner[0] * inner[5] * inner[10]);
  if (flush || !(onlyScaled && volume > 0 && volume < Infinity)) invertOrThrow(inverse, inner, fn, OWN_TRANSFORM);
  if (flush) transformTransposed(source, inverse, alignment.axis);
  else transformDirection(source, inner, alignment.axis);
  if (!onlyScaled) multiply(parentWithPivot, parent, outer);
  const above = onlyScaled ? parent : parentWithPivot;
  invertOrThrow(aboveInverse, above, fn, PARENT_TRANSFORM);
  if (flush) transformTransposed(target, above, standDirection);
  else transformDirection(target, aboveInverse, standDirection);

  const hasHeading = projectHeading(heading, standDirection, alignment);
  if (keepHeading && !hasHeading) carryHeading(heading, pose, standDirection, settings, fn);
  shortestArc(pose.rotation, source, target);
  if (!hasHeading && !keepHeading) {
    if (alignment.twist === 0) return;
    currentHeading(heading, pose, alignment, standDirection);
  }
  if (alignment.twist !== 0) {
    normalize(standDirection, standDirection);
    rotate(heading, twistAbout(rotation, standDirection, alignment), heading);
  }
  transformDirection(heading, aboveInverse, heading);
  transformDirection(source, inner, alignment.forward);
  twistTowardHeading(pose.rotation, target, source, heading);
}

/** {@link LookAlongOptions}, checked and with their defaults. */
export interface LookAlongSettings {
  readonly alignment: Alignment;
  keepHeading: boolean;
  flush: boolean;
}

/* @__NO_SIDE_EFFECTS__ */
export function createLookAlongSettings(): LookAlongSettings {
  return { alignment: createAlignment(), keepHeading: false, flush: false };
}

/** Validates `options`, and fills and returns `settings`. `fn` names the public call in error messages. */
export function readLookAlongSettings(
  settings: LookAlongSettings,
  fn: string,
  options: LookAlongOptions,
): LookAlongSettings {
  readAlignment(settings.alignment, fn, options);
  settings.keepHeading = readFlag(options.keepHeading, false, fn, 'keepHeading');
  settings.flush = readFlag(options.flush, false, fn, 'flush');
  return settings;
}

const scratchPool = /* @__PURE__ */ new ScratchPool(() => ({ direction: vec3(), settings: createLookAlongSettings() }));
const DEFAULTS = /* @__PURE__ */ readLookAlongSettings(
  /* @__PURE__ */ createLookAlongSettings(),
  'lookAlongNormal',
  NO_OPTIONS,
);

/** What `lookAlongNormal` does between reading a node's pose and writing it back. Returns the `keepHeading` option. */
export function lookAlong(pose: Pose, normal: XYZ, options?: LookAlongOptions): boolean {
  const fn = 'lookAlongNormal';
  const scratch = scratchPool.take();
  readXYZ(scratch.direction, normal, fn, 'normal');
  checkDirection(scratch.direction, fn, 'normal');
  const settings = options === undefined ? DEFAULTS : readLookAlongSettings(scratch.settings, fn, options);
  stand(pose, fn, scratch.direction, settings);
  scratchPool.release(scratch);
  return settings.keepHeading;
}
