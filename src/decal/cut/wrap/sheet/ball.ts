/** A ball that feels for the surface. It is too large to drop into a gap, and meets the outermost layer first. */
import { createBox } from '../../../../math/box.js';
import { copy, cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import type { Probe } from '../box-tree.js';
import type { Surface } from '../surface.js';

/** It ignores what is over it, by more than this sine: a mirror above a door, or a torso beside an arm. */
const OVERHEAD = 0.3;
/** Triangles whose distances differ by less than this share meet at the point that is touched. */
const TIE = 1e-7;
/** What lies further than this share of its radius from its foot need not have been read. */
const FOOTPRINT = 0.5;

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

export class Ball implements Probe {
  /** What it touched last: the point, its distance from the centre, and the unit normal of the surface there. */
  readonly point = vec3();
  distance = 0;
  readonly normal = vec3();
  readonly box = createBox();
  reach = 0;
  radius = 0;
  /** Whether it passes through the back of two-sided parts. */
  frontOnly = false;
  private readonly surface: Surface;
  private readonly centre = vec3();
  private readonly up = vec3();
  /** The normal of one triangle at `point`, and the least cosine between it and that of another there. */
  private readonly touched = vec3();
  private spread = 1;
  private readonly normalSum = vec3();
  /** The triangles at `point`. */
  private readonly ties: number[] = [];
  private tieCount = 0;

  constructor(surface: Surface) {
    this.surface = surface;
  }

  /** Stands the ball on `foot`, along the unit `up`. Returns whether the surface comes within `slack` of it. */
  feel(foot: Vec, up: Vec, slack: number): boolean {
    const { centre, box, radius, surface } = this;
    for (let i = 0; i < 3; i++) {
      centre[i] = box[i] = box[3 + i] = foot[i] + radius * up[i];
      footprint[i] = foot[i] - FOOTPRINT * radius;
      footprint[3 + i] = foot[i] + FOOTPRINT * radius;
    }
    copy(this.up, up);
    this.reach = radius + slack;
    this.distance = Infinity;
    this.tieCount = 0;
    surface.include(footprint);
    surface.search(this);
    if (this.tieCount === 0) return false;
    if (this.tieCount > 1) {
      // Again in a fixed order, so that the same call always gives the same decal.
      this.distance = Infinity;
      for (const triangle of this.ties.slice(0, this.tieCount).sort((a, b) => surface.compare(a, b)))
        this.visit(triangle);
    }
    this.findNormal();
    return true;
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
    if (!(this.frontOnly ? surface.isFront(triangle, side) : surface.takesPrint(triangle, side))) return;
    let squared = nearerOnEdge(centre, p, a, a + 3, Infinity);
    squared = nearerOnEdge(centre, p, a + 3, a + 6, squared);
    squared = nearerOnEdge(centre, p, a + 6, a, squared);
    if (squared === Infinity) for (let i = 0; i < 3; i++) gap[i] = height * scale * face[i];
    const distance = Math.sqrt(dot(gap, gap));
    if (distance > this.reach || !(dot(gap, this.up) > -OVERHEAD * distance)) return;
    for (let i = 0; i < 3; i++) face[i] *= side * scale;
    if (distance > (1 - TIE) * this.distance) {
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
    subtract(this.point, centre, gap);
  }

  /** The way to the centre, if the faces there turn that far. So the ball rolls round an edge, and not round a border. */
  private findNormal(): void {
    const { normal, touched, spread } = this;
    subtract(normal, this.centre, this.point);
    normalize(normal, normal);
    if (dot(normal, touched) < spread) normalize(normal, this.normalSum);
  }
}
