/** Which pixels a mesh's UV islands use, and the padding around them. */
import type { TextureSpace } from './options.js';
import { FULL_MASK, type Rectangle, scanTriangle, type Triangle } from './scanline.js';
import { areaOfTile, forTilesOfTriangle, MAX_REPEATS, modulo, repeatsOf, TILE, toPixels } from './tiles.js';

/** A mesh in its texture's space. */
export interface UvLayout {
  readonly vertexCount: number;
  /** Two per vertex. */
  readonly uvs: ArrayLike<number>;
  /** Three per triangle. Null takes the vertices in order. */
  readonly indices: ArrayLike<number> | null;
}

/** For each pixel of `tiles`, the mask of the samples that the mesh covers. */
export function findIslands(
  { vertexCount, uvs, indices }: UvLayout,
  size: TextureSpace,
  tiles: ReadonlySet<number>,
): Uint16Array {
  const used = new Uint16Array(size.width * size.height);
  const masks = new Uint16Array(TILE + 1);
  const triangle = new Float64Array(6);
  /** How many pixels of each tile are full. Where UVs tile, the first few triangles leave nothing to find. */
  const full = new Map([...tiles].map((tile) => [tile, 0]));

  function mark(tile: number, area: Rectangle, drawn: Triangle): void {
    const before = full.get(tile);
    if (before === undefined) return;
    let count = before;
    scanTriangle(drawn, area, masks, (row, from, to) => {
      for (let column = from, pixel = tile + row * size.width + from; column < to; column++, pixel++) {
        if (used[pixel] === FULL_MASK) continue;
        used[pixel] |= masks[column];
        if (used[pixel] === FULL_MASK) count++;
      }
    });
    if (count === area.width * area.height) full.delete(tile);
    else if (count > before) full.set(tile, count);
  }

  const corners = indices ? indices.length : vertexCount;
  for (let corner = 0; corner + 2 < corners && full.size > 0; corner += 3) {
    for (let i = 0; i < 3; i++) {
      const vertex = indices ? indices[corner + i] : corner + i;
      triangle[2 * i] = uvs[2 * vertex];
      triangle[2 * i + 1] = uvs[2 * vertex + 1];
    }
    toPixels(triangle, size);
    const repeats = repeatsOf(triangle, size);
    if (repeats > MAX_REPEATS) return used.fill(FULL_MASK);
    if (repeats > 0) forTilesOfTriangle(triangle, size, mark);
  }
  return used;
}

/** Steps in x and y to a pixel's neighbours, the nearer ones first. */
const STEPS = [-1, 0, 1, 0, 0, -1, 0, 1, -1, -1, 1, -1, -1, 1, 1, 1];

/** A step over the edge of an image that does not repeat stays at `pixel`. */
function neighbourOf(pixel: number, step: number, { width, height, wrapU, wrapV }: TextureSpace): number {
  const row = Math.floor(pixel / width);
  const x = pixel - row * width + STEPS[step];
  const y = row + STEPS[step + 1];
  const isOutside = (wrapU !== 'repeat' && (x < 0 || x >= width)) || (wrapV !== 'repeat' && (y < 0 || y >= height));
  return isOutside ? pixel : modulo(y, height) * width + modulo(x, width);
}

/** The used pixels that are next to an unused one of `tiles`. */
function findBorders(used: Uint16Array, size: TextureSpace, tiles: Iterable<number>): number[] {
  const { width, height } = size;
  const borders = new Set<number>();
  for (const tile of tiles) {
    const area = areaOfTile(tile, size);
    for (let y = area.y; y < area.y + area.height; y++) {
      const row = y * width;
      const above = modulo(y - 1, height) * width;
      const below = modulo(y + 1, height) * width;
      for (let x = area.x; x < area.x + area.width; x++) {
        if (used[row + x] !== 0) continue;
        const left = x > 0 ? x - 1 : width - 1;
        const right = x < width - 1 ? x + 1 : 0;
        const sides = used[row + left] | used[row + right] | used[above + x] | used[below + x];
        if ((sides | used[above + left] | used[above + right] | used[below + left] | used[below + right]) === 0)
          continue;
        for (let step = 0; step < STEPS.length; step += 2) {
          const neighbour = neighbourOf(row + x, step, size);
          if (used[neighbour] !== 0) borders.add(neighbour);
        }
      }
    }
  }
  return [...borders];
}

/**
 * Gives each unused pixel within `padding` of an island the value of the nearest used one. An island without a print
 * spreads too, which keeps its neighbour's print from its border. So `tiles`, where `used` is known, must reach twice
 * the padding past the print. It marks what it fills in `used`.
 */
export function pad(
  pixels: Uint32Array,
  used: Uint16Array,
  size: TextureSpace,
  tiles: Iterable<number>,
  padding: number,
): void {
  let ring = padding > 0 ? findBorders(used, size, tiles) : [];
  for (let distance = 0; distance < padding; distance++) {
    const next: number[] = [];
    for (let step = 0; step < STEPS.length; step += 2) {
      for (const pixel of ring) {
        const neighbour = neighbourOf(pixel, step, size);
        if (used[neighbour] !== 0) continue;
        used[neighbour] = FULL_MASK;
        pixels[neighbour] = pixels[pixel];
        next.push(neighbour);
      }
    }
    ring = next;
  }
}
