/** A face of the surface, laid in the plane of the image. That plane is in world units, with the image's middle at 0. */
import type { Vec } from '../../../math/vector.js';
import type { Face } from '../../../mesh/face.js';
import type { Neighbours } from '../../../mesh/neighbours.js';
import { createCorners } from '../../../mesh/triangle.js';
import { clipToBox, type Polygon } from '../clip.js';

/** x and y of each of three corners, in the face's order. */
export type Flat = number[];

/** Edge k runs from corner k to the next. */
export interface Tile {
  readonly face: Face;
  /** 1 if it is printed on the side of (b − a) × (c − a) in the world, else −1. */
  readonly side: number;
  /** The face's true shape, as its printed side is seen. */
  readonly shape: Flat;
  /** Where it lies. */
  readonly at: Flat;
  /** Corners that are joined lead to the same node, by `Sheet.nodeOf`. */
  readonly firstCorner: number;
  /** By edge, the tile that it is joined to. */
  readonly next: (Tile | null)[];
  /** How much further it is along the surface from the centre, by the path that laid it, than in the image. */
  readonly detour: number;
  /** Whether the surface has been found unable to take the image here. */
  dropped: boolean;
}

/** `turn` is 1 for corners that run counter-clockwise, else −1. */
export function shapeOf(surface: Neighbours, { points: [a, b, c] }: Face, turn: number): Flat {
  const { points } = surface;
  const base = surface.distance(a, b);
  let x = 0;
  for (let i = 0; i < 3; i++) x += (points[3 * b + i] - points[3 * a + i]) * (points[3 * c + i] - points[3 * a + i]);
  x /= base;
  let yy = 0;
  for (let i = 0; i < 3; i++) {
    yy += (points[3 * c + i] - points[3 * a + i] - (x / base) * (points[3 * b + i] - points[3 * a + i])) ** 2;
  }
  return [0, 0, base, 0, x, turn * Math.sqrt(yy)];
}

/** Moves `shape` rigidly, so that its corners i and j lie along corners p and q of `other`. */
export function layAgainst(shape: Flat, i: number, j: number, other: Flat, p: number, q: number): Flat {
  const fromX = shape[2 * j] - shape[2 * i];
  const fromY = shape[2 * j + 1] - shape[2 * i + 1];
  const toX = other[2 * q] - other[2 * p];
  const toY = other[2 * q + 1] - other[2 * p + 1];
  const lengths = Math.sqrt((fromX * fromX + fromY * fromY) * (toX * toX + toY * toY)) || 1;
  const cos = (fromX * toX + fromY * toY) / lengths;
  const sin = (fromX * toY - fromY * toX) / lengths;
  const at = shape.slice();
  for (let k = 0; k < 6; k += 2) {
    const x = shape[k] - shape[2 * i] - fromX / 2;
    const y = shape[k + 1] - shape[2 * i + 1] - fromY / 2;
    at[k] = other[2 * p] + toX / 2 + cos * x - sin * y;
    at[k + 1] = other[2 * p + 1] + toY / 2 + sin * x + cos * y;
  }
  return at;
}

/** Twice the area, and negative if the corners run clockwise. */
export function signedArea(at: Flat): number {
  return (at[2] - at[0]) * (at[5] - at[1]) - (at[3] - at[1]) * (at[4] - at[0]);
}

export function contains(at: Flat, x: number, y: number): boolean {
  const first = (at[0] - x) * (at[3] - y) - (at[1] - y) * (at[2] - x);
  const second = (at[2] - x) * (at[5] - y) - (at[3] - y) * (at[4] - x);
  return first * second > 0 && first * ((at[4] - x) * (at[1] - y) - (at[5] - y) * (at[0] - x)) > 0;
}

/** How far along edge `edge` the image's middle is nearest, from 0 to 1. */
export function nearestAlong(at: Flat, edge: number): number {
  const a = 2 * edge;
  const x = at[(a + 2) % 6] - at[a];
  const y = at[(a + 3) % 6] - at[a + 1];
  return Math.min(1, Math.max(0, -(at[a] * x + at[a + 1] * y) / (x * x + y * y) || 0));
}

/** Whether edge `edge` passes through the inside of a rectangle of this size. */
export function touches(at: Flat, edge: number, size: Vec): boolean {
  const ax = at[2 * edge] / size[0];
  const ay = at[2 * edge + 1] / size[1];
  const bx = at[(2 * edge + 2) % 6] / size[0];
  const by = at[(2 * edge + 3) % 6] / size[1];
  if (Math.min(ax, bx) >= 0.5 || Math.max(ax, bx) <= -0.5) return false;
  if (Math.min(ay, by) >= 0.5 || Math.max(ay, by) <= -0.5) return false;
  return Math.abs(ax * by - ay * bx) < (Math.abs(bx - ax) + Math.abs(by - ay)) / 2;
}

const boxed = createCorners();

/** The part that lies in a rectangle of this size, which becomes the box from −0.5 to 0.5. */
export function clipTile(at: Flat, size: Vec): Polygon | null {
  for (let k = 0; k < 3; k++) {
    boxed[k][0] = at[2 * k] / size[0];
    boxed[k][1] = at[2 * k + 1] / size[1];
  }
  return clipToBox(boxed);
}

/** The most that any direction is lengthened or shortened by, as a factor. Infinite if the tile is mirrored. */
export function stretchOf({ shape, at }: Tile): number {
  // The map from the shape to the image is [a b; c d].
  const a = (at[2] - at[0]) / shape[2];
  const c = (at[3] - at[1]) / shape[2];
  const b = (at[4] - at[0] - a * shape[4]) / shape[5];
  const d = (at[5] - at[1] - c * shape[4]) / shape[5];
  const similar = Math.sqrt((a + d) ** 2 + (c - b) ** 2) / 2;
  const mirrored = Math.sqrt((a - d) ** 2 + (c + b) ** 2) / 2;
  return similar > mirrored ? Math.max(similar + mirrored, 1 / (similar - mirrored)) : Infinity;
}

/** A face whose height is less than this share of its length has a shape that is mostly rounding. */
export const SLIVER = 1e-4;

/** The angle at a corner. */
export function angleAt(shape: Flat, corner: number): number {
  const a = 2 * corner;
  const b = (a + 2) % 6;
  const c = (a + 4) % 6;
  const along =
    (shape[b] - shape[a]) * (shape[c] - shape[a]) + (shape[b + 1] - shape[a + 1]) * (shape[c + 1] - shape[a + 1]);
  return Math.atan2(Math.abs(signedArea(shape)), along);
}

export function longestEdge(shape: Flat): number {
  return Math.sqrt(Math.max(shape[2] ** 2, Math.max(shape[4] ** 2, (shape[4] - shape[2]) ** 2) + shape[5] ** 2));
}

export function isSliver({ shape }: Tile): boolean {
  return Math.abs(signedArea(shape)) < SLIVER * longestEdge(shape) ** 2;
}
