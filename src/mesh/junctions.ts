/** Finds T-junctions, where surfaces that were divided differently share an edge but not its vertices. */
import { dot, load, subtract, vec3 } from '../math/vector.js';

/** An edge, as the numbers of its two points. */
export type Edge = readonly [number, number];

/** Points are sorted along this unit vector, across which few edges of a model lie. */
const SKEW = /* @__PURE__ */ Float64Array.of(2 / 7, 3 / 7, 6 / 7);

const start = vec3();
const span = vec3();
const point = vec3();

function firstAtLeast(sorted: readonly { height: number }[], least: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle].height < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each of `edges`, the ends of others that lie within it, in order from its first point. */
export function findJunctions(points: readonly number[], edges: readonly Edge[], tolerance: number): number[][] {
  const heightOf = (id: number): number => {
    load(point, points, id);
    return dot(point, SKEW);
  };
  const ends = [...new Set(edges.flat())].map((id) => ({ id, height: heightOf(id) }));
  ends.sort((a, b) => a.height - b.height);
  return edges.map(([a, b]) => {
    const last = firstAtLeast(ends, Math.max(heightOf(a), heightOf(b)) + tolerance);
    const first = firstAtLeast(ends, Math.min(heightOf(a), heightOf(b)) - tolerance);
    load(start, points, a);
    load(span, points, b);
    subtract(span, span, start);
    const within: { id: number; along: number }[] = [];
    for (let i = first; i < last; i++) {
      const { id } = ends[i];
      load(point, points, id);
      subtract(point, point, start);
      const along = dot(point, span) / dot(span, span);
      for (let axis = 0; axis < 3; axis++) point[axis] -= along * span[axis];
      if (along > 0 && along < 1 && dot(point, point) <= tolerance * tolerance) within.push({ id, along });
    }
    return within.sort((p, q) => p.along - q.along).map(({ id }) => id);
  });
}
