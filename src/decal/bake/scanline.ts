/** Which samples of which pixels a triangle covers. */

/** A triangle in pixels: x and y of each corner, in any order. */
export type Triangle = Float64Array;

/** A rectangle of whole pixels. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A pixel has this many samples, one in each of as many rows and columns. A mask has a bit for each. */
const SAMPLES = 16;
const SAMPLE_BITS = 4;
export const FULL_MASK = 0xffff;

/** Where a sample lies in its row and its column. Off the middle, so that no edge between round UVs runs through one. */
const IN_ROW = 0.507;
const IN_COLUMN = 0.489;

export function countSamples(mask: number): number {
  if (mask === FULL_MASK) return SAMPLES;
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** How far x moves along the edge between two corners, for each step in y. */
function slopeOf(triangle: Triangle, from: number, to: number): number {
  return (triangle[to] - triangle[from]) / (triangle[to + 1] - triangle[from + 1]);
}

/** Where the corners start in `triangle`, by rising y. */
function sortCorners(triangle: Triangle): [top: number, middle: number, bottom: number] {
  const top = triangle[1] <= triangle[3] ? (triangle[1] <= triangle[5] ? 0 : 4) : triangle[3] <= triangle[5] ? 2 : 4;
  const next = (top + 2) % 6;
  const last = (top + 4) % 6;
  return triangle[next + 1] <= triangle[last + 1] ? [top, next, last] : [top, last, next];
}

/** The least and the greatest x of the part of `triangle` between two heights. */
export function extentBetween(triangle: Triangle, from: number, to: number): [left: number, right: number] {
  let left = Infinity;
  let right = -Infinity;
  for (let start = 0; start < 6; start += 2) {
    const end = (start + 2) % 6;
    const low = Math.max(from, Math.min(triangle[start + 1], triangle[end + 1]));
    const high = Math.min(to, Math.max(triangle[start + 1], triangle[end + 1]));
    // A level edge ends where the other two do.
    if (low > high || triangle[start + 1] === triangle[end + 1]) continue;
    const slope = slopeOf(triangle, start, end);
    const a = triangle[start] + (low - triangle[start + 1]) * slope;
    const b = triangle[start] + (high - triangle[start + 1]) * slope;
    left = Math.min(left, a, b);
    right = Math.max(right, a, b);
  }
  return [left, right];
}

/** The first whole number past `place`, from 0 to `limit`. */
function firstAfter(place: number, limit: number): number {
  return place >= 0 ? (place < limit ? (place | 0) + 1 : limit) : 0;
}

/**
 * Calls `visit` for each row of `area` in which `triangle` covers a sample, with the mask of each column from `from` up
 * to `to` in `masks`. Rows and columns count from the area's corner. Triangles that share an edge share no sample.
 * `masks` must be longer than the area is wide, and all 0; it is left so.
 */
export function scanTriangle(
  triangle: Triangle,
  area: Rectangle,
  masks: Uint16Array,
  visit: (row: number, from: number, to: number) => void,
): void {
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
  const end = firstAfter((triangle[bottom + 1] - area.y) * SAMPLES - IN_ROW, lines);
  let line = firstAfter(topY * SAMPLES - IN_ROW, lines);
  while (line < end) {
    const row = line >> SAMPLE_BITS;
    let from = width;
    let to = 0;
    // Each line of samples flips its bit where it enters the triangle, and where it leaves.
    for (const rowEnd = Math.min(end, (row + 1) * SAMPLES); line < rowEnd; line++) {
      const y = (line + IN_ROW) / SAMPLES;
      const offset = (((5 * line) & (SAMPLES - 1)) + IN_COLUMN) / SAMPLES;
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
