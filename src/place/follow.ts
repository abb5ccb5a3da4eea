import { type Alignment, type AlignOptions, readAlignment } from '../align/options.js';
import { limitTilt } from '../align/orient.js';
import { moveTo, type Pose, worldMatrix } from '../align/pose.js';
import { stand, worldAxis } from '../align/stand.js';
import { checkNumber, FINITE, LIMIT, readDirection, readFlag, readNumber, SIZE } from '../arguments.js';
import { copy, dot, negate, normalize, type Vec, vec3 } from '../math/vector.js';
import { contact, type SmoothOptions } from '../mesh/contact.js';
import { approach, type Step } from '../rotation/approach.js';
import type { Direction } from '../types.js';

/** How an object follows a surface. Distances are in world units. */
export interface FollowOptions extends Omit<AlignOptions, 'heading' | 'twist'>, SmoothOptions {
  /** The ray's direction in the world. Default: the object's own down. Its opposite is the default of `up`. */
  gravity?: Direction;
  /** The distance to keep from the surface. Default 0. */
  offset?: number;
  /** How far below its feet the object finds ground. Default: no limit. */
  reach?: number;
  /** How far above the object the ray starts: the most that it climbs in one frame. Default 0.5. */
  stepHeight?: number;
  /** The seconds in which the object turns 63 % of the way to the surface's normal. Default 0: at once. */
  smoothing?: number;
}

/** The ray that looks for the ground. */
export interface Probe {
  readonly origin: Vec;
  readonly direction: Vec;
  length: number;
}

const probe: Probe = { origin: vec3(), direction: vec3(), length: 0 };
const settings = { offset: 0, reach: 0, stepHeight: 0, smoothing: 0 };
const step: Step = { blend: 0, maxTilt: Infinity };
const gravity = vec3();
const current = vec3();
const wanted = vec3();

/** Checks the options, and leaves them in `settings` and `gravity`. */
export function readFollowOptions(fn: string, options: FollowOptions): Alignment {
  const alignment = readAlignment(fn, options);
  readFlag(options.smooth, true, fn, 'smooth');
  settings.offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
  settings.reach = readNumber(options.reach, Infinity, LIMIT, fn, 'reach');
  settings.stepHeight = readNumber(options.stepHeight, 0.5, SIZE, fn, 'stepHeight');
  settings.smoothing = readNumber(options.smoothing, 0, SIZE, fn, 'smoothing');
  if (options.gravity !== undefined) {
    readDirection(gravity, options.gravity, fn, 'gravity');
    if (options.up === undefined) for (let i = 0; i < 3; i++) alignment.up[i] = -gravity[i];
  }
  return alignment;
}

/** The first half of a frame: the ray for the adapter to cast. The next call overwrites the result. */
export function aim(fn: string, pose: Pose, options: FollowOptions, dt: number): Probe {
  checkNumber(dt, SIZE, fn, 'dt');
  const { origin, direction } = probe;
  worldAxis(direction, pose, readFollowOptions(fn, options), false, fn);
  if (options.gravity === undefined) negate(direction);
  else normalize(direction, gravity);
  const rise = settings.stepHeight + Math.max(0, -settings.offset);
  const world = worldMatrix(pose);
  for (let i = 0; i < 3; i++) origin[i] = world[12 + i] - rise * direction[i];
  probe.length = rise + settings.offset + settings.reach;
  return probe;
}

/** Keeps an offset finite where the ray only grazes the surface. */
const LEAST_COSINE = 0.1;

/** The second half: sets the pose on the contact that the ray made. */
export function land(fn: string, pose: Pose, options: FollowOptions, dt: number): void {
  const alignment = readFollowOptions(fn, options);
  limitTilt(wanted, contact.normal, alignment);
  if (settings.smoothing > 0) {
    // The angle that is left decays exponentially, so two short frames do what one long one does.
    step.blend = 1 - Math.exp(-dt / settings.smoothing);
    worldAxis(current, pose, alignment, false, fn);
    approach(wanted, current, wanted, step);
  }
  alignment.blend = 1;
  alignment.maxTilt = Math.PI;
  stand(pose, wanted, alignment, true, false, fn);

  // The offset goes back along the ray. Along the normal it would move the next ray, and creep down every slope.
  const back = settings.offset / Math.max(-dot(probe.direction, contact.normal), LEAST_COSINE);
  copy(current, contact.point);
  for (let i = 0; i < 3; i++) current[i] -= back * probe.direction[i];
  moveTo(pose, current, fn);
}
