/**
 * Finds the triangle on the other side of an edge. It compares positions, not indices, so it crosses UV seams,
 * hard normals, T-junctions and the joins between separate meshes.
 */
import { createBox } from '../../../../math/box.js';
import { copy, cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import type { ProximityQuery } from '../../../../mesh/bvh/lazy-bvh.js';
import { createCorners } from '../../../../mesh/triangle.js';
import type { TriangleSide, WrapSurface } from '../surface.js';
import { imageCoord, type Tile } from './tile.js';

/** Faces with a larger dihedral bend than this lie back to back, as in a panel that is modelled once for each side. */
const FOLDED = Math.PI - 1e-3;
/** Edges are collinear if the squared cosine between them is more than this. */
const COLLINEAR = 1 - 1e-6;

const corners = createCorners();
const edge = vec3();
const gap = vec3();
const across = vec3();

/** Sets `out` to the unit direction from a line to `point`. Returns false if that is on the line. */
function awayFrom(out: Vec, onLine: Vec, along: Vec, point: Vec): boolean {
  subtract(out, point, onLine);
  const t = dot(out, along);
  for (let i = 0; i < 3; i++) out[i] -= t * along[i];
  return normalize(out, out);
}

export class Hinge implements ProximityQuery {
  readonly box = createBox();
  readonly reach: number;
  private readonly surface: WrapSurface;
  /** A point of the edge, and unit vectors: along the edge, from it into the tile, and out of the printed side. */
  private readonly point = vec3();
  private readonly along = vec3();
  private readonly inward = vec3();
  private readonly normal = vec3();
  /** The triangle and side of the tile that is being left. */
  private from: TriangleSide = { triangle: -1, side: 1 };
  /** The best neighbour so far. `rise` is its angle above the tile's plane, and `onward` points from the edge into it. */
  private readonly next = { triangle: -1, side: 1, edge: 0, rise: 0, onward: vec3() };

  /** Points within `tolerance` of each other count as the same point. */
  constructor(surface: WrapSurface, tolerance: number) {
    this.surface = surface;
    this.reach = tolerance;
  }

  /**
   * Unfolds the neighbour at `point` on the tile's edge number `index`. Of several neighbours it takes the outermost,
   * which hides the others. Returns null at a mesh border. `laid` holds the latest tile of each triangle.
   */
  cross(tile: Tile, index: number, point: Vec, laid: ReadonlyMap<number, Tile>): Tile | null {
    const { surface, along, inward, normal, next, box } = this;
    surface.load(corners, tile.triangle);
    subtract(along, corners[(index + 1) % 3], corners[index]);
    if (!normalize(along, along) || !awayFrom(inward, point, along, corners[(index + 2) % 3])) return null;
    cross(normal, along, inward);
    copy(this.point, point);
    for (let i = 0; i < 3; i++) box[i] = box[3 + i] = point[i];
    this.from = tile;
    next.triangle = -1;
    next.rise = -FOLDED;
    surface.include(box);
    surface.search(this);
    const { triangle } = next;
    if (triangle < 0) return null;
    const map = tile.map.slice();
    for (let axis = 0; axis < 2; axis++) {
      for (let i = 0; i < 3; i++) across[i] = map[4 * axis + i];
      const lengthwise = dot(across, along);
      const crosswise = -dot(across, inward);
      for (let i = 0; i < 3; i++) map[4 * axis + i] = across[i] = lengthwise * along[i] + crosswise * next.onward[i];
      map[4 * axis + 3] = imageCoord(tile, point, axis) - dot(across, point);
    }
    return { triangle, side: next.side, map, crossed: 1 << next.edge, previous: laid.get(triangle) };
  }

  visit(triangle: number): void {
    if (triangle === this.from.triangle) return;
    const { surface, point, along, next } = this;
    surface.load(corners, triangle);
    for (let k = 0; k < 3; k++) {
      subtract(edge, corners[(k + 1) % 3], corners[k]);
      const run = dot(edge, along);
      if (!(run * run > COLLINEAR * dot(edge, edge))) continue;
      subtract(gap, point, corners[k]);
      const t = Math.min(1, Math.max(0, dot(gap, edge) / dot(edge, edge)));
      for (let i = 0; i < 3; i++) gap[i] -= t * edge[i];
      // Two triangles that are wound alike run opposite ways along their edge.
      const side = run < 0 ? this.from.side : -this.from.side;
      if (dot(gap, gap) > this.reach ** 2 || !surface.takesPrint(triangle, side)) continue;
      if (!awayFrom(across, corners[k], along, corners[(k + 2) % 3])) continue;
      const rise = Math.atan2(this.from.side * dot(across, this.normal), -dot(across, this.inward));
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
export function angleSumAt(surface: WrapSurface, point: Vec, tolerance: number): number {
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
