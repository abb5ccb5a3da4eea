/** Wraps exactly on a developable surface (one that paper can lie on), by unfolding each triangle about an edge. */
import { type Vec, vec3 } from '../../../../math/vector.js';
import { createCorners } from '../../../../mesh/triangle.js';
import { VertexWelder } from '../../../../mesh/weld.js';
import { STRIDE } from '../../clip.js';
import { keepOutermost, type MappedTriangle } from '../occlusion.js';
import type { WrapSurface } from '../surface.js';
import { angleSumAt, Hinge } from './hinge.js';
import { firstTile, imageCoord, type Tile, tilePolygon, visibleParts } from './tile.js';

/** A gap between two paths to one point is rounding error if it is below this fraction of the image. */
const PATH_ROUNDING = 1e-5;
/** Two paths are opposite ends of the image if their gap exceeds this fraction of their length. Round a pole it is 2. */
const ENDS_APART = 0.5;
/** The most times that an image may wind over one triangle. */
const MAX_TURNS = 32;

const corners = createCorners();
/** The segment of the current edge that lies inside the image. */
const start = vec3();
const end = vec3();
const middle = vec3();

/** Sets `start`, `middle` and `end`. Returns false if the edge does not pass through the image. */
function clipEdge(tile: Tile, a: Vec, b: Vec, size: Vec): boolean {
  let enter = 0;
  let leave = 1;
  for (let axis = 0; axis < 2; axis++) {
    const from = imageCoord(tile, a, axis) / size[axis];
    const run = imageCoord(tile, b, axis) / size[axis] - from;
    const low = (-0.5 - from) / run;
    const high = (0.5 - from) / run;
    enter = Math.max(enter, Math.min(low, high));
    leave = Math.min(leave, Math.max(low, high));
  }
  for (let i = 0; i < 3; i++) {
    start[i] = a[i] + enter * (b[i] - a[i]);
    end[i] = a[i] + leave * (b[i] - a[i]);
    middle[i] = (start[i] + end[i]) / 2;
  }
  return enter < leave;
}

/** The distance in the image between the positions that two tiles give one point. */
function gapAt(point: Vec, a: Tile, b: Tile): number {
  const x = imageCoord(a, point, 0) - imageCoord(b, point, 0);
  const y = imageCoord(a, point, 1) - imageCoord(b, point, 1);
  return Math.sqrt(x ** 2 + y ** 2);
}

/** The distance in the image from its centre to the segment from `start` to `end`. */
function distanceToCentre(tile: Tile): number {
  const [x, y] = [imageCoord(tile, start, 0), imageCoord(tile, start, 1)];
  const [runX, runY] = [imageCoord(tile, end, 0) - x, imageCoord(tile, end, 1) - y];
  const t = Math.min(1, Math.max(0, -(x * runX + y * runY) / (runX * runX + runY * runY)));
  return Math.hypot(x + t * runX, y + t * runY);
}

export interface Unrolling {
  readonly tiles: readonly Tile[];
  /** The latest tile of each triangle. */
  readonly laid: ReadonlyMap<number, Tile>;
  /** Whether the image runs over an edge that has no neighbour. */
  readonly metBorder: boolean;
  /** The largest gap between two unfoldings of one point that counts as rounding error. */
  readonly rounding: number;
}

/** Unfolds triangles breadth first from the centre. Returns null as soon as the surface proves not to be developable. */
export function unroll(surface: WrapSurface, size: Vec, tolerance: number): Unrolling | null {
  const first = surface.hit && firstTile(surface, surface.hit);
  if (!first) return null;
  const tiles = [first];
  const laid = new Map([[first.triangle, first]]);
  const rounding = PATH_ROUNDING * Math.min(size[0], size[1]) + tolerance;
  const hinge = new Hinge(surface, tolerance);
  let metBorder = false;
  /** The smallest gap found so far between two ends of the image. */
  let seam = Infinity;

  /** Whether the gap between two tiles of one triangle is where the image's ends overlap, and not curvature. */
  function isSeam(tile: Tile, other: Tile, gap: number): boolean {
    const pivot = [start, end].find((point) => gapAt(point, tile, other) <= rounding);
    // A gap that opens from a vertex is curvature. Only the tip of a spike, which uses little of the image, is cut open.
    if (pivot) return angleSumAt(surface, pivot, tolerance) < Math.PI;
    // Compare with the known seam too: far along a thin pole, a whole turn would otherwise pass for a small gap.
    return gap > ENDS_APART * Math.min(distanceToCentre(tile), seam);
  }

  /** Adds a tile, unless another path has already laid it. Returns false if the two paths reveal curvature. */
  function add(tile: Tile): boolean {
    let nearest: Tile | null = null;
    let least = Infinity;
    let turns = 0;
    for (let other = tile.previous; other; other = other.previous, turns++) {
      const gap = Math.max(gapAt(start, tile, other), gapAt(end, tile, other));
      if (other.side !== tile.side || gap >= least) continue;
      nearest = other;
      least = gap;
    }
    if (nearest && least <= rounding) {
      nearest.crossed |= tile.crossed;
      return true;
    }
    if (nearest) {
      if (!isSeam(tile, nearest, least)) return false;
      seam = Math.min(seam, least);
      const visible = visibleParts(surface, tile, tilePolygon(surface, tile, size), tile.previous, size);
      if (visible.length === 0 || turns >= MAX_TURNS) return true;
    }
    tiles.push(tile);
    laid.set(tile.triangle, tile);
    return true;
  }

  for (const tile of tiles) {
    surface.load(corners, tile.triangle);
    for (let k = 0; k < 3; k++) {
      if (tile.crossed & (1 << k) || !clipEdge(tile, corners[k], corners[(k + 1) % 3], size)) continue;
      const next = hinge.cross(tile, k, middle, laid);
      if (!next) metBorder = true;
      else if (!add(next)) return null;
    }
  }
  return { tiles, laid, metBorder, rounding };
}

/** Clips the tiles to the image and removes their overlaps. */
export function toMapped(surface: WrapSurface, unrolling: Unrolling, size: Vec): MappedTriangle[] {
  // Two paths to one vertex differ by rounding, which would leave a crack without welding.
  const welder = new VertexWelder(unrolling.rounding);
  const point = vec3();
  const prints = unrolling.tiles.map((tile) => {
    const unclipped = tilePolygon(surface, tile, size);
    for (let at = 0; at < unclipped.length; at += STRIDE) {
      for (let axis = 0; axis < 2; axis++) point[axis] = unclipped[at + axis] * size[axis];
      const id = welder.add(point);
      for (let axis = 0; axis < 2; axis++) unclipped[at + axis] = welder.points[3 * id + axis] / size[axis];
    }
    const { triangle, side } = tile;
    return {
      triangle,
      side,
      unclipped,
      polygons: visibleParts(surface, tile, unclipped, unrolling.laid.get(triangle), size),
    };
  });
  // Paths on either side of a hole can put one part of the image in two places. The earlier tile keeps it.
  if (unrolling.metBorder) keepOutermost(prints, size, () => [0, 0, 0]);
  return prints;
}
