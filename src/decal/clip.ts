import type { Corners } from '../mesh/triangle.js';

/** A corner of a clipped triangle: its place in the box, then its three barycentric shares. */
export const STRIDE = 6;
/** Each of six planes adds one corner at most, and rounding in a sliver a few more. */
const MOST_CORNERS = 16;

/** The corners that `clipToBox` left. */
export const polygon = new Float64Array(MOST_CORNERS * STRIDE);
const halfway = new Float64Array(MOST_CORNERS * STRIDE);

/** Keeps the part of the polygon `from` where `sign` times coordinate `axis` is 0.5 at most. */
function clipToPlane(to: Float64Array, from: Float64Array, count: number, axis: number, sign: number): number {
  let end = 0;
  for (let corner = 0; corner < count; corner++) {
    const a = STRIDE * corner;
    const b = STRIDE * ((corner + 1) % count);
    const insideA = 0.5 - sign * from[a + axis];
    const insideB = 0.5 - sign * from[b + axis];
    if (insideA >= 0) for (let i = 0; i < STRIDE; i++) to[end++] = from[a + i];
    if (insideA * insideB < 0) {
      const share = insideA / (insideA - insideB);
      for (let i = 0; i < STRIDE; i++) to[end++] = from[a + i] + share * (from[b + i] - from[a + i]);
    }
  }
  return end / STRIDE;
}

/** Clips a triangle to the box from −0.5 to 0.5 (Sutherland and Hodgman). Returns the corner count of `polygon`. */
export function clipToBox(triangle: Corners): number {
  for (let corner = 0; corner < 3; corner++) {
    for (let i = 0; i < 3; i++) {
      polygon[STRIDE * corner + i] = triangle[corner][i];
      polygon[STRIDE * corner + 3 + i] = i === corner ? 1 : 0;
    }
  }
  let count = 3;
  for (let axis = 0; axis < 3; axis++) {
    count = clipToPlane(polygon, halfway, clipToPlane(halfway, polygon, count, axis, 1), axis, -1);
  }
  return count;
}
