/**
 * A bake works in square tiles, so that the parts of the image without a decal cost nothing. A tile's id is the index of
 * its first pixel. Pixel coordinates outside the image lie in another repeat of it, as UVs outside 0 to 1 do.
 */
import type { WrapMode } from './material.js';
import type { ImageSize, TextureSpace } from './options.js';
import { extentBetween, type PixelRect, type PixelTriangle } from './scanline.js';

export const TILE_SIZE = 64;

/** A triangle that spans more repeats of the image than this would take too long to draw. */
export const MAX_REPEATS = 16;

/** `area` is where the tile lies in the repeat that `triangle` touches, so it may be outside the image. */
type TileVisitor = (tile: number, area: PixelRect, triangle: PixelTriangle) => void;

export function modulo(value: number, period: number): number {
  return value - Math.floor(value / period) * period;
}

/** Returns where the tile that contains `position` starts, along a side of the image that is `length` pixels long. */
function tileStart(position: number, length: number): number {
  const pixel = Math.floor(position);
  return pixel - (modulo(pixel, length) % TILE_SIZE);
}

/** The last tile along a side of the image may be shorter than the others. */
function tileLength(start: number, length: number): number {
  return Math.min(TILE_SIZE, length - modulo(start, length));
}

export function areaOfTile(tile: number, { width, height }: ImageSize): PixelRect {
  const x = tile % width;
  const y = Math.floor(tile / width);
  return { x, y, width: tileLength(x, width), height: tileLength(y, height) };
}

/** Whether the pixel at `at` is in a repeat that shows the image as it is, and is neither mirrored nor clamped. */
function isPlainRepeat(mode: WrapMode, at: number, length: number): boolean {
  return mode === 'repeat' || (mode === 'mirror' ? modulo(at, 2 * length) < length : at >= 0 && at < length);
}

function forTilesInPlainRepeats(triangle: PixelTriangle, space: TextureSpace, visit: TileVisitor): void {
  const { width, height } = space;
  const top = Math.min(triangle[1], triangle[3], triangle[5]);
  const bottom = Math.max(triangle[1], triangle[3], triangle[5]);
  let left = Math.min(triangle[0], triangle[2], triangle[4]);
  let right = Math.max(triangle[0], triangle[2], triangle[4]);
  const isWide = right - left >= TILE_SIZE;
  for (let y = tileStart(top, height), rows = 0; y < bottom; y += rows) {
    rows = tileLength(y, height);
    // The bounding box of a long, slanting triangle is mostly empty, so find its extent in this row of tiles.
    if (isWide) [left, right] = extentBetween(triangle, y, y + rows);
    if (!isPlainRepeat(space.wrapV, y, height) || (isWide && left >= right)) continue;
    for (let x = tileStart(left, width), columns = 0; x < right; x += columns) {
      columns = tileLength(x, width);
      const area = { x, y, width: columns, height: rows };
      if (isPlainRepeat(space.wrapU, x, width)) visit(modulo(y, height) * width + modulo(x, width), area, triangle);
    }
  }
}

/** Visits the tiles that a triangle samples, each with the triangle to draw there. */
export function forTilesOfTriangle(triangle: PixelTriangle, space: TextureSpace, visit: TileVisitor): void {
  // The part that lies in a mirrored repeat is drawn from the triangle's reflection about 0, where it is in a plain one.
  for (let signX = space.wrapU === 'mirror' ? -1 : 1; signX <= 1; signX += 2) {
    for (let signY = space.wrapV === 'mirror' ? -1 : 1; signY <= 1; signY += 2) {
      forTilesInPlainRepeats(signX < 0 || signY < 0 ? reflect(triangle, signX, signY) : triangle, space, visit);
    }
  }
}

function reflect(triangle: PixelTriangle, signX: number, signY: number): PixelTriangle {
  return triangle.map((value, i) => value * (i % 2 ? signY : signX));
}

/** Returns `tiles`, and all other tiles within `margin` pixels of them. */
export function growTiles(tiles: Iterable<number>, size: ImageSize, margin: number): Set<number> {
  const { width, height } = size;
  const grown = new Set<number>();
  for (const tile of tiles) {
    const area = areaOfTile(tile, size);
    for (let y = tileStart(area.y - margin, height); y < area.y + area.height + margin; y += tileLength(y, height)) {
      for (let x = tileStart(area.x - margin, width); x < area.x + area.width + margin; x += tileLength(x, width)) {
        grown.add(modulo(y, height) * width + modulo(x, width));
      }
    }
  }
  return grown;
}

/** Returns how many repeats of the image a triangle spans, in u or v, whichever is more. NaN if a corner is not finite. */
export function countRepeats(triangle: PixelTriangle, { width, height }: ImageSize): number {
  const across = Math.max(triangle[0], triangle[2], triangle[4]) - Math.min(triangle[0], triangle[2], triangle[4]);
  const down = Math.max(triangle[1], triangle[3], triangle[5]) - Math.min(triangle[1], triangle[3], triangle[5]);
  return Number.isFinite(across + down) ? Math.max(across / width, down / height) : Number.NaN;
}

/** Returns what to subtract from a triangle with a corner at `uv`, so that it is near 0 and samples the same pixels. */
function shiftToOrigin(mode: WrapMode, uv: number): number {
  if (mode === 'clamp') return Math.abs(uv) > MAX_REPEATS + 2 ? uv - (MAX_REPEATS + 2) : 0;
  return mode === 'mirror' ? 2 * Math.floor(uv / 2) : Math.floor(uv);
}

/** Converts a triangle's UVs to pixels, in place. It is shifted near 0, since far from 0 rounding could skip a tile. */
export function uvsToPixels(triangle: PixelTriangle, space: TextureSpace): void {
  const m = space.transform;
  const shiftU = shiftToOrigin(space.wrapU, m[0] * triangle[0] + m[1] * triangle[1] + m[2]);
  const shiftV = shiftToOrigin(space.wrapV, m[3] * triangle[0] + m[4] * triangle[1] + m[5]);
  for (let at = 0; at < 6; at += 2) {
    const u = triangle[at];
    const v = triangle[at + 1];
    triangle[at] = (m[0] * u + m[1] * v + m[2] - shiftU) * space.width;
    triangle[at + 1] = (m[3] * u + m[4] * v + m[5] - shiftV) * space.height;
  }
}
