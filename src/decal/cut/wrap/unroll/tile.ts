/** A triangle that has been turned rigidly into the plane of the image. That plane is in world units, with its middle at 0. */
import { cross, normalize, type Vec, vec3 } from '../../../../math/vector.js';
import { createCorners, faceNormal } from '../../../../mesh/triangle.js';
import { clipPolygon, cutAway, type Linear, linearThrough, type Polygon, STRIDE, toPolygon } from '../../clip.js';
import type { Facing, Surface } from '../surface.js';

export interface Tile extends Facing {
  /** For x and then y of the image: its unit direction on the triangle, and its value at the centre of the decal. */
  readonly map: readonly number[];
  /** Bit k is set once the edge from corner k to the next has been crossed. */
  crossed: number;
  /** Another tile on the same triangle, where the image has come round to it again. */
  readonly rival: Tile | undefined;
}

const corners = createCorners();
const normal = vec3();
const right = vec3();

/** Where a point of the tile is in the image, along `axis` 0 or 1. */
export function placeOf({ map }: Tile, point: Vec, axis: number): number {
  const at = 4 * axis;
  return map[at] * point[0] + map[at + 1] * point[1] + map[at + 2] * point[2] + map[at + 3];
}

/** The tile at the centre, onto which the image is tipped by the shortest arc. Null if the triangle has no area. */
export function firstTile(surface: Surface, { triangle, side }: Facing): Tile | null {
  surface.load(corners, triangle);
  faceNormal(normal, corners);
  if (!normalize(normal, normal)) return null;
  const [x, y, z] = normal.map((value) => side * value);
  // The arc from the z axis to the normal takes the y axis here.
  const top = Float64Array.of((-x * y) / (1 + z), 1 - (y * y) / (1 + z), -y);
  if (!normalize(top, top)) return null;
  cross(right, top, Float64Array.of(x, y, z));
  return { triangle, side, map: [...right, 0, ...top, 0], crossed: 0, rival: undefined };
}

/** The tile's triangle in the image's box. */
export function wholeOf(surface: Surface, tile: Tile, size: Vec): number[] {
  surface.load(corners, tile.triangle);
  for (const corner of corners) {
    const x = placeOf(tile, corner, 0);
    corner[1] = placeOf(tile, corner, 1) / size[1];
    corner[0] = x / size[0];
    corner[2] = 0;
  }
  return toPolygon(corners);
}

/** Where on a triangle the place that it has in `rival` is within the image, and nearer its middle than that in `whole`. */
function takenBy(rival: Polygon, whole: Polygon, size: Vec): Linear[] {
  const through = (valueAt: (at: number) => number): Linear =>
    linearThrough(whole, valueAt(0), valueAt(STRIDE), valueAt(2 * STRIDE));
  const squared = (polygon: Polygon, at: number): number =>
    (polygon[at] * size[0]) ** 2 + (polygon[at + 1] * size[1]) ** 2;
  const walls = [0, 1].flatMap((axis) => [-1, 1].map((sign) => through((at) => 0.5 - sign * rival[at + axis])));
  return [through((at) => squared(whole, at) - squared(rival, at)), ...walls];
}

/** What shows of a tile that lies at `whole`, among `last` and its rivals. Where the image meets itself, it stops. */
export function shownOf(surface: Surface, tile: Tile, whole: Polygon, last: Tile | undefined, size: Vec): Polygon[] {
  const clipped = clipPolygon(whole);
  let polygons = clipped ? [clipped] : [];
  for (let rival = last; rival; rival = rival.rival) {
    if (rival === tile || rival.side !== tile.side) continue;
    const taken = takenBy(wholeOf(surface, rival, size), whole, size);
    polygons = polygons.flatMap((polygon) => cutAway(polygon, taken) ?? [polygon]);
  }
  return polygons;
}
