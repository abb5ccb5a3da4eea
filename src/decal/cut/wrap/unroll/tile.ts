/** A tile is a triangle unfolded rigidly into the image plane, which is in world units and centred on the origin. */
import { cross, normalize, type Vec, vec3 } from '../../../../math/vector.js';
import { createCorners, faceNormal } from '../../../../mesh/triangle.js';
import { clipPolygon, cutAway, type Linear, linearThrough, type Polygon, STRIDE, toPolygon } from '../../clip.js';
import type { TriangleSide, WrapSurface } from '../surface.js';

export interface Tile extends TriangleSide {
  /** A 2 × 4 row-major matrix from points on the triangle to the image plane. */
  readonly map: readonly number[];
  /** Bit k is set once the edge from corner k to the next has been crossed. */
  crossed: number;
  /** The previous tile of the same triangle, if the image has wound round to it again. */
  readonly previous: Tile | undefined;
}

const corners = createCorners();
const normal = vec3();

/** The image coordinate of a point on the tile, along `axis` 0 (x) or 1 (y). */
export function imageCoord({ map }: Tile, point: Vec, axis: number): number {
  const at = 4 * axis;
  return map[at] * point[0] + map[at + 1] * point[1] + map[at + 2] * point[2] + map[at + 3];
}

/** Replaces a point on the tile by its position in the image, from −0.5 to 0.5, with the given `z`. */
export function flatten(point: Vec, tile: Tile, size: Vec, z: number): void {
  const x = imageCoord(tile, point, 0);
  point[1] = imageCoord(tile, point, 1) / size[1];
  point[0] = x / size[0];
  point[2] = z;
}

/** The tile at the centre, onto which the image is tipped by the shortest arc. Null if the triangle has no area. */
export function firstTile(surface: WrapSurface, { triangle, side }: TriangleSide): Tile | null {
  surface.load(corners, triangle);
  faceNormal(normal, corners);
  if (!normalize(normal, normal)) return null;
  const [x, y, z] = normal.map((value) => side * value);
  // The arc from the z axis to the normal takes the y axis here.
  const top = Float64Array.of((-x * y) / (1 + z), 1 - (y * y) / (1 + z), -y);
  if (!normalize(top, top)) return null;
  const right = vec3();
  cross(right, top, Float64Array.of(x, y, z));
  return { triangle, side, map: [...right, 0, ...top, 0], crossed: 0, previous: undefined };
}

/** The tile's unclipped triangle, scaled so that the image runs from −0.5 to 0.5. */
export function tilePolygon(surface: WrapSurface, tile: Tile, size: Vec): number[] {
  surface.load(corners, tile.triangle);
  for (const corner of corners) flatten(corner, tile, size, 0);
  return toPolygon(corners);
}

/** The half-planes of the region that the tile at `other` wins: it is inside the image there, and nearer its centre. */
function regionWonBy(other: Polygon, whole: Polygon, size: Vec): Linear[] {
  const through = (valueAt: (at: number) => number): Linear =>
    linearThrough(whole, valueAt(0), valueAt(STRIDE), valueAt(2 * STRIDE));
  const squared = (polygon: Polygon, at: number): number =>
    (polygon[at] * size[0]) ** 2 + (polygon[at + 1] * size[1]) ** 2;
  const walls = [0, 1].flatMap((axis) => [-1, 1].map((sign) => through((at) => 0.5 - sign * other[at + axis])));
  return [through((at) => squared(whole, at) - squared(other, at)), ...walls];
}

/** The visible parts of a tile at `whole`, given the last tile of its triangle. The image stops where it overlaps itself. */
export function visibleParts(
  surface: WrapSurface,
  tile: Tile,
  whole: Polygon,
  last: Tile | undefined,
  size: Vec,
): Polygon[] {
  const clipped = clipPolygon(whole);
  let polygons = clipped ? [clipped] : [];
  for (let other = last; other; other = other.previous) {
    if (other === tile || other.side !== tile.side) continue;
    const taken = regionWonBy(tilePolygon(surface, other, size), whole, size);
    polygons = polygons.flatMap((polygon) => cutAway(polygon, taken) ?? [polygon]);
  }
  return polygons;
}
