/** Unrolling sees only the triangles connected to the decal's centre. These checks find when its result is unusable. */
import { createBox, emptyBox } from '../../../../math/box.js';
import { dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import { boundTriangle } from '../../../../mesh/bvh/lazy-bvh.js';
import { createCorners, faceNormal } from '../../../../mesh/triangle.js';
import { clipPolygon, cutAway, sidesOf, toPolygon } from '../../clip.js';
import type { WrapSurface } from '../surface.js';
import { flatten, type Tile, tilePolygon } from './tile.js';
import type { Unrolling } from './unroll.js';

/** A triangle can hide a tile only if the cosine between their normals is at least this. */
const MIN_COSINE = 0.4;
/** A back face hides a tile only within this fraction of the search height. Further away it belongs to another body. */
const BACK_FACE_RANGE = 0.2;
/** Rows count as level if they climb by less than this fraction of the image's height over its width. */
const LEVEL_ENOUGH = 0.005;

const corners = createCorners();
const anchor = vec3();
const normal = vec3();
const otherNormal = vec3();
const gap = vec3();

/** Whether a triangle lies over the part of a tile that is in the image, and between `low` and `high` above it. */
function covers(surface: WrapSurface, triangle: number, tile: Tile, size: Vec, low: number, high: number): boolean {
  surface.load(corners, triangle);
  faceNormal(otherNormal, corners);
  if (!normalize(otherNormal, otherNormal)) return false;
  const cos = dot(otherNormal, normal);
  if (Math.abs(cos) < MIN_COSINE || !surface.takesPrint(triangle, Math.sign(cos))) return false;
  const top = surface.isFront(triangle, Math.sign(cos)) ? high : BACK_FACE_RANGE * high;
  for (const corner of corners) {
    subtract(gap, corner, anchor);
    flatten(corner, tile, size, (dot(gap, normal) - low) / (top - low) - 0.5);
  }
  const polygon = clipPolygon(toPolygon(corners));
  return polygon !== null && cutAway(polygon, sidesOf(tilePolygon(surface, tile, size))) !== null;
}

/** Whether a triangle that was not unrolled hides part of the image, from between `low` and `high` above it. */
export function isCovered(
  surface: WrapSurface,
  { tiles, laid }: Unrolling,
  size: Vec,
  low: number,
  high: number,
): boolean {
  const others: number[] = [];
  for (let triangle = 0; triangle < surface.count; triangle++) if (!laid.has(triangle)) others.push(triangle);
  if (others.length === 0) return false;
  const bvh = surface.bvhOf(Uint32Array.from(others));
  let [tile] = tiles;
  const query = {
    box: emptyBox(createBox()),
    reach: 0,
    visit(triangle: number): void {
      if (covers(surface, triangle, tile, size, low, high)) this.reach = -1;
    },
  };
  for (tile of tiles) {
    surface.load(corners, tile.triangle);
    anchor.set(corners[0]);
    faceNormal(normal, corners);
    normalize(normal, normal);
    boundTriangle(query.box, 0, surface.points, 9 * tile.triangle);
    for (let i = 0; i < 3; i++) {
      normal[i] *= tile.side;
      query.box[i] += Math.min(low * normal[i], high * normal[i]);
      query.box[3 + i] += Math.max(low * normal[i], high * normal[i]);
    }
    bvh.search(query);
    if (query.reach < 0) return true;
  }
  return false;
}

/** Whether the lines of the image that are level at the centre stay so. `up` is in the projector's frame. */
export function isLevel({ tiles }: Unrolling, up: Vec, size: Vec): boolean {
  const slope = Math.hypot(up[0], up[1]);
  const maxClimb = (LEVEL_ENOUGH * Math.min(size[0], size[1])) / Math.max(size[0], size[1]);
  const climb = (map: Tile['map'], at: number): number => map[at] * up[0] + map[at + 1] * up[1] + map[at + 2] * up[2];
  return tiles.every(({ map }) => Math.abs(up[1] * climb(map, 0) - up[0] * climb(map, 4)) <= maxClimb * slope);
}
