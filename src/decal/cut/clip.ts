import type { Corners } from '../../mesh/triangle.js';

/** The numbers per polygon corner: x, y and z in the projector's box, then three barycentric coordinates. */
export const STRIDE = 6;

/** A convex part of a triangle, as `STRIDE` numbers per corner, in the triangle's winding. */
export type Polygon = readonly number[];

/** The function a x + b y + c over the image. Used as a halfPlane-plane, it is the region where its value is 0 or more. */
export type Linear = readonly [a: number, b: number, c: number];

/** Keeps the part of `polygon` where a linear function is 0 or more. `heights` are its values at the corners. */
function keepAbove(polygon: Polygon, heights: number[]): Polygon {
  const kept: number[] = [];
  for (let a = 0; a < heights.length; a++) {
    const b = (a + 1) % heights.length;
    if (heights[a] >= 0) for (let i = 0; i < STRIDE; i++) kept.push(polygon[STRIDE * a + i]);
    if (!(heights[a] * heights[b] < 0)) continue;
    // Interpolating from the inside corner gives both triangles at an edge exactly the same point.
    const from = heights[a] > 0 ? a : b;
    const to = a + b - from;
    const fraction = heights[from] / (heights[from] - heights[to]);
    for (let i = 0; i < STRIDE; i++) {
      kept.push(polygon[STRIDE * from + i] + fraction * (polygon[STRIDE * to + i] - polygon[STRIDE * from + i]));
    }
  }
  return kept;
}

/** Keeps the part of `polygon` where `sign` times coordinate `axis` is 0.5 at most. */
function clipToWall(polygon: Polygon, axis: number, sign: number): Polygon {
  let isInside = true;
  for (let at = axis; at < polygon.length; at += STRIDE) isInside &&= sign * polygon[at] <= 0.5;
  if (isInside) return polygon;
  const heights: number[] = [];
  for (let at = axis; at < polygon.length; at += STRIDE) heights.push(0.5 - sign * polygon[at]);
  return keepAbove(polygon, heights);
}

/** Clips a polygon to the box from −0.5 to 0.5 (Sutherland and Hodgman). Returns null if no area is left. */
export function clipPolygon(whole: Polygon): Polygon | null {
  let polygon = whole;
  for (let axis = 0; axis < 3; axis++) polygon = clipToWall(clipToWall(polygon, axis, 1), axis, -1);
  return polygon.length >= 3 * STRIDE ? polygon : null;
}

/** Converts a whole triangle to a polygon. */
export function toPolygon(triangle: Corners): number[] {
  const a = triangle[0];
  const b = triangle[1];
  const c = triangle[2];
  return [a[0], a[1], a[2], 1, 0, 0, b[0], b[1], b[2], 0, 1, 0, c[0], c[1], c[2], 0, 0, 1];
}

/** The fraction of the image that a polygon covers. */
export function areaOf(polygon: Polygon): number {
  let twice = 0;
  for (let a = 0; a < polygon.length; a += STRIDE) {
    const b = (a + STRIDE) % polygon.length;
    twice += polygon[a] * polygon[b + 1] - polygon[a + 1] * polygon[b];
  }
  return Math.abs(twice) / 2;
}

/** The linear function that takes the three given values at the corners of a triangle. */
export function linearThrough(triangle: Polygon, first: number, second: number, third: number): Linear {
  const x1 = triangle[STRIDE] - triangle[0];
  const y1 = triangle[STRIDE + 1] - triangle[1];
  const x2 = triangle[2 * STRIDE] - triangle[0];
  const y2 = triangle[2 * STRIDE + 1] - triangle[1];
  const area = x1 * y2 - y1 * x2;
  const a = ((second - first) * y2 - (third - first) * y1) / area;
  const b = ((third - first) * x1 - (second - first) * x2) / area;
  return [a, b, first - a * triangle[0] - b * triangle[1]];
}

/** The three halfPlane-planes whose intersection is the triangle. */
export function sidesOf(triangle: Polygon): Linear[] {
  return [linearThrough(triangle, 1, 0, 0), linearThrough(triangle, 0, 1, 0), linearThrough(triangle, 0, 0, 1)];
}

function valuesAt(polygon: Polygon, halfPlane: Linear): number[] {
  const values: number[] = [];
  for (let at = 0; at < polygon.length; at += STRIDE) {
    values.push(halfPlane[0] * polygon[at] + halfPlane[1] * polygon[at + 1] + halfPlane[2]);
  }
  return values;
}

/** An area below this fraction of the image is rounding error between polygons that only touch. */
const MIN_AREA = 1e-11;

/** Subtracts the intersection of `halfPlanes` from `polygon`. Returns the convex remains, or null if they do not overlap. */
export function cutAway(polygon: Polygon, halfPlanes: readonly Linear[]): Polygon[] | null {
  const left: Polygon[] = [];
  let inside = polygon;
  for (const halfPlane of halfPlanes) {
    const heights = valuesAt(inside, halfPlane);
    if (heights.every((height) => height >= 0)) continue;
    const depths = heights.map((height) => -height);
    const outside = keepAbove(inside, depths);
    inside = keepAbove(inside, heights);
    if (areaOf(inside) <= MIN_AREA) return null;
    if (areaOf(outside) > MIN_AREA) left.push(outside);
  }
  return left;
}
