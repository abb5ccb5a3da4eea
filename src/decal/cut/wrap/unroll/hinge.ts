/**
 * Finds what lies beyond an edge. It goes by position alone, so UV seams, hard normals, separate meshes and an edge
 * that its two sides have divided differently are no border.
 */
import { createBox } from '../../../../math/box.js';
import { copy, cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import type { ProximityQuery } from '../../../../mesh/bvh/lazy-bvh.js';
import { createCorners } from '../../../../mesh/triangle.js';
import type { Surface } from '../surface.js';
import { placeOf, type Tile } from './tile.js';

/** Faces that are bent by more than this lie back to back, as those of a sheet that is modelled twice. */
const FOLDED = Math.PI - 1e-3;
/** Edges are in line if the square of the cosine between them is more than this. */
const IN_LINE = 1 - 1e-6;

const corners = createCorners();
const edge = vec3();
const gap = vec3();
const across = vec3();

/** Sets `out` to the unit direction from a line to `point`. Returns false if that is on the line. */
function awayFrom(out: Vec, onLine: Vec, along: Vec, point: Vec): boolean {
  subtract(out, point, onLine);
  const share = dot(out, along);
  for (let i = 0; i < 3; i++) out[i] -= share * along[i];
  return normalize(out, out);
}

export class Hinge implements ProximityQuery {
  readonly box = createBox();
  readonly reach: number;
  private readonly surface: Surface;
  /** A point of the edge, and unit vectors: along the edge, from it into the tile, and out of the printed side. */
  private readonly point = vec3();
  private readonly along = vec3();
  private readonly inward = vec3();
  private readonly normal = vec3();
  private from = -1;
  private side = 1;
  /** The best triangle so far: how it rises from the tile's plane, and the unit direction from the edge into it. */
  private readonly next = { triangle: -1, side: 1, edge: 0, rise: 0, onward: vec3() };

  /** Points within `tolerance` are the same. */
  constructor(surface: Surface, tolerance: number) {
    this.surface = surface;
    this.reach = tolerance;
  }

  /**
   * The tile beyond `point` of a tile's edge, turned about that edge into the plane. Of several it is the outermost,
   * which hides the others. Null at a border. `laid` gives its rival.
   */
  cross(tile: Tile, index: number, point: Vec, laid: ReadonlyMap<number, Tile>): Tile | null {
    const { surface, along, inward, normal, next, box } = this;
    surface.load(corners, tile.triangle);
    subtract(along, corners[(index + 1) % 3], corners[index]);
    if (!normalize(along, along) || !awayFrom(inward, point, along, corners[(index + 2) % 3])) return null;
    cross(normal, along, inward);
    copy(this.point, point);
    for (let i = 0; i < 3; i++) box[i] = box[3 + i] = point[i];
    this.from = tile.triangle;
    this.side = tile.side;
    next.triangle = -1;
    next.rise = -FOLDED;
    surface.include(box);
    surface.search(this);
    if (next.triangle < 0) return null;
    const map = tile.map.slice();
    for (let axis = 0; axis < 2; axis++) {
      for (let i = 0; i < 3; i++) across[i] = map[4 * axis + i];
      const lengthwise = dot(across, along);
      const crosswise = -dot(across, inward);
      for (let i = 0; i < 3; i++) map[4 * axis + i] = across[i] = lengthwise * along[i] + crosswise * next.onward[i];
      map[4 * axis + 3] = placeOf(tile, point, axis) - dot(across, point);
    }
    return { triangle: next.triangle, side: next.side, map, crossed: 1 << next.edge, rival: laid.get(next.triangle) };
  }

  visit(triangle: number): void {
    if (triangle === this.from) return;
    const { surface, point, along, next } = this;
    surface.load(corners, triangle);
    for (let k = 0; k < 3; k++) {
      subtract(edge, corners[(k + 1) % 3], corners[k]);
      const run = dot(edge, along);
      if (!(run * run > IN_LINE * dot(edge, edge))) continue;
      subtract(gap, point, corners[k]);
      const share = Math.min(1, Math.max(0, dot(gap, edge) / dot(edge, edge)));
      for (let i = 0; i < 3; i++) gap[i] -= share * edge[i];
      // Two triangles that are wound alike run opposite ways along their edge.
      const side = run < 0 ? this.side : -this.side;
      if (dot(gap, gap) > this.reach ** 2 || !surface.takesPrint(triangle, side)) continue;
      if (!awayFrom(across, corners[k], along, corners[(k + 2) % 3])) continue;
      const rise = Math.atan2(this.side * dot(across, this.normal), -dot(across, this.inward));
      if (rise <= next.rise || rise >= FOLDED) continue;
      next.triangle = triangle;
      next.side = side;
      next.edge = k;
      next.rise = rise;
      copy(next.onward, across);
    }
  }
}

/** The sum of the angles of the triangles' corners at a point. */
export function angleRound(surface: Surface, point: Vec, tolerance: number): number {
  let sum = 0;
  surface.search({
    box: Float64Array.of(...point, ...point),
    reach: tolerance,
    visit(triangle) {
      surface.load(corners, triangle);
      for (const corner of corners) subtract(corner, corner, point);
      const k = corners.findIndex((corner) => dot(corner, corner) <= tolerance ** 2);
      if (k < 0) return;
      cross(across, corners[(k + 1) % 3], corners[(k + 2) % 3]);
      sum += Math.atan2(Math.hypot(...across), dot(corners[(k + 1) % 3], corners[(k + 2) % 3]));
    },
  });
  return sum;
}
