/** Draws layers into an image, tile by tile. */
import { findIslands, pad, type UvLayout } from './islands.js';
import { MipmapCache, type Texels } from './mipmaps.js';
import type { Bake } from './options.js';
import { countSamples, type Rectangle, scanTriangle, type Triangle } from './scanline.js';
import { type Layer, Shader } from './shader.js';
import { areaOfTile, forTilesOfTriangle, growTiles, TILE } from './tiles.js';

/** One of a layer's triangles, where it meets a tile. */
interface Fragment {
  readonly index: number;
  readonly triangle: Triangle;
  readonly area: Rectangle;
}

/** What each layer has in one tile, the oldest layer first. */
type Bin = Map<Shader, Fragment[]>;

function sortIntoTiles(layers: readonly Layer<Texels>[], bake: Bake): Map<number, Bin> {
  const bins = new Map<number, Bin>();
  const cache = new MipmapCache();
  for (const layer of layers) {
    const shader = new Shader(layer, cache);
    for (let index = 0; 6 * index < layer.triangles.length; index++) {
      forTilesOfTriangle(layer.triangles.subarray(6 * index, 6 * index + 6), bake, (tile, area, triangle) => {
        if (!bins.has(tile)) bins.set(tile, new Map());
        const bin = bins.get(tile) as Bin;
        if (!bin.has(shader)) bin.set(shader, []);
        bin.get(shader)?.push({ index, triangle, area });
      });
    }
  }
  return bins;
}

/** The image, while it is drawn. */
class Target {
  readonly data: Uint8ClampedArray<ArrayBuffer>;
  private readonly bake: Bake;
  /** From `findIslands`. */
  private readonly used: Uint16Array;
  private readonly masks = new Uint16Array(TILE + 1);
  /** One layer in one tile: for each pixel, the sums over its samples of colour times alpha, and of alpha. */
  private readonly sums = new Float64Array(4 * TILE * TILE);

  constructor(bake: Bake, used: Uint16Array) {
    this.data = new Uint8ClampedArray(4 * bake.width * bake.height);
    this.bake = bake;
    this.used = used;
  }

  /** Adds a triangle to the sums. Those of one layer are summed before they are blended, or their edges would show. */
  add(shader: Shader, { index, triangle, area }: Fragment): void {
    const { masks, sums } = this;
    const shaded = shader.row;
    let aimed = false;
    scanTriangle(triangle, area, masks, (row, from, to) => {
      // Not sooner: a sliver that covers no sample has no meaningful footprint, and would have mipmaps made for it.
      if (!aimed) shader.aim(index, triangle);
      aimed = true;
      shader.shade(area.x, area.y + row, from, to);
      for (let column = from, at = 4 * (row * TILE + from); column < to; column++, at += 4) {
        const weight = countSamples(masks[column]) * shaded[4 * column + 3];
        sums[at] += weight * shaded[4 * column];
        sums[at + 1] += weight * shaded[4 * column + 1];
        sums[at + 2] += weight * shaded[4 * column + 2];
        sums[at + 3] += weight;
      }
    });
  }

  /** Lays the sums over the tile, as a canvas blends, and clears them. */
  blend(tile: number): void {
    const { data, sums, used, bake } = this;
    const { width, height } = areaOfTile(tile, bake);
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const at = 4 * (row * TILE + column);
        const weight = sums[at + 3];
        if (weight === 0) continue;
        const pixel = tile + row * bake.width + column;
        // Over the samples that the mesh uses, not over all: a print does not thin out where its island ends.
        const samples = countSamples(used[pixel]) || 1;
        const alpha = weight < samples ? weight / samples : 1;
        // What rounds to clear gets no colour either.
        if (255 * alpha < 0.5) continue;
        const beneath = (1 - alpha) * data[4 * pixel + 3] * (1 / 255);
        const kept = beneath > 0 ? beneath / (alpha + beneath) : 0;
        const added = (1 - kept) / weight;
        for (let i = 0; i < 3; i++) data[4 * pixel + i] = added * sums[at + i] + kept * data[4 * pixel + i];
        data[4 * pixel + 3] = 255 * (alpha + beneath);
      }
    }
    sums.fill(0);
  }
}

/** The layers, the last on top, as bytes of sRGB that are not premultiplied. */
export function rasterise(
  layers: readonly Layer<Texels>[],
  layout: UvLayout,
  bake: Bake,
): Uint8ClampedArray<ArrayBuffer> {
  const bins = sortIntoTiles(layers, bake);
  const tiles = growTiles(bins.keys(), bake, 2 * bake.padding);
  const used = findIslands(layout, bake, tiles);
  const target = new Target(bake, used);
  for (const [tile, bin] of bins) {
    for (const [shader, fragments] of bin) {
      for (const fragment of fragments) target.add(shader, fragment);
      target.blend(tile);
    }
  }
  pad(new Uint32Array(target.data.buffer), used, bake, tiles, bake.padding);
  return target.data;
}
