/** Scan conversion with multisampling: finds which samples of which pixels a triangle covers. */
import type { ImageSize } from './options.js';

/** A triangle in pixels: the x and y of each corner, in either winding order. */
export type PixelTriangle = Float64Array;

/** A rectangle of whole pixels. */
export interface PixelRect extends ImageSize {
  readonly x: number;
  readonly y: number;
}

/** A pixel has 16 samples, one in each row and column of a 16 by 16 grid. Its coverage mask has a bit for each. */
const SAMPLES = 16;
const SAMPLE_BITS = 4;
export const FULL_MASK = 0xffff;

/** A sample's position in its cell of that grid. It is off centre, so that no edge between round UVs runs through it. */
const SAMPLE_Y = 0.507;
const SAMPLE_X = 0.489;

export function countSamples(mask: number): number {
  if (mask === FULL_MASK) return SAMPLES;
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Returns dx / dy along the edge between the corners that start at `from` and `to`. */
function slopeOf(triangle: PixelTriangle, from: number, to: number): number {
  return (triangle[to] - triangle[from]) / (triangle[to + 1] - triangle[from + 1]);
}

/** Returns the offsets of the corners in `triangle`, sorted by y. */
function sortCorners(triangle: PixelTriangle): [top: number, middle: number, bottom: number] {
  const top = triangle[1] <= triangle[3] ? (triangle[1] <= triangle[5] ? 0 : 4) : triangle[3] <= triangle[5] ? 2 : 4;
  const next = (top + 2) % 6;
  const last = (top + 4) % 6;
  return triangle[next + 1] <= triangle[last + 1] ? [top, next, last] : [top, last, next];
}

/** Returns the range of x that `triangle` spans between y = `from` and y = `to`. */
export function extentBetween(triangle: PixelTriangle, from: number, to: number): [left: number, right: number] {
  let left = Infinity;
  let right = -Infinity;
  for (let start = 0; start < 6; start += 2) {
    const end = (start + 2) % 6;
    const low = Math.max(from, Math.min(triangle[start + 1], triangle[end + 1]));
    const high = Math.min(to, Math.max(triangle[start + 1], triangle[end + 1]));
    // A horizontal edge can be skipped, since its ends are on the other two edges.
    if (low > high || triangle[start + 1] === triangle[end + 1]) continue;
    const slope = slopeOf(triangle, start, end);
    const a = triangle[start] + (low - triangle[start + 1]) * slope;
    const b = triangle[start] + (high - triangle[start + 1]) * slope;
    left = Math.min(left, a, b);
    right = Math.max(right, a, b);
  }
  return [left, right];
}

/** Returns the first integer above `value`, clamped between 0 and `limit`. */
function firstAfter(value: number, limit: number): number {
  return value >= 0 ? (value < limit ? (value | 0) + 1 : limit) : 0;
}

/** Is called for a row of pixels, whose columns from `from` up to `to` have their coverage masks filled in. */
type RowVisitor = (row: number, from: number, to: number) => void;

/**
 * Calls `visit` for each row of `area` in which `triangle` covers a sample. Rows and columns count from the area's corner.
 * Triangles that share an edge share no sample. `masks` must be longer than the area is wide, and starts and ends as zeros.
 */
export function scanTriangle(triangle: PixelTriangle, area: PixelRect, masks: Uint16Array, visit: RowVisitor): void {
  const [top, middle, bottom] = sortCorners(triangle);
  const { width } = area;
  // Each edge is followed from its upper end, so that two triangles which share it find the same crossings.
  const topX = triangle[top] - area.x;
  const topY = triangle[top + 1] - area.y;
  const middleX = triangle[middle] - area.x;
  const middleY = triangle[middle + 1] - area.y;
  const long = slopeOf(triangle, top, bottom);
  const upper = slopeOf(triangle, top, middle);
  const lower = slopeOf(triangle, middle, bottom);
  const lines = area.height * SAMPLES;
  const end = firstAfter((triangle[bottom + 1] - area.y) * SAMPLES - SAMPLE_Y, lines);
  let line = firstAfter(topY * SAMPLES - SAMPLE_Y, lines);
  while (line < end) {
    const row = line >> SAMPLE_BITS;
    let from = width;
    let to = 0;
    // Each line of samples flips its bit where it enters and leaves the triangle. A running XOR then gives the masks.
    for (const rowEnd = Math.min(end, (row + 1) * SAMPLES); line < rowEnd; line++) {
      const y = (line + SAMPLE_Y) / SAMPLES;
      const offset = (((5 * line) & (SAMPLES - 1)) + SAMPLE_X) / SAMPLES;
      const a = firstAfter(topX + (y - topY) * long - offset, width);
      const short = y <= middleY ? topX + (y - topY) * upper : middleX + (y - middleY) * lower;
      const b = firstAfter(short - offset, width);
      if (a === b) continue;
      const bit = 1 << (line & (SAMPLES - 1));
      masks[a] ^= bit;
      masks[b] ^= bit;
      from = Math.min(from, a, b);
      to = Math.max(to, a, b);
    }
    if (from >= to) continue;
    for (let column = from, mask = 0; column <= to; column++) {
      mask ^= masks[column];
      masks[column] = mask;
    }
    visit(row, from, to);
    for (let column = from; column < to; column++) masks[column] = 0;
  }
}
