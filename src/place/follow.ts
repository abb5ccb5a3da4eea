import { type AlignOptions, readAlignment } from '../align/options.js';
import { limitTilt } from '../align/orient.js';
import { moveTo, type Pose, worldMatrix } from '../align/pose.js';
import { createStance, type Stance, stand, worldAxis } from '../align/stand.js';
import { checkNumber, FINITE, LIMIT, readDirection, readFlag, readNumber, SIZE } from '../arguments.js';
import { mat4 } from '../math/matrix.js';
import { copy, dot, negate, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import type { SmoothOptions } from '../mesh/contact.js';
import type { Direction } from '../types.js';
import { ease, type Trail } from './follow-state.js';
import {
  createFootprint,
  createSweep,
  type Footprint,
  feelGround,
  readFootprint,
  type StandingOptions,
  type Sweep,
} from './footprint.js';
import { LEAST_COSINE } from './plane.js';
import { createProbe, type Footing, type Probe } from './probe.js';
import { depthOf, type Site } from './site.js';

/** How an object follows a surface. Distances are in world units. */
export interface FollowOptions extends Omit<AlignOptions, 'heading' | 'twist'>, SmoothOptions, StandingOptions {
  /** The ray's direction in the world. Default: the object's own down. Its opposite is the default of `up`. */
  gravity?: Direction;
  /** The distance to keep from the surface. Default 0. */
  offset?: number;
  /** How far below its feet the object finds ground. Default: no limit. */
  reach?: number;
  /** How far above the object the ray starts: the most that it climbs in one frame. Default 0.5. */
  stepHeight?: number;
  /**
   * The seconds in which the object turns 63 % of the way to the surface's normal. With a `footprint` it also takes a
   * step of up to `stepHeight` in that time, as on springs. Default 0: at once.
   */
  smoothing?: number;
}

/** One frame of following: {@link FollowOptions} as checked, and room to work. */
export interface Follow {
  readonly stance: Stance;
  /** Zero if the ray goes along the object's own down. */
  readonly gravity: Vec;
  offset: number;
  reach: number;
  stepHeight: number;
  smoothing: number;
  rest: boolean;
  readonly footprint: Footprint;
  readonly sweep: Sweep;
  /** The one probe that does without a footprint. */
  readonly single: readonly [Probe];
}

/* @__NO_SIDE_EFFECTS__ */
export function createFollow(): Follow {
  return {
    stance: createStance(),
    gravity: vec3(),
    offset: 0,
    reach: 0,
    stepHeight: 0,
    smoothing: 0,
    rest: false,
    footprint: createFootprint(),
    sweep: createSweep(),
    single: [createProbe()],
  };
}

export function readFollow(follow: Follow, fn: string, options: FollowOptions): Follow {
  const { gravity, stance } = follow;
  const alignment = readAlignment(stance.alignment, fn, options);
  stance.keepHeading = true;
  readFlag(options.smooth, true, fn, 'smooth');
  follow.offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
  follow.reach = readNumber(options.reach, Infinity, LIMIT, fn, 'reach');
  follow.stepHeight = readNumber(options.stepHeight, 0.5, SIZE, fn, 'stepHeight');
  follow.smoothing = readNumber(options.smoothing, 0, SIZE, fn, 'smoothing');
  follow.rest = readFlag(options.rest, false, fn, 'rest');
  readFootprint(follow.footprint, fn, options.footprint);
  gravity.fill(0);
  if (options.gravity !== undefined) {
    readDirection(gravity, options.gravity, fn, 'gravity');
    if (options.up === undefined) for (let i = 0; i < 3; i++) alignment.up[i] = -gravity[i];
  }
  return follow;
}

const world = mat4();
const wanted = vec3();
const origin = vec3();

/** Sets the sweep to start a step above the model's feet or origin, whichever is higher, and to end at its reach. */
function aim(follow: Follow, fn: string, pose: Pose, trail: Trail, site: Site): void {
  const { sweep } = follow;
  const { direction, expected } = sweep;
  worldAxis(expected, pose, follow.stance.alignment, false, fn);
  if (!normalize(direction, follow.gravity)) {
    copy(direction, expected);
    negate(direction);
  }
  const depth = follow.rest ? depthOf(site, pose, expected) : 0;
  const offset = follow.offset + depth / Math.max(-dot(direction, expected), LEAST_COSINE);
  const rise = follow.stepHeight + Math.max(0, -offset);
  worldMatrix(world, pose);
  for (let i = 0; i < 3; i++) sweep.origin[i] = world[12 + i] - rise * direction[i];
  sweep.length = rise + offset + follow.reach;
  sweep.unsure = !trail.grounded;
  if (trail.grounded) copy(expected, trail.normal);
}

/** Sets the trail's point and normal to the ground, if the sweep finds any. */
function findGround(trail: Trail, fn: string, pose: Pose, follow: Follow, site: Site): boolean {
  const { footprint, sweep, single } = follow;
  if (footprint.kind !== 'none') return feelGround(trail, fn, footprint, sweep, pose, follow.stance.alignment, site);
  const { ray, point, normal } = single[0];
  copy(ray.origin, sweep.origin);
  copy(ray.direction, sweep.direction);
  ray.length = sweep.length;
  site.probe(single);
  if (!single[0].found) return false;
  copy(trail.point, point);
  copy(trail.normal, normal);
  return true;
}

/** How far it is along the sweep to the plane of `footing`. */
function distanceTo({ point, normal }: Footing, sweep: Sweep): number {
  subtract(origin, sweep.origin, point);
  return dot(origin, normal) / Math.max(-dot(sweep.direction, normal), LEAST_COSINE);
}

/** Sets the pose on the ground beneath it, and notes that in `trail`. Returns false, with the pose as it was, on a miss. */
export function followGround(pose: Pose, fn: string, trail: Trail, follow: Follow, site: Site, dt: number): boolean {
  checkNumber(dt, SIZE, fn, 'dt');
  aim(follow, fn, pose, trail, site);
  const foreseen = distanceTo(trail, follow.sweep) - trail.lag;
  if (!findGround(trail, fn, pose, follow, site)) {
    trail.grounded = false;
    return false;
  }
  const { stance, sweep, smoothing } = follow;
  limitTilt(wanted, trail.normal, stance.alignment);
  // What is left decays exponentially, so two short frames do what one long one does.
  const left = smoothing > 0 ? Math.exp(-dt / smoothing) : 0;
  if (smoothing > 0) ease(wanted, fn, pose, trail, stance.alignment, 1 - left);
  const jump = distanceTo(trail, sweep) - foreseen;
  const sprung = trail.grounded && follow.footprint.kind !== 'none' && Math.abs(jump) <= follow.stepHeight;
  trail.lag = sprung ? left * jump : 0;
  // `wanted` is limited already.
  stance.alignment.blend = 1;
  stance.alignment.maxTilt = Math.PI;
  stand(pose, fn, wanted, stance);
  trail.rotation.set(pose.rotation);
  trail.grounded = true;

  // The offset goes back along the ray. Along the normal it would move the next ray, and creep down every slope.
  const offset = follow.offset + (follow.rest ? depthOf(site, pose, trail.normal) : 0);
  const back = trail.lag + offset / Math.max(-dot(sweep.direction, trail.normal), LEAST_COSINE);
  for (let i = 0; i < 3; i++) origin[i] = trail.point[i] - back * sweep.direction[i];
  moveTo(pose, origin, fn);
  return true;
}
