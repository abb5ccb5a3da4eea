/**
 * Divides large triangles, so that the image can bend within them. How an edge is divided depends on that edge alone,
 * so the triangles on either side still meet.
 */
import type { Box } from '../../../../math/box.js';
import { isOutside } from '../../../../mesh/bvh/lazy-bvh.js';

/** A point of a triangle, followed by its three barycentric shares. */
export type Corner = readonly number[];

/** What the pieces are for. */
export interface Divider {
  /** Edges are divided at multiples of this, along their main axis. */
  readonly step: number;
  /** Pieces outside it are not wanted. */
  readonly bounds: Box;
  visit(a: Corner, b: Corner, c: Corner): void;
}

/** In steps: the longest edge that is left whole, and the longest sliver that is divided in one go. */
const LONGEST = 2.1;
const LONGEST_SLIVER = 32;

function meets(a: Corner, b: Corner, c: Corner, bounds: Box): boolean {
  for (let i = 0; i < 3; i++) if (isOutside(a[i], b[i], c[i], bounds[i], bounds[3 + i])) return false;
  return true;
}

/** The length of an edge along its main axis. */
export function extent(a: Corner, b: Corner): number {
  return Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]), Math.abs(a[2] - b[2]));
}

function squaredDistance(a: Corner, b: Corner): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
}

/**
 * The corner that divides a long edge. It lies on a whole number of steps, so that the long edges of a sliver are
 * divided side by side. Otherwise there would be flat triangles, which the least bend turns over.
 */
function divideEdge(a: Corner, b: Corner, step: number): Corner {
  const run = extent(a, b);
  const axis = Math.abs(a[0] - b[0]) === run ? 0 : Math.abs(a[1] - b[1]) === run ? 1 : 2;
  const low = a[axis] < b[axis] ? a : b;
  const high = low === a ? b : a;
  let stride = step;
  while (2 * LONGEST * stride < run) stride *= 2;
  const share = (stride * Math.round((low[axis] + run / 2) / stride) - low[axis]) / run;
  const at = (i: number): number => low[i] + share * (high[i] - low[i]);
  return [at(0), at(1), at(2), at(3), at(4), at(5)];
}

/** Adds the corners along an edge to a chain that ends at `a`. */
function extendChain(chain: Corner[], a: Corner, b: Corner, step: number): Corner[] {
  if (extent(a, b) > LONGEST * step) {
    const middle = divideEdge(a, b, step);
    return extendChain(extendChain(chain, a, middle, step), middle, b, step);
  }
  chain.push(b);
  return chain;
}

/** Laces the longest edge of a sliver, from `a` to `b`, to the other two. Halving it would give far more pieces. */
function lace(a: Corner, b: Corner, c: Corner, divider: Divider): void {
  const base = extendChain([a], a, b, divider.step);
  const roof = extendChain(extendChain([a], a, c, divider.step), c, b, divider.step);
  const offer = (p: Corner, q: Corner, r: Corner): void => {
    if (meets(p, q, r, divider.bounds)) divider.visit(p, q, r);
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
function isSliver(a: Corner, b: Corner, c: Corner, width: number): boolean {
  const base = squaredDistance(a, b);
  const side = squaredDistance(a, c);
  return side - (base + side - squaredDistance(b, c)) ** 2 / (4 * base) < width * width;
}

export function divide(a: Corner, b: Corner, c: Corner, divider: Divider): void {
  const { step, bounds } = divider;
  if (!meets(a, b, c, bounds)) return;
  const first = extent(a, b);
  const second = extent(b, c);
  const longest = Math.max(first, second, extent(c, a));
  if (longest <= LONGEST * step) divider.visit(a, b, c);
  // On a wall along an axis two edges tie. Rounding must not choose, or a restored decal would be divided differently.
  else if (first < 0.9999 * longest || first <= LONGEST * step) divide(b, c, a, divider);
  else if (longest < LONGEST_SLIVER * step && isSliver(a, b, c, step / 2)) lace(a, b, c, divider);
  else {
    const middle = divideEdge(a, b, step);
    divide(a, middle, c, divider);
    divide(middle, b, c, divider);
  }
}
