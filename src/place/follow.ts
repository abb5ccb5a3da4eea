import { type AlignOptions, readAlignment } from '../align/options.js';
import { limitTilt } from '../align/orient.js';
import { createPose, moveTo, worldMatrix } from '../align/pose.js';
import { createLookAlongSettings, stand, worldAxis } from '../align/stand.js';
import {
  checkNumber,
  FINITE,
  MAGNITUDE,
  NON_NEGATIVE,
  POSITIVE,
  readDirection,
  readFlag,
  readNumber,
  wrongKind,
} from '../arguments.js';
import { mat4 } from '../math/matrix.js';
import { addScaled, copy, dot, negate, normalize, subtract, vec3 } from '../math/vector.js';
import type { SmoothOptions } from '../mesh/contact.js';
import type { Direction } from '../types.js';
import { Crawler, CrawlState } from './crawl/crawler.js';
import { easeUp, type FollowState } from './follow-state.js';
import { Footprint, GroundSearch, type StandingOptions } from './footprint.js';
import { copySurfacePoint, createGroundRay, type SurfacePoint } from './ground-ray.js';
import { MIN_COSINE } from './plane.js';
import { SceneQuery, type SceneReader } from './scene-query.js';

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
   * The time constant, in seconds, in which the object turns 63 % of the way to the surface's normal. With a
   * `footprint`, steps of up to `stepHeight` are smoothed at the same rate, as by a suspension. Default 0: at once.
   */
  smoothing?: number;
  /**
   * The radius of a ball that is rolled along the move that you made since the last update, in place of the ray. The
   * object then goes up walls and round edges, whichever way the triangles face. It stands on the ball's point of contact,
   * and its axis points to the ball's centre. It starts at the nearest surface within `reach`, and does so again after a
   * move of over 16 radii. Not with `gravity` or `footprint`. Default: none.
   */
  crawl?: number;
}

const world = mat4();
const targetUp = vec3();
const position = vec3();

/** The distance along the search ray to the plane through `point` with this `normal`. */
function distanceToPlane({ point, normal }: SurfacePoint, search: GroundSearch): number {
  subtract(position, search.origin, point);
  return dot(position, normal) / Math.max(-dot(search.direction, normal), MIN_COSINE);
}

/** Runs one frame of a surface follower, in either engine. It holds that frame's checked options and scratch. */
export class Follower<Node, Model extends Node, Mesh> {
  readonly pose = createPose();
  private readonly scene: SceneQuery<Node, Model, Mesh>;
  private readonly lookAlong = createLookAlongSettings();
  private readonly footprint = new Footprint();
  private readonly search = new GroundSearch();
  /** Without a footprint, only this ray is cast. */
  private readonly singleRay = [createGroundRay()];
  /** The `gravity` option, or zero without one. The ray then goes along the object's own down. */
  private readonly gravity = vec3();
  private smooth: boolean | undefined;
  private readonly crawler: Crawler<Node, Model, Mesh>;
  offset = 0;
  reach = 0;
  rest = false;
  /** 0 without the option. */
  crawl = 0;
  private stepHeight = 0;
  private smoothing = 0;
  /** The fraction of a turn that smoothing leaves for later frames. */
  private remaining = 0;

  constructor(reader: SceneReader<Node, Model, Mesh>) {
    this.scene = new SceneQuery(reader);
    this.crawler = new Crawler(this.scene);
  }

  readOptions(fn: string, options: FollowOptions): void {
    const { gravity, lookAlong } = this;
    const alignment = readAlignment(lookAlong.alignment, fn, options);
    lookAlong.keepHeading = true;
    this.smooth = options.smooth;
    readFlag(this.smooth, true, fn, 'smooth');
    this.offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
    this.reach = readNumber(options.reach, Infinity, NON_NEGATIVE, fn, 'reach');
    this.stepHeight = readNumber(options.stepHeight, 0.5, MAGNITUDE, fn, 'stepHeight');
    this.smoothing = readNumber(options.smoothing, 0, MAGNITUDE, fn, 'smoothing');
    this.rest = readFlag(options.rest, false, fn, 'rest');
    this.footprint.readOption(fn, options.footprint);
    this.crawl = readNumber(options.crawl, 0, POSITIVE, fn, 'crawl');
    if (this.crawl > 0 && options.gravity !== undefined) wrongKind(fn, 'gravity', 'left out with crawl');
    if (this.crawl > 0 && this.footprint.kind !== 'none') wrongKind(fn, 'footprint', 'left out with crawl');
    gravity[0] = gravity[1] = gravity[2] = 0;
    if (options.gravity !== undefined) {
      readDirection(gravity, options.gravity, fn, 'gravity');
      if (options.up === undefined) for (let i = 0; i < 3; i++) alignment.up[i] = -gravity[i];
    }
  }

  /** Returns whether there is ground under `model`. If so, `state` holds it, and `pose` stands the model on it. */
  update(state: FollowState<Node, Mesh>, fn: string, model: Model, ground: readonly Mesh[], dt: number): boolean {
    const { scene } = this;
    scene.open(fn, model, ground, this.smooth);
    scene.reader.readPose(this.pose, fn, model);
    checkNumber(dt, MAGNITUDE, fn, 'dt');
    // The fraction that remains decays exponentially, so the result does not depend on the frame rate.
    this.remaining = this.smoothing > 0 ? Math.exp(-dt / this.smoothing) : 0;
    const found = this.crawl > 0 ? this.crawlOn(state, model, ground) : this.castDown(state);
    state.grounded = found;
    scene.close();
    return found;
  }

  private crawlOn(state: FollowState<Node, Mesh>, model: Model, ground: readonly Mesh[]): boolean {
    const { crawler, pose, scene } = this;
    const { alignment } = this.lookAlong;
    const resumes = state.grounded && state.crawl !== null;
    state.crawl ??= new CrawlState();
    if (!crawler.advance(state.crawl, resumes, model, pose, ground, alignment, this)) return false;
    copySurfacePoint(state, state.crawl.ball);
    state.lag = 0;
    this.chooseUp(state);
    crawler.headingFor(alignment.heading, state.crawl, targetUp);
    alignment.hasHeading = true;
    this.standAlongUp(state);
    addScaled(
      position,
      state.point,
      state.normal,
      this.offset + (this.rest ? scene.depthBelow(pose, state.normal) : 0),
    );
    copy(state.crawl.origin, position);
    moveTo(pose, position, scene.fn);
    return true;
  }

  private castDown(state: FollowState<Node, Mesh>): boolean {
    state.crawl = null;
    this.aimSearch(state);
    const expectedDistance = distanceToPlane(state, this.search) - state.lag;
    const found = this.findGround(state);
    if (found) this.standOnGround(state, expectedDistance);
    return found;
  }

  /** Starts the ray `stepHeight` above the model's feet or origin, whichever is higher, and ends it at `reach`. */
  private aimSearch(state: FollowState<Node, Mesh>): void {
    const { search, pose, scene } = this;
    const { direction, expectedNormal } = search;
    worldAxis(expectedNormal, pose, this.lookAlong.alignment, false, scene.fn);
    if (!normalize(direction, this.gravity)) {
      copy(direction, expectedNormal);
      negate(direction);
    }
    const depth = this.rest ? scene.depthBelow(pose, expectedNormal) : 0;
    const offset = this.offset + depth / Math.max(-dot(direction, expectedNormal), MIN_COSINE);
    const rise = this.stepHeight + Math.max(0, -offset);
    worldMatrix(world, pose);
    for (let i = 0; i < 3; i++) search.origin[i] = world[12 + i] - rise * direction[i];
    search.length = rise + offset + this.reach;
    search.isGuess = !state.grounded;
    if (state.grounded) copy(expectedNormal, state.normal);
  }

  private findGround(out: SurfacePoint): boolean {
    const { footprint, search, singleRay, scene } = this;
    if (footprint.kind !== 'none') return footprint.findGround(out, search, this.pose, this.lookAlong.alignment, scene);
    const { ray, point, normal } = singleRay[0];
    copy(ray.origin, search.origin);
    copy(ray.direction, search.direction);
    ray.length = search.length;
    scene.raycast(singleRay);
    if (!singleRay[0].found) return false;
    copy(out.point, point);
    copy(out.normal, normal);
    return true;
  }

  /** `expectedDistance` is how far along the ray the ground would be if the last frame's plane went on. */
  private standOnGround(state: FollowState<Node, Mesh>, expectedDistance: number): void {
    const { pose, scene, search } = this;
    this.chooseUp(state);
    const step = distanceToPlane(state, search) - expectedDistance;
    const isSmoothed = state.grounded && this.footprint.kind !== 'none' && Math.abs(step) <= this.stepHeight;
    state.lag = isSmoothed ? this.remaining * step : 0;
    this.standAlongUp(state);

    // Apply the offset back along the ray. Along the normal it would shift each next ray, and the model would creep.
    const offset = this.offset + (this.rest ? scene.depthBelow(pose, state.normal) : 0);
    const back = state.lag + offset / Math.max(-dot(search.direction, state.normal), MIN_COSINE);
    for (let i = 0; i < 3; i++) position[i] = state.point[i] - back * search.direction[i];
    moveTo(pose, position, scene.fn);
  }

  /** Sets `targetUp` to the direction to stand along: the ground's normal, limited in tilt and then eased. */
  private chooseUp(state: FollowState<Node, Mesh>): void {
    const { alignment } = this.lookAlong;
    limitTilt(targetUp, state.normal, alignment);
    if (this.smoothing > 0) easeUp(targetUp, this.scene.fn, this.pose, state, alignment, 1 - this.remaining);
  }

  private standAlongUp(state: FollowState<Node, Mesh>): void {
    const { pose, lookAlong } = this;
    // `chooseUp` has applied these two options already.
    lookAlong.alignment.blend = 1;
    lookAlong.alignment.maxTilt = Math.PI;
    stand(pose, this.scene.fn, targetUp, lookAlong);
    state.rotation.set(pose.rotation);
  }
}
