/** An unrolling knows only the triangles that are joined to the centre. These tests tell when that is not enough. */
import { createBox, emptyBox } from '../../../../math/box.js';
import { dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import { boundTriangle } from '../../../../mesh/bvh/lazy-bvh.js';
import { createCorners, faceNormal } from '../../../../mesh/triangle.js';
import { clipToBox, cutAway, sidesOf } from '../../clip.js';
import type { Surface } from '../surface.js';
import { placeOf, type Tile, wholeOf } from './tile.js';
import type { Unrolling } from './unroll.js';

/** A cover faces the same way as what is under it, to within this cosine. */
const FACES_ALIKE = 0.4;
/** A two-sided triangle that shows its back is a cover within this share of the reach. Further off it is another body. */
const CLOSE = 0.2;
/** Rows count as level if they climb by less than this share of the image's height over its width. */
const LEVEL_ENOUGH = 0.005;

const corners = createCorners();
const anchor = vec3();
const normal = vec3();
const otherNormal = vec3();
const gap = vec3();

/** Whether a triangle lies over the part of a tile that is in the image, and between `low` and `high` above it. */
function covers(surface: Surface, triangle: number, tile: Tile, size: Vec, low: number, high: number): boolean {
  surface.load(corners, triangle);
  faceNormal(otherNormal, corners);
  if (!normalize(otherNormal, otherNormal)) return false;
  const cos = dot(otherNormal, normal);
  if (Math.abs(cos) < FACES_ALIKE || !surface.takesPrint(triangle, Math.sign(cos))) return false;
  const top = surface.isFront(triangle, Math.sign(cos)) ? high : CLOSE * high;
  for (const corner of corners) {
    subtract(gap, corner, anchor);
    const x = placeOf(tile, corner, 0);
    corner[1] = placeOf(tile, corner, 1) / size[1];
    corner[0] = x / size[0];
    corner[2] = (dot(gap, normal) - low) / (top - low) - 0.5;
  }
  const polygon = clipToBox(corners);
  return polygon !== null && cutAway(polygon, sidesOf(wholeOf(surface, tile, size))) !== null;
}

/** Whether a panel or a patch hides some of the unrolled image, from between `low` and `high` above it. */
export function isCovered(surface: Surface, { tiles, laid }: Unrolling, size: Vec, low: number, high: number): boolean {
  const others: number[] = [];
  for (let triangle = 0; triangle < surface.count; triangle++) if (!laid.has(triangle)) others.push(triangle);
  if (others.length === 0) return false;
  const tree = surface.treeOf(Uint32Array.from(others));
  let [tile] = tiles;
  const probe = {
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
    boundTriangle(probe.box, 0, surface.points, 9 * tile.triangle);
    for (let i = 0; i < 3; i++) {
      normal[i] *= tile.side;
      probe.box[i] += Math.min(low * normal[i], high * normal[i]);
      probe.box[3 + i] += Math.max(low * normal[i], high * normal[i]);
    }
    tree.search(probe);
    if (probe.reach < 0) return true;
  }
  return false;
}

/** Whether the lines of the image that are level at the centre stay so. `up` is in the projector's frame. */
export function isLevel({ tiles }: Unrolling, up: Vec, size: Vec): boolean {
  const slope = Math.hypot(up[0], up[1]);
  const most = (LEVEL_ENOUGH * Math.min(size[0], size[1])) / Math.max(size[0], size[1]);
  const climb = (map: readonly number[], at: number): number =>
    map[at] * up[0] + map[at + 1] * up[1] + map[at + 2] * up[2];
  return tiles.every(({ map }) => Math.abs(up[1] * climb(map, 0) - up[0] * climb(map, 4)) <= most * slope);
}
