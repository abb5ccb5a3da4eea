/** The image is worked on in square tiles, so that the parts without a decal cost nothing. It repeats in both directions. */
import type { Size } from './options.js';
import { extentBetween, type Rectangle, type Triangle } from './triangle.js';

export const TILE = 64;

/** A triangle that spans more repeats of the image than this is not drawn repeat by repeat. */
export const MAX_REPEATS = 16;

/** `area` is where the tile lies in the repeat that was asked about, which may be outside the image. */
type TileVisitor = (tile: number, area: Rectangle) => void;

export function modulo(value: number, period: number): number {
  return value - Math.floor(value / period) * period;
}

/** Where the tile starts that holds `place`, along a side of `length` pixels. */
function tileStart(place: number, length: number): number {
  const pixel = Math.floor(place);
  return pixel - (modulo(pixel, length) % TILE);
}

/** The last tile of a side may be short. */
function tileLength(start: number, length: number): number {
  return Math.min(TILE, length - modulo(start, length));
}

/** A tile is known by the index of its first pixel. */
export function areaOfTile(tile: number, { width, height }: Size): Rectangle {
  const x = tile % width;
  const y = Math.floor(tile / width);
  return { x, y, width: tileLength(x, width), height: tileLength(y, height) };
}

function visitRow(size: Size, y: number, left: number, right: number, visit: TileVisitor): void {
  const height = tileLength(y, size.height);
  for (let x = tileStart(left, size.width); x < right; x += tileLength(x, size.width)) {
    const tile = modulo(y, size.height) * size.width + modulo(x, size.width);
    visit(tile, { x, y, width: tileLength(x, size.width), height });
  }
}

export function forTilesOfTriangle(triangle: Triangle, size: Size, visit: TileVisitor): void {
  const top = Math.min(triangle[1], triangle[3], triangle[5]);
  const bottom = Math.max(triangle[1], triangle[3], triangle[5]);
  const left = Math.min(triangle[0], triangle[2], triangle[4]);
  const right = Math.max(triangle[0], triangle[2], triangle[4]);
  for (let y = tileStart(top, size.height); y < bottom; y += tileLength(y, size.height)) {
    // The box of a long, slanting triangle is mostly empty.
    if (right - left < TILE) visitRow(size, y, left, right, visit);
    else {
      const [from, to] = extentBetween(triangle, y, y + tileLength(y, size.height));
      if (from < to) visitRow(size, y, from, to, visit);
    }
  }
}

/** `tiles`, and those within `margin` pixels of them. */
export function growTiles(tiles: Iterable<number>, size: Size, margin: number): Set<number> {
  const grown = new Set<number>();
  for (const tile of tiles) {
    const area = areaOfTile(tile, size);
    const bottom = area.y + area.height + margin;
    for (let y = tileStart(area.y - margin, size.height); y < bottom; y += tileLength(y, size.height)) {
      visitRow(size, y, area.x - margin, area.x + area.width + margin, (near) => grown.add(near));
    }
  }
  return grown;
}

/** How many repeats of the image a triangle spans, along its longer side. NaN if a corner is not finite. */
export function repeatsOf(triangle: Triangle, { width, height }: Size): number {
  const across = Math.max(triangle[0], triangle[2], triangle[4]) - Math.min(triangle[0], triangle[2], triangle[4]);
  const down = Math.max(triangle[1], triangle[3], triangle[5]) - Math.min(triangle[1], triangle[3], triangle[5]);
  return Number.isFinite(across + down) ? Math.max(across / width, down / height) : Number.NaN;
}

/** Turns a triangle's UVs into pixels, from the repeat of its first corner: far from 0, a tile would be lost in rounding. */
export function toPixels(triangle: Triangle, { width, height }: Size): void {
  const u = Math.floor(triangle[0]);
  const v = Math.floor(triangle[1]);
  for (let at = 0; at < 6; at += 2) {
    triangle[at] = (triangle[at] - u) * width;
    triangle[at + 1] = (triangle[at + 1] - v) * height;
  }
}
