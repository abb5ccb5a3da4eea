/**
 * Rolls a ball over a triangle soup, with nothing but a closest-point search.
 *
 * The ball always touches the ground and never overlaps it. A substep moves it along the tangent, then settles it: back
 * to its radius from the nearest point, and out of whatever else it overlaps. Two such balls that overlap each other
 * have no triangle between their centres, so a ball that moves by less than its radius cannot pass through one.
 */
import { multiplyQuats, type Quat, quat, rotate } from '../../math/quaternion.js';
import {
  addScaled,
  copy,
  cross,
  distance,
  dot,
  negate,
  normalize,
  subtract,
  type Vec,
  vec3,
} from '../../math/vector.js';
import { shortestArc } from '../../rotation/arc.js';
import type { ClosestPoint } from './ground.js';

/** A ball that touches the ground at `point`. Its unit `normal` runs from there to `centre`. */
export class Ball {
  readonly centre = vec3();
  readonly point = vec3();
  readonly normal = vec3();
  /** Less than the follower's `crawl` while the ball is in a gap that is too narrow for that. */
  radius = 0;

  copyFrom(other: Ball): void {
    copy(this.centre, other.centre);
    copy(this.point, other.point);
    copy(this.normal, other.normal);
    this.radius = other.radius;
  }
}

// These five are fractions of the radius.
const SUBSTEP = 0.3;
/** An overlap below this is rounding. */
const OVERLAP = 1e-4;
/** The search starts this far from the centre towards the last contact, which thus wins a tie, as in a corner. */
const LOYALTY = 1e-3;
/** Ground that rises or sinks by less than this stands still. */
const STILL = 1e-6;
/** What is left of a move once it counts as done. */
const LEFTOVER = 1e-6;

const MAX_PUSHES = 8;
/** A blocked substep is halved this many times before the ball turns round. */
const MAX_HALVINGS = 3;
const MAX_SUBSTEPS = 256;
/** A substep that gets this fraction of its way counts as whole. After any other, the rest is still to go. */
const WHOLE = 0.99;
/** A ball that starts in a narrow gap is halved until it fits, and grows by this factor whenever there is room. */
const MAX_SHRINKS = 8;
const GROWTH = 1.25;

const away = vec3();
const slide = vec3();
const side = vec3();
const arc = quat();

export class Roller {
  /** The radius that the ball has where there is room. */
  radius = 0;

  private readonly ground: ClosestPoint;
  private readonly trial = new Ball();
  /** The unit direction of travel. Of two surfaces that the ball touches, it takes the one that faces against this. */
  private readonly direction = vec3();

  constructor(ground: ClosestPoint) {
    this.ground = ground;
  }

  /** Sets `ball` down on its own `point`, on the side of its `normal`, or as near to there as it fits. */
  start(ball: Ball): void {
    const { trial } = this;
    ball.radius = this.radius;
    for (let shrinks = 0; shrinks < MAX_SHRINKS; shrinks++, ball.radius /= 2) {
      addScaled(ball.centre, ball.point, ball.normal, ball.radius);
      trial.copyFrom(ball);
      if (!this.settleAtRest(ball)) continue;
      ball.copyFrom(trial);
      return;
    }
    addScaled(ball.centre, ball.point, ball.normal, ball.radius);
  }

  /** Puts `ball` back on ground that may have moved. Returns false if that has gone, or has closed in on it. */
  rest(ball: Ball): boolean {
    const { trial } = this;
    trial.copyFrom(ball);
    if (!this.settleAtRest(ball)) return false;
    // Where the ground has not moved, the ball keeps its very numbers, so that it cannot tremble.
    subtract(away, trial.point, ball.point);
    const hasMoved =
      Math.abs(dot(away, ball.normal)) > STILL * ball.radius ||
      distance(trial.centre, ball.centre) + distance(trial.point, ball.point) > 4 * LOYALTY * ball.radius;
    if (hasMoved) ball.copyFrom(trial);
    this.grow(ball);
    return true;
  }

  /** Rolls `ball` along `move`, a tangent at its contact, and adds to `turn` how that tangent turned on the way. */
  roll(ball: Ball, move: Vec, turn: Quat): void {
    const { trial, direction } = this;
    let left = Math.sqrt(dot(move, move));
    let halvings = 0;
    normalize(direction, move);
    for (let i = 0; i < MAX_SUBSTEPS && left > LEFTOVER * this.radius; i++) {
      const length = Math.min(left, SUBSTEP * ball.radius) / 2 ** halvings;
      trial.copyFrom(ball);
      addScaled(trial.centre, ball.centre, direction, length);
      if (this.settle() && distance(trial.centre, ball.centre) <= ball.radius) {
        const travelled = distance(trial.centre, ball.centre);
        left -= travelled > WHOLE * length ? length : Math.max(travelled, OVERLAP * ball.radius);
        cross(side, ball.normal, direction);
        shortestArc(arc, ball.normal, trial.normal, side);
        ball.copyFrom(trial);
      } else if (halvings++ < MAX_HALVINGS) continue;
      else {
        // A dead end. The way that the ball came is free.
        for (let k = 0; k < 3; k++) arc[k] = ball.normal[k];
        arc[3] = 0;
      }
      halvings = 0;
      rotate(direction, arc, direction);
      multiplyQuats(turn, arc, turn);
    }
  }

  private grow(ball: Ball): void {
    if (ball.radius >= this.radius) return;
    const { trial } = this;
    trial.copyFrom(ball);
    trial.radius = Math.min(this.radius, GROWTH * ball.radius);
    addScaled(trial.centre, ball.point, ball.normal, trial.radius);
    if (this.settleAtRest(ball)) ball.copyFrom(trial);
  }

  /** Settles the trial with no direction of travel, and returns whether it has stayed near `ball`. */
  private settleAtRest(ball: Ball): boolean {
    const { trial, direction } = this;
    copy(direction, ball.normal);
    negate(direction);
    return this.settle() && distance(trial.centre, ball.centre) <= 1.5 * trial.radius;
  }

  /** Moves the trial so that it touches the ground and overlaps none. Returns false if it finds no such place. */
  private settle(): boolean {
    const { trial, ground } = this;
    const { centre, point, normal, radius } = trial;
    if (!this.findContact()) return false;
    // No triangle is nearer than this point, so moving towards it is safe.
    const overlapped = distance(centre, ground.point) < radius * (1 - OVERLAP);
    if (!this.touch()) return false;
    if (!overlapped) return true;
    for (let pushes = 0; pushes < MAX_PUSHES; pushes++) {
      copy(ground.from, centre);
      ground.maxDistance = radius * (1 - OVERLAP);
      if (!ground.search()) return this.findContact() && this.touch();
      subtract(away, centre, ground.point);
      const depth = radius - Math.sqrt(dot(away, away));
      if (!normalize(away, away)) return false;
      // In a wedge, pushes from its two walls would undo each other. Slide along the one, out of the other.
      const cosine = Math.min(0, dot(away, normal));
      addScaled(slide, away, normal, -cosine);
      const length = depth / dot(slide, slide);
      if (!(length * Math.sqrt(dot(slide, slide)) <= radius)) return false;
      addScaled(centre, centre, slide, length);
      if (cosine < 0 && dot(normal, this.direction) < dot(away, this.direction)) continue;
      copy(point, ground.point);
      copy(normal, away);
    }
    return false;
  }

  private findContact(): boolean {
    const { trial, ground } = this;
    addScaled(ground.from, trial.centre, trial.normal, -LOYALTY * trial.radius);
    ground.maxDistance = 2 * trial.radius;
    return ground.search();
  }

  /** Makes the point that was found the trial's contact. */
  private touch(): boolean {
    const { centre, point, normal, radius } = this.trial;
    copy(point, this.ground.point);
    subtract(away, centre, point);
    if (!normalize(normal, away)) return false;
    addScaled(centre, point, normal, radius);
    return true;
  }
}
