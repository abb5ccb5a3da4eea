/** Draws decals into an image, tile by tile. */
import { findIslands, padIslands, type UvLayout } from './islands.js';
import type { BakeSettings, ImageSize } from './options.js';
import { countSamples, type PixelRect, type PixelTriangle, scanTriangle } from './scanline.js';
import type { DecalShader } from './shader.js';
import { areaOfTile, forTilesOfTriangle, growTiles, TILE_SIZE } from './tiles.js';

/** A decal's triangle number `index`, and the `area` of a tile that it touches. */
interface TriangleInTile {
  readonly index: number;
  readonly triangle: PixelTriangle;
  readonly area: PixelRect;
}

/** Returns, for each tile that has any, the triangles of each decal. The decals keep their order. */
function binByTile(shaders: readonly DecalShader[], settings: BakeSettings) {
  const bins = new Map<number, Map<DecalShader, TriangleInTile[]>>();
  for (const shader of shaders) {
    const { triangles } = shader.decal;
    for (let index = 0; 6 * index < triangles.length; index++) {
      forTilesOfTriangle(triangles.subarray(6 * index, 6 * index + 6), settings, (tile, area, triangle) => {
        const bin = bins.get(tile) ?? new Map<DecalShader, TriangleInTile[]>();
        if (!bin.has(shader)) bins.set(tile, bin.set(shader, []));
        bin.get(shader)?.push({ index, triangle, area });
      });
    }
  }
  return bins;
}

/** Adds a triangle to `sums`, which has the premultiplied RGBA of each pixel of a tile, summed over its samples. */
function accumulate(sums: Float64Array, masks: Uint16Array, shader: DecalShader, part: TriangleInTile): void {
  const { index, triangle, area } = part;
  const shaded = shader.row;
  let isSet = false;
  scanTriangle(triangle, area, masks, (row, from, to) => {
    // This waits for the first covered sample. A sliver without one has wild gradients, and would have mipmaps made.
    if (!isSet) shader.setTriangle(index, triangle);
    isSet = true;
    shader.shade(area.x, area.y + row, from, to);
    for (let column = from, at = 4 * (row * TILE_SIZE + from); column < to; column++, at += 4) {
      const weight = countSamples(masks[column]) * shaded[4 * column + 3];
      sums[at] += weight * shaded[4 * column];
      sums[at + 1] += weight * shaded[4 * column + 1];
      sums[at + 2] += weight * shaded[4 * column + 2];
      sums[at + 3] += weight;
    }
  });
}

/** Blends `sums` over one tile of the image `data`, as a canvas's source-over does. `used` is from `findIslands`. */
function blendTile(
  data: Uint8ClampedArray,
  size: ImageSize,
  tile: number,
  sums: Float64Array,
  used: Uint16Array,
): void {
  const { width, height } = areaOfTile(tile, size);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const at = 4 * (row * TILE_SIZE + column);
      const weight = sums[at + 3];
      if (weight === 0) continue;
      const pixel = tile + row * size.width + column;
      // Average over only the samples that the mesh covers, so that a decal does not fade at the border of a UV island.
      const samples = countSamples(used[pixel]) || 1;
      const alpha = weight < samples ? weight / samples : 1;
      // A pixel whose alpha would round to 0 gets no colour either.
      if (255 * alpha < 0.5) continue;
      const beneath = (1 - alpha) * data[4 * pixel + 3] * (1 / 255);
      const kept = beneath > 0 ? beneath / (alpha + beneath) : 0;
      const added = (1 - kept) / weight;
      for (let i = 0; i < 3; i++) data[4 * pixel + i] = added * sums[at + i] + kept * data[4 * pixel + i];
      data[4 * pixel + 3] = 255 * (alpha + beneath);
    }
  }
}

/** Draws the decals, the last on top, and returns RGBA bytes in sRGB that are not premultiplied. */
export function rasterise(
  shaders: readonly DecalShader[],
  layout: UvLayout,
  settings: BakeSettings,
): ImageData['data'] {
  const bins = binByTile(shaders, settings);
  const tiles = growTiles(bins.keys(), settings, 2 * settings.padding);
  const used = findIslands(layout, settings, tiles);
  const data = new Uint8ClampedArray(4 * settings.width * settings.height);
  const sums = new Float64Array(4 * TILE_SIZE * TILE_SIZE);
  const masks = new Uint16Array(TILE_SIZE + 1);
  for (const [tile, bin] of bins) {
    for (const [shader, triangles] of bin) {
      // A decal's triangles are summed before they are blended, or the edges between them would show.
      for (const triangle of triangles) accumulate(sums, masks, shader, triangle);
      blendTile(data, settings, tile, sums, used);
      sums.fill(0);
    }
  }
  padIslands(new Uint32Array(data.buffer), used, settings, tiles);
  return data;
}
