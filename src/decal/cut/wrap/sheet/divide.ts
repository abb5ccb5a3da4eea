/**
 * Subdivides large triangles, so that the image can bend within them. How an edge is divided depends on that edge
 * alone, so the triangles on either side of it still join without cracks.
 */
import type { Box } from '../../../../math/box.js';
import { isOutside } from '../../../../mesh/bvh/lazy-bvh.js';

/** The x, y and z of a point in a triangle, followed by its three barycentric coordinates. */
export type FacetCorner = readonly number[];

/** Says how finely to subdivide, and receives each resulting triangle in `visit`. */
export interface Divider {
  /** Edges are divided at multiples of this length, on the axis along which they are longest. */
  readonly step: number;
  /** Triangles outside this box are skipped. */
  readonly bounds: Box;
  visit(a: FacetCorner, b: FacetCorner, c: FacetCorner): void;
}

/** The longest edge that is left whole, and the longest sliver that is cut as one strip, both in steps. */
const MAX_EDGE = 2.1;
const MAX_SLIVER = 32;

function overlaps(a: FacetCorner, b: FacetCorner, c: FacetCorner, bounds: Box): boolean {
  for (let i = 0; i < 3; i++) if (isOutside(a[i], b[i], c[i], bounds[i], bounds[3 + i])) return false;
  return true;
}

/** The length of an edge on the axis along which it is longest. */
export function extent(a: FacetCorner, b: FacetCorner): number {
  return Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]), Math.abs(a[2] - b[2]));
}

function squaredDistance(a: FacetCorner, b: FacetCorner): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
}

/**
 * Returns the point at which to divide a long edge. It lies on a whole number of steps, so that a sliver's long edges
 * are divided side by side. Otherwise there would be degenerate triangles, which the slightest bend flips over.
 */
function divideEdge(a: FacetCorner, b: FacetCorner, step: number): FacetCorner {
  const run = extent(a, b);
  const axis = Math.abs(a[0] - b[0]) === run ? 0 : Math.abs(a[1] - b[1]) === run ? 1 : 2;
  const low = a[axis] < b[axis] ? a : b;
  const high = low === a ? b : a;
  let stride = step;
  while (2 * MAX_EDGE * stride < run) stride *= 2;
  const fraction = (stride * Math.round((low[axis] + run / 2) / stride) - low[axis]) / run;
  const at = (i: number): number => low[i] + fraction * (high[i] - low[i]);
  return [at(0), at(1), at(2), at(3), at(4), at(5)];
}

/** Appends the points that divide the edge from `a` to `b`, and then `b`, to a chain that ends at `a`. */
function extendChain(chain: FacetCorner[], a: FacetCorner, b: FacetCorner, step: number): FacetCorner[] {
  if (extent(a, b) > MAX_EDGE * step) {
    const middle = divideEdge(a, b, step);
    return extendChain(extendChain(chain, a, middle, step), middle, b, step);
  }
  chain.push(b);
  return chain;
}

/** Cuts a sliver, whose longest edge is from `a` to `b`, into a triangle strip. Halving gives far more triangles. */
function cutStrip(a: FacetCorner, b: FacetCorner, c: FacetCorner, divider: Divider): void {
  const base = extendChain([a], a, b, divider.step);
  const roof = extendChain(extendChain([a], a, c, divider.step), c, b, divider.step);
  const offer = (p: FacetCorner, q: FacetCorner, r: FacetCorner): void => {
    if (overlaps(p, q, r, divider.bounds)) divider.visit(p, q, r);
  };
  offer(a, base[1], roof[1]);
  for (let i = 1, j = 1; i < base.length - 2 || j < roof.length - 2; ) {
    const alongBase =
      j === roof.length - 2 ||
      (i < base.length - 2 && squaredDistance(base[i + 1], roof[j]) < squaredDistance(base[i], roof[j + 1]));
    if (alongBase) offer(base[i], base[++i], roof[j]);
    else offer(base[i], roof[j + 1], roof[j++]);
  }
  offer(base[base.length - 2], b, roof[roof.length - 2]);
}

/** Whether `c` is within `width` of the line through `a` and `b`. */
function isSliver(a: FacetCorner, b: FacetCorner, c: FacetCorner, width: number): boolean {
  const base = squaredDistance(a, b);
  const side = squaredDistance(a, c);
  return side - (base + side - squaredDistance(b, c)) ** 2 / (4 * base) < width * width;
}

export function divide(a: FacetCorner, b: FacetCorner, c: FacetCorner, divider: Divider): void {
  const { step, bounds } = divider;
  if (!overlaps(a, b, c, bounds)) return;
  const first = extent(a, b);
  const second = extent(b, c);
  const longest = Math.max(first, second, extent(c, a));
  if (longest <= MAX_EDGE * step) divider.visit(a, b, c);
  // On an axis-aligned wall two edges tie. If rounding chose one, a restored decal could be divided differently.
  else if (first < 0.9999 * longest || first <= MAX_EDGE * step) divide(b, c, a, divider);
  else if (longest < MAX_SLIVER * step && isSliver(a, b, c, step / 2)) cutStrip(a, b, c, divider);
  else {
    const middle = divideEdge(a, b, step);
    divide(a, middle, c, divider);
    divide(middle, b, c, divider);
  }
}
