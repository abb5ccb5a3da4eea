import { limitTilt } from '../align/orient.js';
import { createPose, moveTo } from '../align/pose.js';
import { stand } from '../align/stand.js';
import { checkNumber, MAGNITUDE } from '../arguments.js';
import { addScaled, copy, dot, vec3 } from '../math/vector.js';
import { Crawler, CrawlState } from './crawl/crawler.js';
import { GroundFinder } from './follow-rays.js';
import { type FollowOptions, FollowSettings } from './follow-settings.js';
import { easeUp, type FollowState } from './follow-state.js';
import { copySurfacePoint } from './ground-ray.js';
import { MIN_COSINE } from './plane.js';
import { SceneQuery, type SceneReader } from './scene-query.js';

const targetUp = vec3();

/** Runs one frame of a surface follower, in either engine. It holds that frame's checked options and scratch. */
export class Follower<Node, Model extends Node, Mesh> {
  readonly pose = createPose();
  private readonly settings = new FollowSettings();
  private readonly scene: SceneQuery<Node, Model, Mesh>;
  private readonly finder: GroundFinder<Node, Mesh>;
  private readonly crawler: Crawler<Node, Model, Mesh>;
  /** The fraction of a turn that smoothing leaves for later frames. */
  private remaining = 0;

  constructor(reader: SceneReader<Node, Model, Mesh>) {
    this.scene = new SceneQuery(reader);
    this.finder = new GroundFinder(this.scene, this.settings, this.pose);
    this.crawler = new Crawler(this.scene, this.settings, this.pose);
  }

  readOptions(fn: string, options: FollowOptions): void {
    this.settings.read(fn, options);
  }

  /** Returns whether there is ground under `model`. If so, `state` holds it, and `pose` stands the model on it. */
  update(state: FollowState<Node, Mesh>, fn: string, model: Model, ground: readonly Mesh[], dt: number): boolean {
    const { scene, settings } = this;
    scene.open(fn, model, ground, settings.smooth);
    scene.reader.readPose(this.pose, fn, model);
    checkNumber(dt, MAGNITUDE, fn, 'dt');
    // It decays exponentially, so the result does not depend on the frame rate.
    this.remaining = settings.smoothing > 0 ? Math.exp(-dt / settings.smoothing) : 0;
    const found = settings.crawl > 0 ? this.crawl(state, model, ground) : this.castDown(state);
    if (found) moveTo(this.pose, state.origin, fn);
    state.grounded = found;
    scene.close();
    return found;
  }

  private crawl(state: FollowState<Node, Mesh>, model: Model, ground: readonly Mesh[]): boolean {
    const { crawler, settings } = this;
    const { alignment } = settings.lookAlong;
    const resumes = state.grounded && state.crawl !== null;
    state.crawl ??= new CrawlState();
    if (!crawler.advance(state.crawl, resumes, model, ground)) return false;
    copySurfacePoint(state, state.crawl.ball);
    state.lag = state.lift = 0;
    this.chooseUp(state);
    crawler.headingFor(alignment.heading, state.crawl, targetUp);
    alignment.hasHeading = true;
    this.standAlongUp(state);
    const height = settings.offset + (settings.rest ? this.scene.depthBelow(this.pose, state.normal) : 0);
    addScaled(state.origin, state.point, state.normal, height);
    copy(state.crawl.origin, state.origin);
    return true;
  }

  private castDown(state: FollowState<Node, Mesh>): boolean {
    const { finder, settings } = this;
    const { direction } = finder.search;
    state.crawl = null;
    if (!finder.find(state)) return false;
    this.chooseUp(state);
    this.suspend(state);
    this.standAlongUp(state);
    // Apply the offset back along the ray. Along the normal it would shift each next ray, and the model would creep.
    const offset = settings.offset + (settings.rest ? this.scene.depthBelow(this.pose, state.normal) : 0);
    const back = state.lag + state.lift + offset / Math.max(-dot(direction, state.normal), MIN_COSINE);
    addScaled(state.origin, state.point, direction, -back);
    return true;
  }

  /** Sets how far a footprint is held off the ground, as by a suspension: over a step, or in a bend that is too fast. */
  private suspend(state: FollowState<Node, Mesh>): void {
    const { footprint, stepHeight } = this.settings;
    const { step } = this.finder;
    if (this.finder.leansFar(state)) {
      state.lag *= this.remaining;
      state.lift = this.finder.excessDepth(state, targetUp);
    } else {
      const isSmoothed = state.grounded && footprint.kind !== 'none' && Math.abs(step) <= stepHeight;
      state.lag = isSmoothed ? this.remaining * step : 0;
      state.lift = 0;
    }
  }

  /** Sets `targetUp` to the direction to stand along: the ground's normal, limited in tilt and then eased. */
  private chooseUp(state: FollowState<Node, Mesh>): void {
    const { lookAlong, smoothing } = this.settings;
    limitTilt(targetUp, state.normal, lookAlong.alignment);
    state.lean = 0;
    if (smoothing > 0) easeUp(targetUp, this.scene.fn, this.pose, state, lookAlong.alignment, 1 - this.remaining);
  }

  private standAlongUp(state: FollowState<Node, Mesh>): void {
    const { lookAlong } = this.settings;
    // `chooseUp` has applied these two options already.
    lookAlong.alignment.blend = 1;
    lookAlong.alignment.maxTilt = Math.PI;
    stand(this.pose, this.scene.fn, targetUp, lookAlong);
    state.rotation.set(this.pose.rotation);
  }
}
