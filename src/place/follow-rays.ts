/** Finds the ground beneath a follower, with one ray or with a footprint's five. */
import { limitTilt } from '../align/orient.js';
import { type Pose, worldMatrix } from '../align/pose.js';
import { worldAxis } from '../align/stand.js';
import { mat4 } from '../math/matrix.js';
import { addScaled, copy, dot, isDirection, negate, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import type { FollowSettings } from './follow-settings.js';
import type { FollowState } from './follow-state.js';
import { GroundSearch } from './footprint.js';
import { copySurfacePoint, createGroundRay, type SurfacePoint } from './ground-ray.js';
import { MIN_COSINE } from './plane.js';
import type { GroundQuery } from './scene-query.js';

/** Smoothing may leave a footprint leaning by this angle, 15°, before its rays and its height make up for that. */
const MAX_LEAN = Math.PI / 12;

const world = mat4();
const gap = vec3();

/** The distance along the search ray to the plane through `point` with this `normal`. */
function distanceToPlane({ point, normal }: SurfacePoint, search: GroundSearch): number {
  subtract(gap, search.origin, point);
  return dot(gap, normal) / Math.max(-dot(search.direction, normal), MIN_COSINE);
}

export class GroundFinder<Node, Mesh> {
  readonly search = new GroundSearch();
  /** How much further along the ray the ground was found than it would be if the last frame's plane went on. */
  step = 0;

  private readonly scene: GroundQuery;
  private readonly settings: FollowSettings;
  private readonly pose: Pose;
  /** Without a footprint, only this ray is cast. */
  private readonly singleRay = [createGroundRay()];
  /** How far above the model's origin the ray starts. */
  private rise = 0;

  constructor(scene: GroundQuery, settings: FollowSettings, pose: Pose) {
    this.scene = scene;
    this.settings = settings;
    this.pose = pose;
  }

  /** Returns whether there is ground. If so, it is the `point` and the `normal` of `state`. */
  find(state: FollowState<Node, Mesh>): boolean {
    this.aim(state);
    if (!this.leansFar(state)) {
      if (this.cast(state)) return true;
      if (!this.leans(state)) return false;
    }
    this.aimPastLean(state);
    return this.cast(state);
  }

  /** Whether smoothing has left a footprint leaning so far that its rays may miss. */
  leansFar(state: FollowState<Node, Mesh>): boolean {
    return state.lean > MAX_LEAN && this.settings.footprint.kind !== 'none' && this.leans(state);
  }

  /** How much deeper a footprint that stands along `up` digs into the ground than it would at `MAX_LEAN`. */
  excessDepth({ normal, lean }: FollowState<Node, Mesh>, up: Vec): number {
    const allowed = Math.sin(MAX_LEAN) / Math.sin(Math.min(lean, Math.PI / 2));
    return (1 - allowed) * this.settings.footprint.depthWhenTilted(up, normal);
  }

  private leans(state: FollowState<Node, Mesh>): boolean {
    return state.grounded && state.lean > 0 && !isDirection(this.settings.gravity);
  }

  /** Starts the ray `stepHeight` above the model's feet or origin, whichever is higher, and ends it at `reach`. */
  private aim(state: FollowState<Node, Mesh>): void {
    const { search, pose, scene, settings } = this;
    const { direction, expectedNormal } = search;
    worldAxis(expectedNormal, pose, settings.lookAlong.alignment, false, scene.fn);
    if (!normalize(direction, settings.gravity)) {
      copy(direction, expectedNormal);
      negate(direction);
    }
    const depth = settings.rest ? scene.depthBelow(pose, expectedNormal) : 0;
    const offset = settings.offset + depth / Math.max(-dot(direction, expectedNormal), MIN_COSINE);
    this.rise = settings.stepHeight + Math.max(0, -offset);
    worldMatrix(world, pose);
    for (let i = 0; i < 3; i++) search.origin[i] = world[12 + i] - this.rise * direction[i];
    search.length = this.rise + offset + settings.reach;
    search.isGuess = !state.grounded;
    if (state.grounded) copy(expectedNormal, state.normal);
  }

  /**
   * A model that smoothing leaves leaning drives into the ground or off it, so its rays would start beneath it or end
   * above it. This aims them as if the model had kept to the last frame's plane.
   */
  private aimPastLean(state: FollowState<Node, Mesh>): void {
    const { origin, direction } = this.search;
    limitTilt(direction, state.normal, this.settings.lookAlong.alignment);
    normalize(direction, direction);
    negate(direction);
    worldMatrix(world, this.pose);
    for (let i = 0; i < 3; i++) origin[i] = world[12 + i];
    subtract(gap, origin, state.origin);
    // Only as much of the move is undone as the lean accounts for. The rest is the app's, such as a jump.
    const most = Math.sqrt(dot(gap, gap)) * Math.sin(Math.min(state.lean, Math.PI / 2));
    const dug = Math.max(-most, Math.min(most, dot(gap, direction)));
    // The bend probably goes on, so the rays start that much higher again, and end that much lower.
    addScaled(origin, origin, direction, state.lag + state.lift - dug - this.rise - most);
    this.search.length += 2 * most;
  }

  private cast(state: FollowState<Node, Mesh>): boolean {
    const { search, singleRay, scene } = this;
    const { footprint, lookAlong } = this.settings;
    const expectedDistance = distanceToPlane(state, search) - state.lag;
    if (footprint.kind === 'none') {
      const { ray } = singleRay[0];
      copy(ray.origin, search.origin);
      copy(ray.direction, search.direction);
      ray.length = search.length;
      scene.raycast(singleRay);
      if (!singleRay[0].found) return false;
      copySurfacePoint(state, singleRay[0]);
    } else if (!footprint.findGround(state, search, this.pose, lookAlong.alignment, scene)) return false;
    this.step = distanceToPlane(state, search) - expectedDistance;
    return true;
  }
}
