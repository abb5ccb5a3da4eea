import type { Alignment } from '../align/options.js';
import type { Pose } from '../align/pose.js';
import { worldAxis } from '../align/stand.js';
import { quat } from '../math/quaternion.js';
import { copy, dot, normalize, type Vec, vec3 } from '../math/vector.js';
import { createMeshSearch } from '../mesh/model.js';
import { approach, type TurnLimits } from '../rotation/approach.js';
import { createAxisAngle, measureAngle } from '../rotation/axis-angle.js';
import type { CrawlState } from './crawl/crawler.js';

/** What a surface follower keeps from its last frame: the ground, and the rotation that it gave the object. */
export class FollowState<Node, Mesh> {
  /** Holds the list of the ground's meshes, which each frame fills again. */
  readonly search = createMeshSearch<Node, Mesh>();
  readonly point = vec3();
  readonly normal = vec3();
  readonly rotation = quat();
  /** How far back along the ray the object was left, while smoothing carried it over a step. */
  lag = 0;
  /** The angle that smoothing left for later frames, and how far the object was lifted to keep that out of the ground. */
  lean = 0;
  lift = 0;
  /** Where the object's origin was left. */
  readonly origin = vec3();
  /** Whether the last frame found ground. */
  grounded = false;
  /** Null unless the last frame crawled. */
  crawl: CrawlState | null = null;
}

const limits: TurnLimits = { blend: 0, maxTilt: Infinity };
const axisAngle = createAxisAngle();
const currentRotation = quat();
const from = vec3();
const lastUp = vec3();
const COS_45_DEGREES = Math.SQRT1_2;

/**
 * Replaces the target direction `up` with one that is the fraction `blend` of the way from the model's axis to it,
 * and notes the angle that is left in `state.lean`.
 *
 * The turn starts from the axis as the last frame left it, because the app's `lookAt` or yaw may have stood the model
 * upright since. But if the app has moved it to very different ground and turned it that way, it starts as it is now.
 */
export function easeUp<Node, Mesh>(
  up: Vec,
  fn: string,
  pose: Pose,
  state: FollowState<Node, Mesh>,
  alignment: Alignment,
  blend: number,
): void {
  normalize(up, up);
  worldAxis(from, pose, alignment, false, fn);
  if (state.grounded) {
    currentRotation.set(pose.rotation);
    pose.rotation.set(state.rotation);
    worldAxis(lastUp, pose, alignment, false, fn);
    pose.rotation.set(currentRotation);
    if (dot(lastUp, up) > Math.min(COS_45_DEGREES, dot(from, up))) copy(from, lastUp);
  }
  limits.blend = blend;
  measureAngle(axisAngle, from, up);
  state.lean = (1 - blend) * Math.atan2(axisAngle.sin, axisAngle.cos);
  approach(up, from, up, limits);
}
