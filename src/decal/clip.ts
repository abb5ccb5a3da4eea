import type { Corners } from '../mesh/triangle.js';

/** A corner of a polygon: its place in the box, then its three barycentric shares. */
export const STRIDE = 6;

/** A convex part of a triangle, as `STRIDE` numbers per corner, in the triangle's winding. */
export type Polygon = readonly number[];

/** Keeps the part of `polygon` where `sign` times coordinate `axis` is 0.5 at most. */
function clipToPlane(polygon: Polygon, axis: number, sign: number): Polygon {
  let whole = true;
  for (let at = axis; at < polygon.length; at += STRIDE) whole &&= sign * polygon[at] <= 0.5;
  if (whole) return polygon;
  const kept: number[] = [];
  for (let a = 0; a < polygon.length; a += STRIDE) {
    const b = (a + STRIDE) % polygon.length;
    const insideA = 0.5 - sign * polygon[a + axis];
    const insideB = 0.5 - sign * polygon[b + axis];
    if (insideA >= 0) for (let i = 0; i < STRIDE; i++) kept.push(polygon[a + i]);
    if (!(insideA * insideB < 0)) continue;
    // Always from the inside out, so that both triangles at an edge get the same point, to the last bit.
    const from = insideA > 0 ? a : b;
    const to = insideA > 0 ? b : a;
    const share = Math.max(insideA, insideB) / Math.abs(insideA - insideB);
    for (let i = 0; i < STRIDE; i++) {
      kept.push(i === axis ? sign / 2 : polygon[from + i] + share * (polygon[to + i] - polygon[from + i]));
    }
  }
  return kept;
}

/** Clips a triangle to the box from −0.5 to 0.5 (Sutherland and Hodgman). Returns null if no area is left. */
export function clipToBox(triangle: Corners): Polygon | null {
  const a = triangle[0];
  const b = triangle[1];
  const c = triangle[2];
  let polygon: Polygon = [a[0], a[1], a[2], 1, 0, 0, b[0], b[1], b[2], 0, 1, 0, c[0], c[1], c[2], 0, 0, 1];
  for (let axis = 0; axis < 3; axis++) polygon = clipToPlane(clipToPlane(polygon, axis, 1), axis, -1);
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
