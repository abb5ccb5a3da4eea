import { type AlignOptions, readAlignment } from '../align/options.js';
import { limitTilt } from '../align/orient.js';
import { moveTo, type Pose, worldMatrix } from '../align/pose.js';
import { createStance, type Stance, stand, worldAxis } from '../align/stand.js';
import { checkNumber, FINITE, LIMIT, readDirection, readFlag, readNumber, SIZE } from '../arguments.js';
import { mat4 } from '../math/matrix.js';
import { copy, dot, negate, normalize, type Vec, vec3 } from '../math/vector.js';
import type { Contact, SmoothOptions } from '../mesh/contact.js';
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

/** One frame of following: {@link FollowOptions} as checked, and the ray that they ask for. */
export interface Follow {
  readonly stance: Stance;
  /** Zero if the ray goes along the object's own down. */
  readonly gravity: Vec;
  offset: number;
  reach: number;
  stepHeight: number;
  smoothing: number;
  readonly probe: Probe;
}

export function createFollow(): Follow {
  const probe = { origin: vec3(), direction: vec3(), length: 0 };
  return { stance: createStance(), gravity: vec3(), offset: 0, reach: 0, stepHeight: 0, smoothing: 0, probe };
}

const step: Step = { blend: 0, maxTilt: Infinity };
const world = mat4();
const current = vec3();
const wanted = vec3();

export function readFollowOptions(follow: Follow, fn: string, options: FollowOptions): void {
  const { gravity, stance } = follow;
  const alignment = readAlignment(stance.alignment, fn, options);
  stance.keepHeading = true;
  readFlag(options.smooth, true, fn, 'smooth');
  follow.offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
  follow.reach = readNumber(options.reach, Infinity, LIMIT, fn, 'reach');
  follow.stepHeight = readNumber(options.stepHeight, 0.5, SIZE, fn, 'stepHeight');
  follow.smoothing = readNumber(options.smoothing, 0, SIZE, fn, 'smoothing');
  gravity.fill(0);
  if (options.gravity !== undefined) {
    readDirection(gravity, options.gravity, fn, 'gravity');
    if (options.up === undefined) for (let i = 0; i < 3; i++) alignment.up[i] = -gravity[i];
  }
}

/** The first half of a frame: sets the ray for the adapter to cast. */
export function aim(follow: Follow, fn: string, pose: Pose, dt: number): Probe {
  checkNumber(dt, SIZE, fn, 'dt');
  const { probe } = follow;
  const { origin, direction } = probe;
  worldAxis(direction, pose, follow.stance.alignment, false, fn);
  if (!normalize(direction, follow.gravity)) negate(direction);
  const rise = follow.stepHeight + Math.max(0, -follow.offset);
  worldMatrix(world, pose);
  for (let i = 0; i < 3; i++) origin[i] = world[12 + i] - rise * direction[i];
  probe.length = rise + follow.offset + follow.reach;
  return probe;
}

/** Keeps an offset finite where the ray only grazes the surface. */
const LEAST_COSINE = 0.1;

/** The second half: sets the pose on the contact that the ray made. */
export function land(pose: Pose, fn: string, contact: Contact, follow: Follow, dt: number): void {
  const { alignment } = follow.stance;
  limitTilt(wanted, contact.normal, alignment);
  if (follow.smoothing > 0) {
    // The angle that is left decays exponentially, so two short frames do what one long one does.
    step.blend = 1 - Math.exp(-dt / follow.smoothing);
    worldAxis(current, pose, alignment, false, fn);
    approach(wanted, current, wanted, step);
  }
  alignment.blend = 1;
  alignment.maxTilt = Math.PI;
  stand(pose, fn, wanted, follow.stance);

  // The offset goes back along the ray. Along the normal it would move the next ray, and creep down every slope.
  const back = follow.offset / Math.max(-dot(follow.probe.direction, contact.normal), LEAST_COSINE);
  copy(current, contact.point);
  for (let i = 0; i < 3; i++) current[i] -= back * follow.probe.direction[i];
  moveTo(pose, current, fn);
}
