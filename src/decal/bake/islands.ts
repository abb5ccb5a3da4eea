/** Finds the pixels that a mesh's UV islands cover, and pads the islands so that no seam shows. */
import type { BakeSettings, TextureSpace } from './options.js';
import { FULL_MASK, type PixelRect, type PixelTriangle, scanTriangle } from './scanline.js';
import { areaOfTile, countRepeats, forTilesOfTriangle, MAX_REPEATS, modulo, TILE_SIZE, uvsToPixels } from './tiles.js';

/** A mesh's triangles in one of its UV sets. */
export interface UvLayout {
  readonly vertexCount: number;
  readonly uvs: ArrayLike<number>;
  /** Null if the mesh is not indexed. */
  readonly indices: ArrayLike<number> | null;
}

export function countCorners({ indices, vertexCount }: UvLayout): number {
  return indices ? indices.length : vertexCount;
}

/** Sets `triangle` to the pixels of the mesh's triangle that starts at `corner`. */
export function readTriangle(triangle: PixelTriangle, layout: UvLayout, corner: number, space: TextureSpace): void {
  const { uvs, indices } = layout;
  for (let i = 0; i < 3; i++) {
    const vertex = indices ? indices[corner + i] : corner + i;
    triangle[2 * i] = uvs[2 * vertex];
    triangle[2 * i + 1] = uvs[2 * vertex + 1];
  }
  uvsToPixels(triangle, space);
}

/** Returns, for each pixel of the image, a mask of the samples that the mesh covers. Only `tiles` are filled in. */
export function findIslands(layout: UvLayout, space: TextureSpace, tiles: ReadonlySet<number>): Uint16Array {
  const used = new Uint16Array(space.width * space.height);
  const masks = new Uint16Array(TILE_SIZE + 1);
  const triangle = new Float64Array(6);
  // Counts each tile's fully covered pixels. A full tile is dropped, so a mesh with repeating UVs is done early.
  const fullPixels = new Map([...tiles].map((tile) => [tile, 0]));

  function mark(tile: number, area: PixelRect, drawn: PixelTriangle): void {
    const before = fullPixels.get(tile);
    if (before === undefined) return;
    let count = before;
    scanTriangle(drawn, area, masks, (row, from, to) => {
      for (let column = from, pixel = tile + row * space.width + from; column < to; column++, pixel++) {
        if (used[pixel] === FULL_MASK) continue;
        used[pixel] |= masks[column];
        if (used[pixel] === FULL_MASK) count++;
      }
    });
    if (count === area.width * area.height) fullPixels.delete(tile);
    else if (count > before) fullPixels.set(tile, count);
  }

  const corners = countCorners(layout);
  for (let corner = 0; corner + 2 < corners && fullPixels.size > 0; corner += 3) {
    readTriangle(triangle, layout, corner, space);
    const repeats = countRepeats(triangle, space);
    if (repeats > MAX_REPEATS) return used.fill(FULL_MASK);
    if (repeats > 0) forTilesOfTriangle(triangle, space, mark);
  }
  return used;
}

/** The x and y offsets of a pixel's eight neighbours, with the diagonal ones last. */
const NEIGHBOUR_STEPS = [-1, 0, 1, 0, 0, -1, 0, 1, -1, -1, 1, -1, -1, 1, 1, 1];

/** Returns `pixel` itself for a step over the edge of an image that does not repeat. */
function neighbourOf(pixel: number, step: number, { width, height, wrapU, wrapV }: TextureSpace): number {
  const row = Math.floor(pixel / width);
  const x = pixel - row * width + NEIGHBOUR_STEPS[step];
  const y = row + NEIGHBOUR_STEPS[step + 1];
  const isOutside = (wrapU !== 'repeat' && (x < 0 || x >= width)) || (wrapV !== 'repeat' && (y < 0 || y >= height));
  return isOutside ? pixel : modulo(y, height) * width + modulo(x, width);
}

/** Returns the covered pixels that are next to an uncovered pixel in `tiles`. */
function findBorders(used: Uint16Array, space: TextureSpace, tiles: Iterable<number>): number[] {
  const { width, height } = space;
  const borders = new Set<number>();
  for (const tile of tiles) {
    const area = areaOfTile(tile, space);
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
        for (let step = 0; step < NEIGHBOUR_STEPS.length; step += 2) {
          const neighbour = neighbourOf(row + x, step, space);
          if (used[neighbour] !== 0) borders.add(neighbour);
        }
      }
    }
  }
  return [...borders];
}

/**
 * Gives each uncovered pixel within `padding` of an island the colour of the nearest covered one, and marks it in `used`.
 * An island without a decal spreads too, which keeps a neighbour's decal off its border. So `used` must be known for
 * `tiles` that reach twice the padding past the decals.
 */
export function padIslands(pixels: Uint32Array, used: Uint16Array, space: BakeSettings, tiles: Iterable<number>): void {
  const { padding } = space;
  let front = padding > 0 ? findBorders(used, space, tiles) : [];
  for (let distance = 0; distance < padding; distance++) {
    const next: number[] = [];
    for (let step = 0; step < NEIGHBOUR_STEPS.length; step += 2) {
      for (const pixel of front) {
        const neighbour = neighbourOf(pixel, step, space);
        if (used[neighbour] !== 0) continue;
        used[neighbour] = FULL_MASK;
        pixels[neighbour] = pixels[pixel];
        next.push(neighbour);
      }
    }
    front = next;
  }
}
