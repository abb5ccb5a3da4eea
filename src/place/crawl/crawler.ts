/**
 * One frame of a follower that crawls: it reads the app's move, and rolls a ball along it.
 *
 * The model may lean away from the ball's normal, by `smoothing` or a tilt limit, and the app steers it as it is shown.
 * So its heading and its move are first turned from its own axis to the normal. That keeps the lean out of the path.
 */
import { type Pose, worldMatrix } from '../../align/pose.js';
import { worldAxis } from '../../align/stand.js';
import { invert, mat4, multiply, transformDirection, transformPoint } from '../../math/matrix.js';
import { quat, rotate } from '../../math/quaternion.js';
import { addScaled, copy, distance, dot, negate, normalize, subtract, type Vec, vec3 } from '../../math/vector.js';
import { createAxisAngle, defaultAxis, perpendicularPart } from '../../rotation/axis-angle.js';
import type { FollowSettings } from '../follow-settings.js';
import { copySurfacePoint } from '../ground-ray.js';
import type { SceneQuery } from '../scene-query.js';
import { turnWithSurface } from '../surface-turn.js';
import { NearbyGround } from './ground.js';
import { Ball, Roller } from './rolling.js';

/** What a crawler keeps from its last frame, in world space. */
export class CrawlState {
  readonly ball = new Ball();
  /** The direction that the model faces along the surface. */
  readonly heading = vec3();
  /** Where the model's origin was left. */
  readonly origin = vec3();
  /** The model's parent and its world matrix. Whatever that does to the model is not the app's move. */
  parent: unknown = null;
  readonly parentMatrix = mat4();
}

// These four are in radii.
/** A longer move is a jump. */
const LONGEST_STEP = 16;
/** A shorter move is rounding, and following it would make the model creep. */
const SHORTEST_STEP = 1e-5;
/** A model that starts within this distance of a surface is on it, and not to one side of it. */
const ON_SURFACE = 1e-4;
/** One that starts this far behind a surface that it stands along has sunk into it. */
const SUNK = 0.25;
/** An axis counts as along a normal, or against it, if the cosine between them is above this. */
const MIN_ALIGNMENT = 0.1;

const axisAngle = createAxisAngle();
const world = mat4();
const gap = vec3();

export class Crawler<Node, Model extends Node, Mesh> {
  private readonly scene: SceneQuery<Node, Model, Mesh>;
  private readonly settings: FollowSettings;
  private readonly pose: Pose;
  private readonly ground: NearbyGround<Node, Model, Mesh>;
  private readonly roller: Roller;
  /** The model as the app left it. */
  private readonly origin = vec3();
  private readonly axis = vec3();
  private readonly forward = vec3();
  private readonly move = vec3();
  private readonly lastNormal = vec3();
  private readonly turn = quat();

  constructor(scene: SceneQuery<Node, Model, Mesh>, settings: FollowSettings, pose: Pose) {
    this.scene = scene;
    this.settings = settings;
    this.pose = pose;
    this.ground = new NearbyGround(scene);
    this.roller = new Roller(this.ground);
  }

  /** Brings `state` up to date, and returns whether there is ground. With `resumes`, it holds the last frame. */
  advance(state: CrawlState, resumes: boolean, model: Model, meshes: readonly Mesh[]): boolean {
    const { origin, axis, forward, scene, pose, settings } = this;
    const { alignment } = settings.lookAlong;
    this.roller.radius = settings.crawl;
    worldAxis(axis, pose, alignment, false, scene.fn);
    transformDirection(forward, worldMatrix(world, pose), alignment.forward);
    perpendicularPart(forward, axisAngle, forward, axis);
    for (let i = 0; i < 3; i++) origin[i] = world[12 + i];
    const parent = scene.reader.meshes.parentOf(model);
    if (resumes && parent === state.parent) carry(state, pose);
    state.parent = parent;
    state.parentMatrix.set(pose.parent);
    return (resumes && this.step(state, meshes)) || this.start(state, meshes);
  }

  /** Sets `out` to the heading of a model whose axis is shown along `up`. */
  headingFor(out: Vec, { ball, heading }: CrawlState, up: Vec): void {
    turnWithSurface(this.turn, ball.normal, up, heading, heading);
    rotate(out, this.turn, heading);
  }

  /** Returns false if the move is no step, or the ball has lost the ground. */
  private step(state: CrawlState, meshes: readonly Mesh[]): boolean {
    const { move, turn, roller, ground, lastNormal } = this;
    const { ball, heading } = state;
    subtract(move, this.origin, state.origin);
    const length = Math.sqrt(dot(move, move));
    if (!(length <= LONGEST_STEP * roller.radius) || ball.radius > roller.radius) return false;

    turnWithSurface(turn, ball.normal, this.axis, heading, heading);
    turn[3] = -turn[3];
    rotate(heading, turn, this.forward);
    // An app may also move the model along the surface itself, by `surface.normal`.
    if (Math.abs(dot(move, this.axis)) <= Math.abs(dot(move, ball.normal))) rotate(move, turn, move);
    addScaled(move, move, ball.normal, -dot(move, ball.normal));

    copy(ground.from, ball.centre);
    ground.maxDistance = 2 * length + 4 * roller.radius;
    ground.gather(meshes);
    copy(lastNormal, ball.normal);
    if (!roller.rest(ball)) return false;
    turnWithSurface(turn, lastNormal, ball.normal, heading, heading);
    rotate(move, turn, move);
    if (length > SHORTEST_STEP * roller.radius) roller.roll(ball, move, turn);
    rotate(heading, turn, heading);
    perpendicularPart(heading, axisAngle, heading, ball.normal);
    return true;
  }

  /** Sets the ball down on the nearest surface within reach. */
  private start(state: CrawlState, meshes: readonly Mesh[]): boolean {
    const { origin, axis, ground, scene, turn, pose, settings } = this;
    const { ball, heading } = state;
    const { crawl, offset } = settings;
    const height = offset + (settings.rest ? scene.depthBelow(pose, axis) : 0);
    const nearest = scene.nearest(origin, settings.reach + Math.abs(height) + ON_SURFACE * crawl);
    if (!nearest) return false;
    copySurfacePoint(ball, nearest);
    this.chooseSide(ball, SUNK * crawl + Math.max(0, -height));
    copy(ground.from, ball.point);
    ground.maxDistance = 5 * crawl;
    ground.gather(meshes);
    this.roller.start(ball);
    turnWithSurface(turn, axis, ball.normal, this.forward, this.forward);
    rotate(heading, turn, this.forward);
    return true;
  }

  /** Turns the ball's normal, which is that of the drawn side, to the side that the model is on. */
  private chooseSide({ point, normal }: Ball, deepest: number): void {
    subtract(gap, this.origin, point);
    const away = distance(this.origin, point);
    const isOff = away > ON_SURFACE * this.roller.radius;
    const alignment = dot(this.axis, normal);
    if (!(isOff && dot(gap, normal) > 0) && away < deepest && Math.abs(alignment) > MIN_ALIGNMENT) {
      if (alignment < 0) negate(normal);
    } else if (isOff) normalize(normal, gap);
  }
}

/** Moves what the last frame left as the model's parent has moved since. */
function carry({ ball, heading, origin, parentMatrix }: CrawlState, { parent }: Pose): void {
  let moved = false;
  for (let i = 0; i < 15; i++) moved ||= parent[i] !== parentMatrix[i];
  if (!moved || !invert(world, parentMatrix)) return;
  multiply(world, parent, world);
  transformPoint(origin, world, origin);
  transformPoint(ball.point, world, ball.point);
  transformDirection(ball.normal, world, ball.normal);
  normalize(ball.normal, ball.normal);
  addScaled(ball.centre, ball.point, ball.normal, ball.radius);
  transformDirection(heading, world, heading);
  if (perpendicularPart(heading, axisAngle, heading, ball.normal).parallel) defaultAxis(heading, ball.normal);
}
