import type { Corners } from '../../mesh/triangle.js';

/** A corner of a polygon: its place in the box, then its three barycentric shares. */
export const STRIDE = 6;

/** A convex part of a triangle, as `STRIDE` numbers per corner, in the triangle's winding. */
export type Polygon = readonly number[];

/** The part of a triangle where a linear function is 0 or more, as that function's values at the corners. */
export type HalfPlane = readonly number[];

/** Keeps the part of `polygon` where a linear function is 0 or more. `heights` are its values at the corners. */
function keepAbove(polygon: Polygon, heights: number[]): Polygon {
  const kept: number[] = [];
  for (let a = 0; a < heights.length; a++) {
    const b = (a + 1) % heights.length;
    if (heights[a] >= 0) for (let i = 0; i < STRIDE; i++) kept.push(polygon[STRIDE * a + i]);
    if (!(heights[a] * heights[b] < 0)) continue;
    // Always from the inside out, so that both triangles at an edge get the same point, to the last bit.
    const from = heights[a] > 0 ? a : b;
    const to = a + b - from;
    const share = heights[from] / (heights[from] - heights[to]);
    for (let i = 0; i < STRIDE; i++) {
      kept.push(polygon[STRIDE * from + i] + share * (polygon[STRIDE * to + i] - polygon[STRIDE * from + i]));
    }
  }
  return kept;
}

/** Keeps the part of `polygon` where `sign` times coordinate `axis` is 0.5 at most. */
function clipToWall(polygon: Polygon, axis: number, sign: number): Polygon {
  let whole = true;
  for (let at = axis; at < polygon.length; at += STRIDE) whole &&= sign * polygon[at] <= 0.5;
  if (whole) return polygon;
  const heights: number[] = [];
  for (let at = axis; at < polygon.length; at += STRIDE) heights.push(0.5 - sign * polygon[at]);
  return keepAbove(polygon, heights);
}

/** Clips a triangle to the box from −0.5 to 0.5 (Sutherland and Hodgman). Returns null if no area is left. */
export function clipToBox(triangle: Corners): Polygon | null {
  const a = triangle[0];
  const b = triangle[1];
  const c = triangle[2];
  let polygon: Polygon = [a[0], a[1], a[2], 1, 0, 0, b[0], b[1], b[2], 0, 1, 0, c[0], c[1], c[2], 0, 0, 1];
  for (let axis = 0; axis < 3; axis++) polygon = clipToWall(clipToWall(polygon, axis, 1), axis, -1);
  return polygon.length >= 3 * STRIDE ? polygon : null;
}

/** The share of the image that a polygon covers. */
export function areaOf(polygon: Polygon): number {
  let twice = 0;
  for (let a = 0; a < polygon.length; a += STRIDE) {
    const b = (a + STRIDE) % polygon.length;
    twice += polygon[a] * polygon[b + 1] - polygon[a + 1] * polygon[b];
  }
  return Math.abs(twice) / 2;
}

function clipToHalf(polygon: Polygon, half: HalfPlane, sign: number): Polygon {
  const heights: number[] = [];
  for (let at = 3; at < polygon.length; at += STRIDE) {
    heights.push(sign * (half[0] * polygon[at] + half[1] * polygon[at + 1] + half[2] * polygon[at + 2]));
  }
  return keepAbove(polygon, heights);
}

/** A share of the image this small is what rounding leaves where two polygons only touch. */
const CRUMB = 1e-11;

/** What is left of `polygon` outside the convex region that lies in all of `halves`. */
export function cutAway(polygon: Polygon, halves: readonly HalfPlane[]): Polygon[] {
  const left: Polygon[] = [];
  let inside = polygon;
  for (const half of halves) {
    const outside = clipToHalf(inside, half, -1);
    inside = clipToHalf(inside, half, 1);
    if (areaOf(inside) <= CRUMB) return [polygon];
    if (areaOf(outside) > CRUMB && half.some((value) => value < 0)) left.push(outside);
  }
  return left;
}
