/** A ball that feels for the surface. It is too large to drop into a gap, and meets the outermost layer first. */
import { createBox } from '../../../../math/box.js';
import { copy, cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import type { ProximityQuery } from '../../../../mesh/bvh/lazy-bvh.js';
import type { Surface } from '../surface.js';
import { flatten } from './sheet.js';

/** It ignores what lies over it or faces down, by more than this sine: a mirror above a door, or a torso beside an arm. */
const OVERHEAD = 0.3;
/** Triangles whose distances differ by less than this fraction meet at the point that is touched. */
const TIE = 1e-7;
/** What lies further than this fraction of its radius from its foot need not have been read. */
const FOOTPRINT = 0.5;
/**
 * A triangle is beneath the ball if its normal is within the cosine `facing` of the ball's axis, and it is touched no
 * higher than `step` radii above the foot. A back face is more likely the inside of a neighbour, so its limits are tighter.
 */
const BENEATH_FRONT = { facing: 0.6, step: 0.3 };
const BENEATH_BACK = { facing: 0.9, step: 0.15 };
/** The ball is past a border if the direction to its centre is further than this cosine from the surface's normal. */
const PAST_BORDER = 0.95;
/** A face that is steeper against the ground than this cosine is a wall, not a ramp. */
const STEEPEST_RAMP = 0.3;
/** In radii of the ball, those of the smaller balls that check for a surface at one spot, and for the bottom of a ramp. */
const PROBE = 0.25;
const RAMP_PROBE = 0.04;

const face = vec3();
const gap = vec3();
const footprint = createBox();

/** Sets `gap` from the nearest point of the edge between `a` and `b` to `centre`, if its square is below `least`. */
function nearerOnEdge(centre: Vec, p: Float64Array, a: number, b: number, least: number): number {
  const ex = p[b] - p[a];
  const ey = p[b + 1] - p[a + 1];
  const ez = p[b + 2] - p[a + 2];
  let x = centre[0] - p[a];
  let y = centre[1] - p[a + 1];
  let z = centre[2] - p[a + 2];
  // The centre is over the triangle's side of this edge.
  if ((ey * z - ez * y) * face[0] + (ez * x - ex * z) * face[1] + (ex * y - ey * x) * face[2] >= 0) return least;
  const share = Math.min(1, Math.max(0, (x * ex + y * ey + z * ez) / (ex * ex + ey * ey + ez * ez)));
  x -= share * ex;
  y -= share * ey;
  z -= share * ez;
  const squared = x * x + y * y + z * z;
  if (squared >= least) return least;
  gap[0] = x;
  gap[1] = y;
  gap[2] = z;
  return squared;
}

function moved(point: Vec, direction: Vec, distance: number): Vec {
  return point.map((value, i) => value + distance * direction[i]);
}

/** Where the ball touches the surface. */
export interface Touch {
  readonly point: Vec;
  readonly normal: Vec;
  /** The gap between the ball and the point. It is negative where they overlap. */
  readonly clearance: number;
  /** Whether the surface ends before it gets under the ball's centre. */
  readonly pastBorder: boolean;
  /** Whether the surface is beneath the ball, rather than beside or above it. */
  readonly isBeneath: boolean;
}

export class Ball implements ProximityQuery {
  readonly box = createBox();
  reach = 0;
  radius = 0;
  /** Whether it passes through the back of two-sided parts. */
  frontOnly = false;
  private readonly surface: Surface;
  private readonly centre = vec3();
  private readonly up = vec3();
  /** The height of the centre over the foot, in the current search. */
  private height = 0;
  /** Whether the search passes through all but the front faces beneath the ball. */
  private beneathOnly = false;
  /** The nearest triangle so far: the way from it to the centre, its normal, and whether it is beneath the ball. */
  private readonly offset = vec3();
  private readonly touched = vec3();
  private isBeneath = false;
  private distance = 0;
  /** The triangles that meet at the nearest point, the sum of their normals, and their least cosine with `touched`. */
  private readonly ties: number[] = [];
  private tieCount = 0;
  private readonly normalSum = vec3();
  private spread = 1;

  constructor(surface: Surface) {
    this.surface = surface;
  }

  /**
   * Stands the ball on `foot`, along the unit `up`, and finds what it rests on within `slack`. That is the nearest
   * surface, unless that is a neighbour beside or above the ball and the ground goes on beneath it.
   */
  feel(foot: Vec, up: Vec, slack: number): Touch | null {
    const nearest = this.findNearest(foot, up, this.radius, slack, false);
    if (!nearest) return null;
    if (nearest.isBeneath) return (nearest.pastBorder && this.findWall(nearest)) || nearest;
    const ground = this.findGround(foot, up, this.radius, slack);
    if (!ground) return dot(nearest.normal, up) > -OVERHEAD ? nearest : null;
    return this.risesFrom(ground, nearest) ? nearest : ground;
  }

  /** The nearest front face that goes on beneath a ball, whatever else is in the way. */
  private findGround(foot: Vec, up: Vec, radius: number, slack = radius / 2): Touch | null {
    const touch = this.findNearest(foot, up, radius, slack, true);
    return touch?.pastBorder ? null : touch;
  }

  /** If the border just touched is the crease of an inside corner, the wall that the ball has passed through. */
  private findWall({ point, normal }: Touch): Touch | null {
    const { radius } = this;
    const inward = this.offset.map((value) => -value);
    if (!flatten(inward, normal)) return null;
    // A wall starts at the crease and is as high as the ball's centre. The lip of the next panel is not.
    const low = this.findGround(moved(point, normal, PROBE * radius), inward, PROBE * radius);
    return low && this.findGround(moved(point, normal, radius), inward, radius);
  }

  /** Whether a slope is joined to the ground, as in a hollow or on a ramp. A neighbour's side ends or curves away first. */
  private risesFrom(ground: Touch, { point, normal }: Touch): boolean {
    const cos = dot(normal, ground.normal);
    if (cos < STEEPEST_RAMP) return false;
    const height = dot(point, ground.normal) - dot(ground.point, ground.normal);
    const probe = PROBE * this.radius;
    // In a hollow, the ground does not pass under the slope.
    if (!this.findGround(moved(point, ground.normal, -height), ground.normal, probe, probe)) return true;
    // A ramp may stand on ground that does, so it is felt for where its plane comes down.
    const uphill = ground.normal.slice();
    const radius = RAMP_PROBE * this.radius;
    if (!flatten(uphill, normal)) return false;
    return !!this.findGround(moved(point, uphill, (2 * radius - height) / dot(uphill, ground.normal)), normal, radius);
  }

  private findNearest(foot: Vec, up: Vec, radius: number, slack: number, beneathOnly: boolean): Touch | null {
    const { centre, box, surface, offset } = this;
    for (let i = 0; i < 3; i++) {
      centre[i] = box[i] = box[3 + i] = foot[i] + radius * up[i];
      footprint[i] = foot[i] - FOOTPRINT * radius;
      footprint[3 + i] = foot[i] + FOOTPRINT * radius;
    }
    copy(this.up, up);
    this.beneathOnly = beneathOnly;
    this.height = radius;
    this.reach = radius + slack;
    this.distance = Infinity;
    this.tieCount = 0;
    surface.include(footprint);
    surface.search(this);
    if (this.tieCount === 0) return null;
    if (this.tieCount > 1) {
      // Again in a fixed order, so that the same call always gives the same decal.
      this.distance = Infinity;
      for (const triangle of this.ties.slice(0, this.tieCount).sort((a, b) => surface.compare(a, b)))
        this.visit(triangle);
    }
    const { distance, isBeneath } = this;
    const [point, normal] = [vec3(), vec3()];
    subtract(point, centre, offset);
    // The normal points to the centre if the faces there turn that far. So the ball rolls round an edge, but not a border.
    normalize(normal, offset);
    if (dot(normal, this.touched) < this.spread) normalize(normal, this.normalSum);
    const pastBorder = dot(normal, offset) < PAST_BORDER * distance;
    return { point, normal, clearance: distance - radius, pastBorder, isBeneath };
  }

  visit(triangle: number): void {
    const { centre, surface } = this;
    const p = surface.points;
    const a = 9 * triangle;
    for (let i = 0; i < 3; i++) {
      face[i] = p[a + 3 + i] - p[a + i];
      gap[i] = p[a + 6 + i] - p[a + i];
    }
    cross(face, face, gap);
    const scale = 1 / Math.sqrt(dot(face, face));
    const height =
      scale * (face[0] * (centre[0] - p[a]) + face[1] * (centre[1] - p[a + 1]) + face[2] * (centre[2] - p[a + 2]));
    const side = height > 0 ? 1 : -1;
    if (!(side * height <= this.reach)) return;
    if (!(this.frontOnly || this.beneathOnly ? surface.isFront(triangle, side) : surface.takesPrint(triangle, side)))
      return;
    let squared = nearerOnEdge(centre, p, a, a + 3, Infinity);
    squared = nearerOnEdge(centre, p, a + 3, a + 6, squared);
    squared = nearerOnEdge(centre, p, a + 6, a, squared);
    if (squared === Infinity) for (let i = 0; i < 3; i++) gap[i] = height * scale * face[i];
    const distance = Math.sqrt(dot(gap, gap));
    if (distance > this.reach || !(dot(gap, this.up) > -OVERHEAD * distance)) return;
    for (let i = 0; i < 3; i++) face[i] *= side * scale;
    const { facing, step } = surface.isFront(triangle, side) ? BENEATH_FRONT : BENEATH_BACK;
    const isBeneath = dot(face, this.up) > facing && dot(gap, this.up) > (1 - step) * this.height;
    if (this.beneathOnly && !isBeneath) return;
    if (distance > (1 - TIE) * this.distance) {
      this.isBeneath ||= isBeneath;
      this.spread = Math.min(this.spread, dot(face, this.touched));
      for (let i = 0; i < 3; i++) this.normalSum[i] += face[i];
      this.ties[this.tieCount++] = triangle;
      return;
    }
    this.distance = distance;
    this.reach = (1 + TIE) * distance;
    this.spread = 1;
    this.ties[0] = triangle;
    this.tieCount = 1;
    copy(this.touched, face);
    copy(this.normalSum, face);
    copy(this.offset, gap);
    this.isBeneath = isBeneath;
  }
}
