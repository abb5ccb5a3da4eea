import { moveTo, type Pose } from '../align/pose.js';
import { createStance, type LookAlongOptions, readStance, type Stance, stand } from '../align/stand.js';
import { FINITE, readFlag, readNumber } from '../arguments.js';
import { type Quat, quat } from '../math/quaternion.js';
import { copy, negate, vec3 } from '../math/vector.js';
import type { SmoothOptions } from '../mesh/contact.js';
import {
  createFootprint,
  createSweep,
  type Footprint,
  feelGround,
  readFootprint,
  type StandingOptions,
  type Sweep,
} from './footprint.js';
import type { Footing } from './probe.js';
import { depthOf, type Site } from './site.js';

/** How a scene node is put on a surface. */
export interface PlaceOptions extends LookAlongOptions, SmoothOptions, StandingOptions {
  /** How far from the point the model's origin goes, along the surface's normal, in world units. Default 0. */
  offset?: number;
}

/** {@link PlaceOptions} as checked, and room to work. */
export interface Placing {
  readonly stance: Stance;
  offset: number;
  rest: boolean;
  readonly footprint: Footprint;
  readonly sweep: Sweep;
  /** The rotation that the model came with. */
  readonly rotation: Quat;
}

/* @__NO_SIDE_EFFECTS__ */
export function createPlacing(): Placing {
  return {
    stance: createStance(),
    offset: 0,
    rest: false,
    footprint: createFootprint(),
    sweep: createSweep(),
    rotation: quat(),
  };
}

export function readPlacing(placing: Placing, fn: string, options: PlaceOptions): Placing {
  readStance(placing.stance, fn, options);
  placing.offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
  placing.rest = readFlag(options.rest, false, fn, 'rest');
  readFootprint(placing.footprint, fn, options.footprint);
  return placing;
}

/** A hit's own normal may be a ripple's, so each round probes along the normal that the last one found. */
const ROUNDS = 3;

/** Moves `footing` to the plane under the footprint that the model will have there. */
function fitFooting(footing: Footing, fn: string, pose: Pose, placing: Placing, site: Site): void {
  const { footprint, sweep, stance, rotation } = placing;
  copy(sweep.origin, footing.point);
  rotation.set(pose.rotation);
  for (let round = 0; round < ROUNDS; round++) {
    copy(sweep.expected, footing.normal);
    copy(sweep.direction, footing.normal);
    negate(sweep.direction);
    stand(pose, fn, footing.normal, stance);
    feelGround(footing, fn, footprint, sweep, pose, stance.alignment, site);
    pose.rotation.set(rotation);
  }
}

const origin = vec3();

/** Stands the pose on `footing`. With a footprint, `footing` is first moved to the plane that fits the ground there. */
export function place(pose: Pose, fn: string, footing: Footing, placing: Placing, site: Site): void {
  if (placing.footprint.kind !== 'none') fitFooting(footing, fn, pose, placing, site);
  stand(pose, fn, footing.normal, placing.stance);
  const offset = placing.offset + (placing.rest ? depthOf(site, pose, footing.normal) : 0);
  for (let i = 0; i < 3; i++) origin[i] = footing.point[i] + offset * footing.normal[i];
  moveTo(pose, origin, fn);
}
