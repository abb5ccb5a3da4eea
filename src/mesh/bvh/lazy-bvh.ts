/**
 * A BVH over any list of boxes, for use within one call, such as wrapping a decal. A node is split only when a search
 * first enters it, so distant boxes cost little. Unlike the BVH of geometry-bvh.ts, it is never cached or refitted.
 */
import type { Box } from '../../math/box.js';
import { lengthen } from '../../math/lengthen.js';

/** A search for the items whose bounding boxes are within the distance `reach` of `box`. */
export interface ProximityQuery {
  readonly box: Box;
  /** A visit may reduce this distance. A negative value ends the search. */
  reach: number;
  visit(item: number): void;
}

/** A node with no more items than this is not split. */
const LEAF_SIZE = 12;

/** Computes 2 × max(value, 0) without a branch, which would be mispredicted half the time. */
function twiceAboveZero(value: number): number {
  return value + Math.abs(value);
}

/** The square of the distance from `box` to box number `index`. */
function squaredGap(box: Box, boxes: Float64Array, index: number): number {
  const at = 6 * index;
  const x = twiceAboveZero(boxes[at] - box[3]) + twiceAboveZero(box[0] - boxes[at + 3]);
  const y = twiceAboveZero(boxes[at + 1] - box[4]) + twiceAboveZero(box[1] - boxes[at + 4]);
  const z = twiceAboveZero(boxes[at + 2] - box[5]) + twiceAboveZero(box[2] - boxes[at + 5]);
  return (x * x + y * y + z * z) / 4;
}

/** Whether three values are all below `low`, or all above `high`. */
export function isOutside(a: number, b: number, c: number, low: number, high: number): boolean {
  return (a < low && b < low && c < low) || (a > high && b > high && c > high);
}

/** Sets box number `index` around the triangle whose nine coordinates start at index `first` of `points`. */
export function boundTriangle(boxes: Box, index: number, points: Float64Array, first: number): void {
  for (let i = 0, at = first; i < 3; i++, at++) {
    boxes[6 * index + i] = Math.min(points[at], points[at + 3], points[at + 6]);
    boxes[6 * index + 3 + i] = Math.max(points[at], points[at + 3], points[at + 6]);
  }
}

export class LazyBvh {
  private readonly items: Uint32Array;
  private readonly itemBoxes: Float64Array;
  private nodeBoxes = new Float64Array(6 * 64);
  /** Three numbers a node: the start and the end of its items, and the first of its two children, or 0 if unsplit. */
  private readonly links: number[] = [];

  /** `boxes` holds a bounding box for each of `items`. The BVH keeps both arrays, and reorders them. */
  constructor(items: Uint32Array, boxes: Float64Array) {
    this.items = items;
    this.itemBoxes = boxes;
    this.addNode(0, items.length);
  }

  /** Visits each item that is within reach, nearer nodes first. */
  search(query: ProximityQuery): void {
    const { box } = query;
    const { links, items, itemBoxes } = this;
    const stack = [0];
    while (stack.length > 0) {
      let node = stack.pop() as number;
      let gap = squaredGap(box, this.nodeBoxes, node);
      let maxGap = query.reach * Math.abs(query.reach);
      while (gap <= maxGap && links[3 * node + 1] - links[3 * node] > LEAF_SIZE) {
        const child = links[3 * node + 2] || this.split(node);
        const firstGap = squaredGap(box, this.nodeBoxes, child);
        const secondGap = squaredGap(box, this.nodeBoxes, child + 1);
        const swap = secondGap < firstGap;
        if ((swap ? firstGap : secondGap) <= maxGap) stack.push(swap ? child : child + 1);
        node = swap ? child + 1 : child;
        gap = swap ? secondGap : firstGap;
      }
      for (let i = links[3 * node]; gap <= maxGap && i < links[3 * node + 1]; i++) {
        if (squaredGap(box, itemBoxes, i) > maxGap) continue;
        query.visit(items[i]);
        maxGap = query.reach * Math.abs(query.reach);
      }
    }
  }

  private addNode(first: number, end: number): void {
    const boxes = this.itemBoxes;
    let x0 = Infinity;
    let y0 = Infinity;
    let z0 = Infinity;
    let x1 = -Infinity;
    let y1 = -Infinity;
    let z1 = -Infinity;
    for (let at = 6 * first; at < 6 * end; at += 6) {
      if (boxes[at] < x0) x0 = boxes[at];
      if (boxes[at + 1] < y0) y0 = boxes[at + 1];
      if (boxes[at + 2] < z0) z0 = boxes[at + 2];
      if (boxes[at + 3] > x1) x1 = boxes[at + 3];
      if (boxes[at + 4] > y1) y1 = boxes[at + 4];
      if (boxes[at + 5] > z1) z1 = boxes[at + 5];
    }
    const at = 2 * this.links.length;
    if (at === this.nodeBoxes.length) this.nodeBoxes = lengthen(this.nodeBoxes, 3 * at);
    const { nodeBoxes } = this;
    nodeBoxes[at] = x0;
    nodeBoxes[at + 1] = y0;
    nodeBoxes[at + 2] = z0;
    nodeBoxes[at + 3] = x1;
    nodeBoxes[at + 4] = y1;
    nodeBoxes[at + 5] = z1;
    this.links.push(first, end, 0);
  }

  /**
   * Splits a node in the middle of a sample of its items' centres, along their widest axis. Returns the first child.
   */
  private split(node: number): number {
    const { itemBoxes: boxes, links } = this;
    const first = links[3 * node];
    const end = links[3 * node + 1];
    const step = Math.ceil((end - first) / 12);
    let axis = 0;
    let plane = 0;
    for (let i = 0, widest = -1; i < 3; i++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 6 * first + i; at < 6 * end; at += 6 * step) {
        low = Math.min(low, boxes[at] + boxes[at + 3]);
        high = Math.max(high, boxes[at] + boxes[at + 3]);
      }
      if (high - low <= widest) continue;
      widest = high - low;
      axis = i;
      plane = (low + high) / 2;
    }
    let middle = first;
    for (let i = first; i < end; i++) {
      if (boxes[6 * i + axis] + boxes[6 * i + 3 + axis] < plane) this.swap(i, middle++);
    }
    if (middle === first || middle === end) middle = (first + end) >>> 1;
    const child = links.length / 3;
    this.addNode(first, middle);
    this.addNode(middle, end);
    links[3 * node + 2] = child;
    return child;
  }

  private swap(a: number, b: number): void {
    const { items, itemBoxes: boxes } = this;
    const item = items[a];
    items[a] = items[b];
    items[b] = item;
    for (let i = 0; i < 6; i++) {
      const value = boxes[6 * a + i];
      boxes[6 * a + i] = boxes[6 * b + i];
      boxes[6 * b + i] = value;
    }
  }
}
