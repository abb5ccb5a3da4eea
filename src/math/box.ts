import type { NumberArray, XYZ } from '../types.js';

/** An axis-aligned bounding box (AABB): the x, y and z of its minimum, then of its maximum. */
export type Box = Float64Array;

type Numbers = ArrayLike<number>;

/* @__NO_SIDE_EFFECTS__ */
export function createBox(): Box {
  return new Float64Array(6);
}

export function setBox(box: Box, min: XYZ, max: XYZ): void {
  box[0] = min.x;
  box[1] = min.y;
  box[2] = min.z;
  box[3] = max.x;
  box[4] = max.y;
  box[5] = max.z;
}

/** Writes the centre of `box`, then its half extents, from index `at`. An empty box counts as the origin. */
export function centreAndExtents(out: Float64Array, at: number, box: Box): void {
  for (let i = 0; i < 3; i++) {
    const empty = !(box[i] <= box[3 + i]);
    out[at + i] = empty ? 0 : (box[3 + i] + box[i]) / 2;
    out[at + 3 + i] = empty ? 0 : (box[3 + i] - box[i]) / 2;
  }
}

/**
 * Gives an instance matrix that is not finite a scale of zero. Neither is drawn, but the engines' raycasts may report
 * the first as the nearest hit, whereas they never hit the second.
 */
function collapseUnlessFinite(m: NumberArray, at: number): void {
  let finite = true;
  for (let i = 0; i < 15; i++) finite &&= Number.isFinite(m[at + i]);
  for (let i = 0; i < 15 && !finite; i++) m[at + i] = 0;
}

const ORIGIN = createBox();
const rowBox = createBox();

/** Sets `bounds` around the box `model` under each of `rows` packed matrices. Collapses any that is not finite. */
export function boundInstances(bounds: Box, model: Box, m: NumberArray, rows: number): void {
  const box = model[0] <= model[3] ? model : ORIGIN;
  emptyBox(bounds);
  for (let at = 0; at < 16 * rows; at += 16) {
    transformBox(rowBox, box, m, 0, 0, at);
    if (!Number.isFinite(rowBox[0] + rowBox[1] + rowBox[2] + rowBox[3] + rowBox[4] + rowBox[5])) {
      collapseUnlessFinite(m, at);
      continue;
    }
    for (let i = 0; i < 3; i++) {
      if (rowBox[i] < bounds[i]) bounds[i] = rowBox[i];
      if (rowBox[3 + i] > bounds[3 + i]) bounds[3 + i] = rowBox[3 + i];
    }
  }
}

/** Widens `box` by enough to cover float32 rounding. An empty box stays empty. */
export function padBox(box: Box): void {
  for (let i = 0; i < 3 && box[i] <= box[3 + i]; i++) {
    const margin = 1e-6 * (Math.abs(box[i]) + Math.abs(box[3 + i]));
    box[i] -= margin;
    box[3 + i] += margin;
  }
}

export function emptyBox(box: Box): Box {
  return box.fill(Infinity, 0, 3).fill(-Infinity, 3);
}

/** Grows `box` to contain packed points, or another box. */
export function expandBox(box: Box, points: ArrayLike<number>): Box {
  for (let at = 0; at < points.length; at += 3) {
    for (let i = 0; i < 3; i++) {
      box[i] = Math.min(box[i], points[at + i]);
      box[3 + i] = Math.max(box[3 + i], points[at + i]);
    }
  }
  return box;
}

/** Whether `box` overlaps the box that starts at index `at` of `numbers`. A NaN counts as overlapping. */
export function boxesOverlap(numbers: ArrayLike<number>, at: number, box: Box): boolean {
  for (let i = 0; i < 3; i++) if (numbers[at + i] > box[3 + i] || numbers[at + 3 + i] < box[i]) return false;
  return true;
}

/** Sets `out` around a finite `box` under the matrix `m`. Each may start at an offset in its array. */
export function transformBox(out: Box, box: Numbers, m: Numbers, outAt = 0, boxAt = 0, matrixAt = 0): Box {
  const x = (box[boxAt + 3] + box[boxAt]) / 2;
  const y = (box[boxAt + 4] + box[boxAt + 1]) / 2;
  const z = (box[boxAt + 5] + box[boxAt + 2]) / 2;
  const halfX = (box[boxAt + 3] - box[boxAt]) / 2;
  const halfY = (box[boxAt + 4] - box[boxAt + 1]) / 2;
  const halfZ = (box[boxAt + 5] - box[boxAt + 2]) / 2;
  for (let i = 0, at = matrixAt; i < 3; i++, at++) {
    const centre = m[at] * x + m[at + 4] * y + m[at + 8] * z + m[at + 12];
    const extent = Math.abs(m[at]) * halfX + Math.abs(m[at + 4]) * halfY + Math.abs(m[at + 8]) * halfZ;
    out[outAt + i] = centre - extent;
    out[outAt + 3 + i] = centre + extent;
  }
  return out;
}
