/** Removes hidden surfaces, so that each point of the image is printed once, on the outermost triangle. */
import type { Vec } from '../../../math/vector.js';
import { areaOf, cutAway, type Linear, type Polygon, STRIDE, sidesOf } from '../clip.js';
import { DepthMap } from './depth-map.js';
import type { TriangleSide } from './surface.js';

/** A triangle, or part of one, mapped into the image. The piece of the image on it is called a print. */
export interface MappedTriangle extends TriangleSide {
  /** Its three corners in the image's box, where z is outwards. */
  readonly unclipped: Polygon;
  /** Its visible parts, after clipping and occlusion. */
  polygons: Polygon[];
}

type Prints = readonly MappedTriangle[];

/** The height of one print above another, as a function over the image. Between −1 and 1 they count as coplanar. */
export type HeightOver = (upper: MappedTriangle, lower: MappedTriangle) => Linear;

/** Prints that overlap by less than this fraction of the image only touch. */
const TOUCHING = 1e-9;
/** A print is fully hidden only by prints that are higher by this fraction of the box's depth. */
const WELL_ABOVE = 0.01;
/** The depth map has this many pixels, and one more for each print. */
const PIXELS = 4000;
/** Up to this many prints are separated exactly. */
const FEW_PRINTS = 400;
/** A print with more occluders than this is left whole, as cutting would only make many hidden fragments. */
const MAX_OCCLUDERS = 24;

export function areaShown(prints: Prints): number {
  let area = 0;
  for (const { polygons } of prints) for (const polygon of polygons) area += areaOf(polygon);
  return area;
}

/** Whether `polygon` lies wholly beyond an edge of the triangle, whose corners run counter-clockwise if `side` is 1. */
function isBeyond(polygon: Polygon, triangle: Polygon, side: number): boolean {
  for (let a = 2 * STRIDE, b = 0; b < 3 * STRIDE; a = b, b += STRIDE) {
    const x = side * (triangle[b] - triangle[a]);
    const y = side * (triangle[b + 1] - triangle[a + 1]);
    const least = x * triangle[a + 1] - y * triangle[a] + TOUCHING * (Math.abs(x) + Math.abs(y));
    let at = 0;
    while (at < polygon.length && x * polygon[at + 1] - y * polygon[at] <= least) at += STRIDE;
    if (at === polygon.length) return true;
  }
  return false;
}

function overlap(a: MappedTriangle, b: MappedTriangle): boolean {
  return !isBeyond(a.unclipped, b.unclipped, b.side) && !isBeyond(b.unclipped, a.unclipped, a.side);
}

function isBelowZero(polygon: Polygon, height: Linear): boolean {
  for (let at = 0; at < polygon.length; at += STRIDE) {
    if (!(height[0] * polygon[at] + height[1] * polygon[at + 1] + height[2] < 0)) return false;
  }
  return true;
}

/** Removes the part of a print that overlaps `cover` and where `height` is 0 or more. */
function occlude(print: MappedTriangle, cover: MappedTriangle, height: Linear): void {
  if (isBelowZero(print.unclipped, height)) return;
  const hidden = [height, ...sidesOf(cover.unclipped)];
  const left: Polygon[] = [];
  for (const polygon of print.polygons) {
    const rest = isBeyond(polygon, cover.unclipped, cover.side) ? null : cutAway(polygon, hidden);
    left.push(...(rest ?? [polygon]));
  }
  print.polygons = left;
}

/** Where two prints overlap, removes the lower one, or the later one if they are coplanar. */
function separate(prints: Prints, a: number, b: number, heightOver: HeightOver): void {
  const earlier = prints[Math.min(a, b)];
  const later = prints[Math.max(a, b)];
  const height = heightOver(earlier, later);
  occlude(later, earlier, [height[0], height[1], height[2] + 1]);
  occlude(earlier, later, [-height[0], -height[1], -height[2] - 1]);
}

/** Whether everything visible in the pixels around a print is above it. */
function isHidden(print: MappedTriangle, prints: Prints, map: DepthMap, heightOver: HeightOver): boolean {
  const { spans, heights, owners } = map;
  const { unclipped } = print;
  const least = Math.max(unclipped[2], unclipped[STRIDE + 2], unclipped[2 * STRIDE + 2]) + WELL_ABOVE;
  let lowest = -1;
  for (let span = 0, count = map.findSpans(unclipped, 1); span < count; span += 2) {
    for (let pixel = spans[span]; pixel <= spans[span + 1]; pixel++) {
      if (owners[pixel] < 0) continue;
      if (heights[pixel] < least) return false;
      if (lowest < 0 || heights[pixel] < heights[lowest]) lowest = pixel;
    }
  }
  // The depth map is only approximate within a large print, so confirm with the exact heights.
  return lowest >= 0 && isBelowZero(unclipped, heightOver(print, prints[owners[lowest]]));
}

/** The visible prints that overlap `prints[index]`, or none if there are too many. `lastSeen` avoids repeat tests. */
function findOccluders(index: number, prints: Prints, map: DepthMap, lastSeen: Int32Array): number[] {
  const { spans, owners } = map;
  const { unclipped } = prints[index];
  const occluders: number[] = [];
  lastSeen[index] = index;
  for (let span = 0, count = map.findSpans(unclipped, 1); span < count; span += 2) {
    for (let pixel = spans[span]; pixel <= spans[span + 1]; pixel++) {
      const owner = owners[pixel];
      if (owner < 0 || lastSeen[owner] === index) continue;
      lastSeen[owner] = index;
      if (overlap(prints[index], prints[owner]) && occluders.push(owner) > MAX_OCCLUDERS) return [];
    }
  }
  return occluders;
}

/** Separates every overlapping pair exactly, with a sweep along x. */
function separateAll(prints: Prints, heightOver: HeightOver): void {
  const xs = prints.map(({ unclipped }, index) => ({
    index,
    left: Math.min(unclipped[0], unclipped[STRIDE], unclipped[2 * STRIDE]),
    right: Math.max(unclipped[0], unclipped[STRIDE], unclipped[2 * STRIDE]),
  }));
  xs.sort((a, b) => a.left - b.left);
  for (let i = 0; i < xs.length; i++) {
    for (let j = i + 1; j < xs.length && xs[j].left < xs[i].right; j++) {
      if (overlap(prints[xs[i].index], prints[xs[j].index])) separate(prints, xs[i].index, xs[j].index, heightOver);
    }
  }
}

/** Separates prints with a depth map. Some hidden area may remain, and visible area loses at most a pixel's width. */
function separateByMap(prints: Prints, size: Vec, heightOver: HeightOver): void {
  const map = new DepthMap(size, PIXELS + prints.length);
  const pixels = prints.map(({ unclipped }, i) => map.draw(unclipped, i));
  // Cutting is slow, so the more prints there are, the more pixels each may hide.
  const mayHide = 3 * (prints.length / FEW_PRINTS) ** 2;
  const lastSeen = new Int32Array(prints.length).fill(-1);
  const visiblePixels = new Uint32Array(prints.length);
  for (let pixel = 0; pixel < map.owners.length; pixel++)
    if (map.owners[pixel] >= 0) visiblePixels[map.owners[pixel]]++;
  for (let i = 0; i < prints.length; i++) {
    const print = prints[i];
    if (visiblePixels[i] === 0 && isHidden(print, prints, map, heightOver)) print.polygons = [];
    else if (pixels[i] - visiblePixels[i] > mayHide) {
      for (const cover of findOccluders(i, prints, map, lastSeen)) separate(prints, i, cover, heightOver);
    }
  }
}

export function keepOutermost(prints: Prints, size: Vec, heightOver: HeightOver): void {
  // Prints that add up to exactly the whole image do not overlap: holes and overlaps would hardly cancel so well.
  if (Math.abs(areaShown(prints) - 1) < TOUCHING) return;
  if (prints.length <= FEW_PRINTS) separateAll(prints, heightOver);
  else separateByMap(prints, size, heightOver);
}
