/** Sees that no part of the image is printed twice, as it would be on both sides of a handle. */
import type { Vec } from '../../../math/vector.js';
import { areaOf, cutAway, type HalfPlane, type Polygon, STRIDE } from '../clip.js';
import { type Flat, signedArea, type Tile, touches } from './tile.js';

/** What shows of a tile. */
export interface Print {
  readonly tile: Tile;
  polygons: Polygon[];
}

/** Tiles that overlap by less than this share of the image only touch. */
const TOUCHING = 1e-9;

/** The triangle `other`, as three halves of the triangle `at`. Null if one of its edges parts them. */
function halvesOf(other: Flat, at: Flat, slack: number): HalfPlane[] | null {
  const turn = Math.sign(signedArea(other));
  const halves: HalfPlane[] = [];
  for (let a = 0; a < 6; a += 2) {
    const x = turn * (other[(a + 2) % 6] - other[a]);
    const y = turn * (other[(a + 3) % 6] - other[a + 1]);
    const first = x * (at[1] - other[a + 1]) - y * (at[0] - other[a]);
    const second = x * (at[3] - other[a + 1]) - y * (at[2] - other[a]);
    const third = x * (at[5] - other[a + 1]) - y * (at[4] - other[a]);
    if (Math.max(first, second, third) <= slack * (Math.abs(x) + Math.abs(y))) return null;
    halves.push([first, second, third]);
  }
  return halves;
}

/** The least x and y of some polygons, then the greatest. */
function boundsOf(polygons: readonly Polygon[]): number[] {
  const bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const polygon of polygons) {
    for (let at = 0; at < polygon.length; at += STRIDE) {
      for (let axis = 0; axis < 2; axis++) {
        bounds[axis] = Math.min(bounds[axis], polygon[at + axis]);
        bounds[2 + axis] = Math.max(bounds[2 + axis], polygon[at + axis]);
      }
    }
  }
  return bounds;
}

/** A sheet without a border inside the image covers all of it equally often, so its area tells how often. */
function coversOnce(prints: readonly Print[], size: Vec): boolean {
  const printed = new Set(prints.map(({ tile }) => tile));
  let area = 0;
  for (const { tile, polygons } of prints) {
    if (tile.next.some((next, edge) => !(next && printed.has(next)) && touches(tile.at, edge, size))) return false;
    for (const polygon of polygons) area += areaOf(polygon);
  }
  return Math.abs(area - 1) < TOUCHING;
}

/** Takes from each print what earlier ones cover. */
export function printOnce(prints: readonly Print[], size: Vec): void {
  if (coversOnce(prints, size)) return;
  const slack = TOUCHING * Math.min(size[0], size[1]);
  const all = boundsOf(prints.flatMap(({ polygons }) => polygons));
  const cells = Math.ceil(Math.sqrt(prints.length / 2));
  const cellOf = (value: number, i: number): number =>
    Math.min(cells - 1, Math.floor((cells * (value - all[i & 1])) / (all[2 + (i & 1)] - all[i & 1])));
  const grid = Array.from({ length: cells * cells }, (): number[] => []);
  const lastMet = new Int32Array(prints.length).fill(-1);
  for (const [index, print] of prints.entries()) {
    const { at } = print.tile;
    const [left, bottom, right, top] = boundsOf(print.polygons).map(cellOf);
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++) {
        for (const earlier of grid[row * cells + column]) {
          if (lastMet[earlier] === index) continue;
          lastMet[earlier] = index;
          const other = prints[earlier].tile.at;
          const halves = halvesOf(other, at, slack);
          if (!halves || !halvesOf(at, other, slack)) continue;
          print.polygons = print.polygons.flatMap((polygon) => cutAway(polygon, halves));
        }
        grid[row * cells + column].push(index);
      }
    }
  }
}
