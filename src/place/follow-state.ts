import type { Alignment } from '../align/options.js';
import type { Pose } from '../align/pose.js';
import { worldAxis } from '../align/stand.js';
import { type Quat, quat } from '../math/quaternion.js';
import { copy, dot, normalize, type Vec, vec3 } from '../math/vector.js';
import { approach, type Step } from '../rotation/approach.js';
import type { Footing } from './probe.js';

/** What a follower remembers of its last frame: the ground, and the rotation that it left the object with. */
export interface Trail extends Footing {
  readonly rotation: Quat;
  /** How far back along the ray the object was from where it belonged. */
  lag: number;
  /** Whether that frame found ground. */
  grounded: boolean;
}

export function createTrail(): Trail {
  return { point: vec3(), normal: vec3(), rotation: quat(), lag: 0, grounded: false };
}

const step: Step = { blend: 0, maxTilt: Infinity };
const present = quat();
const from = vec3();
const remembered = vec3();

/** The cosine of 45°. */
const ELSEWHERE = Math.SQRT1_2;

/**
 * Replaces `wanted` with the direction that is the share `blend` of the way to it.
 *
 * The way starts where the last frame left the model's axis, since a `lookAt` or a yaw may have stood it upright since.
 * But a model that has been put on quite other ground, and turned towards it, starts as it is.
 */
export function ease(wanted: Vec, fn: string, pose: Pose, trail: Trail, alignment: Alignment, blend: number): void {
  normalize(wanted, wanted);
  worldAxis(from, pose, alignment, false, fn);
  if (trail.grounded) {
    present.set(pose.rotation);
    pose.rotation.set(trail.rotation);
    worldAxis(remembered, pose, alignment, false, fn);
    pose.rotation.set(present);
    if (dot(remembered, wanted) > Math.min(ELSEWHERE, dot(from, wanted))) copy(from, remembered);
  }
  step.blend = blend;
  approach(wanted, from, wanted, step);
}
