/** The image is worked on in square tiles, so that the parts without a decal cost nothing. */

import type { Wrap } from './material.js';
import type { Size, TextureSpace } from './options.js';
import { extentBetween, type Rectangle, type Triangle } from './scanline.js';

export const TILE = 64;

/** A triangle that spans more repeats of the image than this is not drawn repeat by repeat. */
export const MAX_REPEATS = 16;

/** `area` is where the tile lies in the repeat that was asked about, which may be outside the image. */
type TileVisitor = (tile: number, area: Rectangle) => void;
type TriangleVisitor = (tile: number, area: Rectangle, drawn: Triangle) => void;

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

function forRepeatedTiles(triangle: Triangle, size: Size, visit: TileVisitor): void {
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

/** Whether the pixel at `place` is in a repeat that shows the image as it is, not mirrored or smeared from its edge. */
function isUpright(wrap: Wrap, place: number, length: number): boolean {
  return wrap === 'repeat' || (wrap === 'mirror' ? modulo(place, 2 * length) < length : place >= 0 && place < length);
}

/** Visits the tiles that a triangle samples, each with the triangle to draw there. */
export function forTilesOfTriangle(triangle: Triangle, space: TextureSpace, visit: TriangleVisitor): void {
  const { width, height, wrapU, wrapV } = space;
  // The part that lies in a mirrored repeat is drawn from the triangle's reflection about 0, where it is upright.
  for (let x = wrapU === 'mirror' ? -1 : 1; x <= 1; x += 2) {
    for (let y = wrapV === 'mirror' ? -1 : 1; y <= 1; y += 2) {
      const drawn = x + y === 2 ? triangle : triangle.map((value, i) => value * (i % 2 ? y : x));
      forRepeatedTiles(drawn, space, (tile, area) => {
        if (isUpright(wrapU, area.x, width) && isUpright(wrapV, area.y, height)) visit(tile, area, drawn);
      });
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

/** How many whole repeats to take from a triangle with a corner at `place`, so that it is near 0 and samples the same. */
function shiftOf(wrap: Wrap, place: number): number {
  if (wrap === 'clamp') return Math.abs(place) > MAX_REPEATS + 2 ? place - (MAX_REPEATS + 2) : 0;
  return wrap === 'mirror' ? 2 * Math.floor(place / 2) : Math.floor(place);
}

/** Turns a triangle's UVs into pixels near the image: far from 0, a tile would be lost in rounding. */
export function toPixels(triangle: Triangle, { width, height, transform: m, wrapU, wrapV }: TextureSpace): void {
  const shiftU = shiftOf(wrapU, m[0] * triangle[0] + m[1] * triangle[1] + m[2]);
  const shiftV = shiftOf(wrapV, m[3] * triangle[0] + m[4] * triangle[1] + m[5]);
  for (let at = 0; at < 6; at += 2) {
    const u = triangle[at];
    const v = triangle[at + 1];
    triangle[at] = (m[0] * u + m[1] * v + m[2] - shiftU) * width;
    triangle[at + 1] = (m[3] * u + m[4] * v + m[5] - shiftV) * height;
  }
}
