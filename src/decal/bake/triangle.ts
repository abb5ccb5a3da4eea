/** Which samples of which pixels a triangle covers. */

/** A triangle in pixels: x and y of each corner, in any order. */
export type Triangle = ArrayLike<number>;

/** A rectangle of whole pixels. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A pixel has this many samples, one in each of as many rows and columns. A mask has a bit for each. */
const SAMPLES = 16;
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

/** The x at which the edge between two corners reaches `y`. Two triangles that share the edge get the same number. */
function crossing(triangle: Triangle, upper: number, lower: number, y: number): number {
  const share = (y - triangle[upper + 1]) / (triangle[lower + 1] - triangle[upper + 1]);
  return triangle[upper] + share * (triangle[lower] - triangle[upper]);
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
    const a = crossing(triangle, start, end, low);
    const b = crossing(triangle, start, end, high);
    left = Math.min(left, a, b);
    right = Math.max(right, a, b);
  }
  return [left, right];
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
  const end = Math.min(area.height * SAMPLES, Math.ceil((triangle[bottom + 1] - area.y) * SAMPLES - IN_ROW));
  let line = Math.max(0, Math.ceil((triangle[top + 1] - area.y) * SAMPLES - IN_ROW));
  while (line < end) {
    const row = Math.floor(line / SAMPLES);
    let from = area.width;
    let to = 0;
    // Each line of samples flips its bit where it enters the triangle, and where it leaves.
    for (const rowEnd = Math.min(end, (row + 1) * SAMPLES); line < rowEnd; line++) {
      const y = area.y + (line + IN_ROW) / SAMPLES;
      const a = crossing(triangle, top, bottom, y);
      const b = y < triangle[middle + 1] ? crossing(triangle, top, middle, y) : crossing(triangle, middle, bottom, y);
      const firstSample = area.x + (((5 * line) % SAMPLES) + IN_COLUMN) / SAMPLES;
      const enters = Math.max(0, Math.ceil(Math.min(a, b) - firstSample));
      const leaves = Math.min(area.width, Math.ceil(Math.max(a, b) - firstSample));
      if (!(enters < leaves)) continue;
      masks[enters] ^= 1 << (line % SAMPLES);
      masks[leaves] ^= 1 << (line % SAMPLES);
      from = Math.min(from, enters);
      to = Math.max(to, leaves);
    }
    if (from >= to) continue;
    for (let column = from + 1; column <= to; column++) masks[column] ^= masks[column - 1];
    visit(row, from, to);
    for (let column = from; column < to; column++) masks[column] = 0;
  }
}
