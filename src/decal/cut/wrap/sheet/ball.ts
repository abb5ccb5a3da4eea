/**
 * Finds the surface under one node of the sheet, the grid that a wrapped decal is draped on.
 *
 * A ray down from the node would fall through the gap between two panels, and the closest point to the node may be on a
 * buried layer. So a ball stands on the node, which is its foot, and the search is for the closest point to its centre.
 * The ball is too large to drop into a gap, and touches the outermost layer first.
 *
 * That point may also be on a neighbour, such as a wing mirror or a mug's handle, which the label must pass and not climb.
 * `rest` tells them apart. A contact that is beneath the ball is taken. For one beside it, a second search looks for ground
 * that goes on beneath the ball, and smaller balls test whether the contact rises from that ground, as a ramp does. If it
 * does not, the ground wins. "Where the ball rests" in docs/mathematics.md lists the cases.
 */
import { createBox } from '../../../../math/box.js';
import { copy, cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import type { ProximityQuery } from '../../../../mesh/bvh/lazy-bvh.js';
import type { WrapSurface } from '../surface.js';
import { makeTangent } from './sheet.js';

/** The ball ignores what is above its centre, or faces down, by more than this sine, such as a car's wing mirror. */
const OVERHEAD = 0.3;
/** Triangles whose distances differ by less than this fraction count as touched at the same point. */
const TIE = 1e-7;
/** Before a search, the triangles within this many radii of the ball's foot are loaded. */
const LOAD_RADIUS = 0.5;
/**
 * A triangle is beneath the ball if its normal is within the cosine `facing` of the ball's axis, and it is touched no
 * higher than `step` radii above the foot. A back face is more likely the inside of a neighbour, so its limits are tighter.
 */
const BENEATH_FRONT = { facing: 0.6, step: 0.3 };
const BENEATH_BACK = { facing: 0.9, step: 0.15 };
/** The ball is past a boundary edge if the cosine between the normal and the way to its centre is below this. */
const PAST_BORDER = 0.95;
/** A face is a wall, not a ramp, if the cosine between its normal and the ground's is below this. */
const STEEPEST_RAMP = 0.3;
/** The radii of the smaller balls that test one point and the bottom of a ramp, as fractions of the ball's. */
const SMALL_BALL = 0.25;
const RAMP_BALL = 0.04;

const face = vec3();
const gap = vec3();
const loadBox = createBox();

/**
 * Returns the lesser of `least` and the squared distance from `centre` to the edge between offsets `a` and `b` of `p`.
 * If the edge is closer, sets `gap` to the vector from it to `centre`. Sharing mesh/nearest.ts would be slower.
 */
function closerOnEdge(centre: Vec, p: Float64Array, a: number, b: number, least: number): number {
  const ex = p[b] - p[a];
  const ey = p[b + 1] - p[a + 1];
  const ez = p[b + 2] - p[a + 2];
  let x = centre[0] - p[a];
  let y = centre[1] - p[a + 1];
  let z = centre[2] - p[a + 2];
  // The centre is on the inner side of this edge, so the closest point is elsewhere.
  if ((ey * z - ez * y) * face[0] + (ez * x - ex * z) * face[1] + (ex * y - ey * x) * face[2] >= 0) return least;
  const fraction = Math.min(1, Math.max(0, (x * ex + y * ey + z * ez) / (ex * ex + ey * ey + ez * ez)));
  x -= fraction * ex;
  y -= fraction * ey;
  z -= fraction * ez;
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
  /** Whether the ball passes through the back faces of two-sided submeshes. */
  frontOnly = false;
  private readonly surface: WrapSurface;
  private readonly centre = vec3();
  private readonly up = vec3();
  /** The height of the centre above the foot. It is the radius of the ball used in the current search. */
  private height = 0;
  /** Whether the current search accepts only front faces that are beneath the ball. */
  private beneathOnly = false;
  /** These describe the closest triangle so far. `offset` is the vector from it to the ball's centre. */
  private readonly offset = vec3();
  private readonly faceNormal = vec3();
  private isBeneath = false;
  private distance = 0;
  /** The triangles tied for closest, the sum of their normals, and those normals' least cosine with the first. */
  private readonly ties: number[] = [];
  private tieCount = 0;
  private readonly normalSum = vec3();
  private leastCosine = 1;

  constructor(surface: WrapSurface) {
    this.surface = surface;
  }

  /**
   * Stands the ball on `foot`, along the unit vector `up`, and finds what it rests on, at most `slack` away. That is
   * the closest surface, unless that is a neighbour beside or above the ball and the ground continues beneath it.
   */
  rest(foot: Vec, up: Vec, slack: number): Touch | null {
    const nearest = this.findNearest(foot, up, this.radius, slack, false);
    if (!nearest) return null;
    if (nearest.isBeneath) return (nearest.pastBorder && this.findWall(nearest)) || nearest;
    const ground = this.findGround(foot, up, this.radius, slack);
    if (!ground) return dot(nearest.normal, up) > -OVERHEAD ? nearest : null;
    return this.risesFrom(ground, nearest) ? nearest : ground;
  }

  /** Finds the closest front face that continues beneath a ball, ignoring whatever else is in the way. */
  private findGround(foot: Vec, up: Vec, radius: number, slack = radius / 2): Touch | null {
    const touch = this.findNearest(foot, up, radius, slack, true);
    return touch?.pastBorder ? null : touch;
  }

  /** If the boundary edge just touched is an inside corner, finds the wall that the ball has passed through. */
  private findWall({ point, normal }: Touch): Touch | null {
    const { radius } = this;
    const inward = this.offset.map((value) => -value);
    if (!makeTangent(inward, normal)) return null;
    // A wall starts at the crease and is as high as the ball's centre. The lip of the next panel is not.
    const low = this.findGround(moved(point, normal, SMALL_BALL * radius), inward, SMALL_BALL * radius);
    return low && this.findGround(moved(point, normal, radius), inward, radius);
  }

  /** Whether a slope joins the ground, as a hollow or a ramp does. A neighbour's side ends or curves away first. */
  private risesFrom(ground: Touch, { point, normal }: Touch): boolean {
    const cos = dot(normal, ground.normal);
    if (cos < STEEPEST_RAMP) return false;
    const height = dot(point, ground.normal) - dot(ground.point, ground.normal);
    const small = SMALL_BALL * this.radius;
    // In a hollow, the ground does not pass under the slope.
    if (!this.findGround(moved(point, ground.normal, -height), ground.normal, small, small)) return true;
    // The ground may continue under a ramp, so look for the ramp where its plane reaches the ground.
    const uphill = ground.normal.slice();
    const radius = RAMP_BALL * this.radius;
    if (!makeTangent(uphill, normal)) return false;
    return !!this.findGround(moved(point, uphill, (2 * radius - height) / dot(uphill, ground.normal)), normal, radius);
  }

  private findNearest(foot: Vec, up: Vec, radius: number, slack: number, beneathOnly: boolean): Touch | null {
    const { centre, box, surface, offset } = this;
    for (let i = 0; i < 3; i++) {
      centre[i] = box[i] = box[3 + i] = foot[i] + radius * up[i];
      loadBox[i] = foot[i] - LOAD_RADIUS * radius;
      loadBox[3 + i] = foot[i] + LOAD_RADIUS * radius;
    }
    copy(this.up, up);
    this.beneathOnly = beneathOnly;
    this.height = radius;
    this.reach = radius + slack;
    this.distance = Infinity;
    // The last triangle touched is usually close, so visiting it first shortens `reach` and prunes the search.
    if (this.ties.length > 0) this.visit(this.ties[0]);
    // The margin keeps rounding from pruning that triangle itself.
    this.reach = Math.min(radius + slack, this.reach + TIE * radius);
    this.distance = Infinity;
    this.tieCount = 0;
    surface.include(loadBox);
    surface.search(this);
    if (this.tieCount === 0) return null;
    if (this.tieCount > 1) {
      // Visit the tied triangles again in a fixed order, so that the same call always gives the same decal.
      this.distance = Infinity;
      for (const tie of this.ties.slice(0, this.tieCount).sort((a, b) => surface.compare(a, b))) this.visit(tie);
    }
    const { distance, isBeneath } = this;
    const [point, normal] = [vec3(), vec3()];
    subtract(point, centre, offset);
    // The normal points to the centre only if the touched faces turn that far. So the ball rolls around a convex edge,
    // but not around a boundary edge.
    normalize(normal, offset);
    if (dot(normal, this.faceNormal) < this.leastCosine) normalize(normal, this.normalSum);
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
    const isFront = surface.isFront(triangle, side);
    if (!isFront && (this.frontOnly || this.beneathOnly || !surface.takesPrint(triangle, side))) return;
    // Reject a steep face before measuring its distance. The margin leaves borderline faces to the exact test below.
    if (this.beneathOnly && side * scale * dot(face, this.up) < BENEATH_FRONT.facing - TIE) return;
    let squared = closerOnEdge(centre, p, a, a + 3, Infinity);
    squared = closerOnEdge(centre, p, a + 3, a + 6, squared);
    squared = closerOnEdge(centre, p, a + 6, a, squared);
    if (squared === Infinity) for (let i = 0; i < 3; i++) gap[i] = height * scale * face[i];
    const distance = Math.sqrt(dot(gap, gap));
    if (distance > this.reach || !(dot(gap, this.up) > -OVERHEAD * distance)) return;
    for (let i = 0; i < 3; i++) face[i] *= side * scale;
    const { facing, step } = isFront ? BENEATH_FRONT : BENEATH_BACK;
    const isBeneath = dot(face, this.up) > facing && dot(gap, this.up) > (1 - step) * this.height;
    if (this.beneathOnly && !isBeneath) return;
    if (distance > (1 - TIE) * this.distance) {
      this.isBeneath ||= isBeneath;
      this.leastCosine = Math.min(this.leastCosine, dot(face, this.faceNormal));
      for (let i = 0; i < 3; i++) this.normalSum[i] += face[i];
      this.ties[this.tieCount++] = triangle;
      return;
    }
    this.distance = distance;
    this.reach = (1 + TIE) * distance;
    this.leastCosine = 1;
    this.ties[0] = triangle;
    this.tieCount = 1;
    copy(this.faceNormal, face);
    copy(this.normalSum, face);
    copy(this.offset, gap);
    this.isBeneath = isBeneath;
  }
}
