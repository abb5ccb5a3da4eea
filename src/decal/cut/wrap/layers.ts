/** Sees that each point of the image is printed once, on the outermost triangle that shows it. */
import type { Vec } from '../../../math/vector.js';
import { areaOf, cutAway, type Linear, type Polygon, STRIDE, sidesOf } from '../clip.js';
import { DepthMap } from './depth-map.js';
import type { Facing } from './surface.js';

/** A triangle, or a part of one, that the image has been laid on. What it shows of that is its print. */
export interface MappedTriangle extends Facing {
  /** Its three corners in the image's box, where z is outwards. */
  readonly whole: Polygon;
  /** What shows of it. */
  polygons: Polygon[];
}

/** How far one print is over another, at each place of the image. Between −1 and 1 they are one layer. */
export type HeightOver = (upper: MappedTriangle, lower: MappedTriangle) => Linear;

/** Prints that overlap by less than this share of the image only touch. */
const TOUCHING = 1e-9;
/** A print is buried under what is higher by this share of the box's depth. */
const WELL_ABOVE = 0.01;
/** The depth map has this many pixels, and one more for each print. */
const PIXELS = 4000;
/** Up to this many prints are separated exactly. */
const FEW_PRINTS = 400;
/** To cut more than this many covers out of one print would only shatter what nobody sees. */
const MOST_COVERS = 24;

export function areaShown(prints: readonly MappedTriangle[]): number {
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
  return !isBeyond(a.whole, b.whole, b.side) && !isBeyond(b.whole, a.whole, a.side);
}

function isBelowZero(polygon: Polygon, height: Linear): boolean {
  for (let at = 0; at < polygon.length; at += STRIDE) {
    if (!(height[0] * polygon[at] + height[1] * polygon[at + 1] + height[2] < 0)) return false;
  }
  return true;
}

/** Takes from a print what lies under `cover`, where `height` is 0 or more. */
function shade(print: MappedTriangle, cover: MappedTriangle, height: Linear): void {
  if (isBelowZero(print.whole, height)) return;
  const hidden = [height, ...sidesOf(cover.whole)];
  const left: Polygon[] = [];
  for (const polygon of print.polygons) {
    const rest = isBeyond(polygon, cover.whole, cover.side) ? null : cutAway(polygon, hidden);
    if (rest) left.push(...rest);
    else left.push(polygon);
  }
  print.polygons = left;
}

/** Where two prints overlap, takes the image from the lower. In one layer it is taken from the later. */
function separate(earlier: MappedTriangle, later: MappedTriangle, heightOver: HeightOver): void {
  const height = heightOver(earlier, later);
  shade(later, earlier, [height[0], height[1], height[2] + 1]);
  shade(earlier, later, [-height[0], -height[1], -height[2] - 1]);
}

/** Whether all that shows in the pixels around a print is above it. */
function isBuried(
  print: MappedTriangle,
  prints: readonly MappedTriangle[],
  map: DepthMap,
  heightOver: HeightOver,
): boolean {
  const { spans, heights, owners } = map;
  const { whole } = print;
  const least = Math.max(whole[2], whole[STRIDE + 2], whole[2 * STRIDE + 2]) + WELL_ABOVE;
  let lowest = -1;
  for (let span = 0, count = map.findSpans(whole, 1); span < count; span += 2) {
    for (let pixel = spans[span]; pixel <= spans[span + 1]; pixel++) {
      if (owners[pixel] < 0) continue;
      if (heights[pixel] < least) return false;
      if (lowest < 0 || heights[pixel] < heights[lowest]) lowest = pixel;
    }
  }
  // The map's heights are rough within a large print.
  return lowest >= 0 && isBelowZero(whole, heightOver(print, prints[owners[lowest]]));
}

/** The prints that overlap number `index` and show in the pixels around it, or none if they are too many. */
function findCovers(index: number, prints: readonly MappedTriangle[], map: DepthMap, lastMet: Int32Array): number[] {
  const { spans, owners } = map;
  const { whole } = prints[index];
  const covers: number[] = [];
  lastMet[index] = index;
  for (let span = 0, count = map.findSpans(whole, 1); span < count; span += 2) {
    for (let pixel = spans[span]; pixel <= spans[span + 1]; pixel++) {
      const owner = owners[pixel];
      if (owner < 0 || lastMet[owner] === index) continue;
      lastMet[owner] = index;
      if (overlap(prints[index], prints[owner]) && covers.push(owner) > MOST_COVERS) return [];
    }
  }
  return covers;
}

/** Tests every two prints that overlap along x. */
function separateAll(prints: readonly MappedTriangle[], heightOver: HeightOver): void {
  const xs = prints.map(({ whole }, index) => ({
    index,
    left: Math.min(whole[0], whole[STRIDE], whole[2 * STRIDE]),
    right: Math.max(whole[0], whole[STRIDE], whole[2 * STRIDE]),
  }));
  xs.sort((a, b) => a.left - b.left);
  for (let i = 0; i < xs.length; i++) {
    for (let j = i + 1; j < xs.length && xs[j].left < xs[i].right; j++) {
      const earlier = prints[Math.min(xs[i].index, xs[j].index)];
      const later = prints[Math.max(xs[i].index, xs[j].index)];
      if (overlap(earlier, later)) separate(earlier, later, heightOver);
    }
  }
}

/** Goes by a depth map. What is hidden may keep some print, and what shows loses no more than a pixel's width. */
function separateByMap(prints: readonly MappedTriangle[], size: Vec, heightOver: HeightOver): void {
  const map = new DepthMap(size, PIXELS + prints.length);
  const pixels = prints.map(({ whole }, i) => map.draw(whole, i));
  // Cutting is slow, so the more prints there are, the more pixels each may hide.
  const mayHide = 3 * (prints.length / FEW_PRINTS) ** 2;
  const lastMet = new Int32Array(prints.length).fill(-1);
  const won = new Uint32Array(prints.length);
  for (let pixel = 0; pixel < map.owners.length; pixel++) if (map.owners[pixel] >= 0) won[map.owners[pixel]]++;
  for (let i = 0; i < prints.length; i++) {
    const print = prints[i];
    if (won[i] === 0 && isBuried(print, prints, map, heightOver)) print.polygons = [];
    else if (pixels[i] - won[i] > mayHide) {
      for (const cover of findCovers(i, prints, map, lastMet)) {
        separate(prints[Math.min(i, cover)], prints[Math.max(i, cover)], heightOver);
      }
    }
  }
}

export function keepOutermost(prints: readonly MappedTriangle[], size: Vec, heightOver: HeightOver): void {
  // Only by a freak would holes and overlaps cancel so exactly.
  if (Math.abs(areaShown(prints) - 1) < TOUCHING) return;
  if (prints.length <= FEW_PRINTS) separateAll(prints, heightOver);
  else separateByMap(prints, size, heightOver);
}
