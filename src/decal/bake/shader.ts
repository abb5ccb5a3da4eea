/** The colour that a decal gives a pixel: its material, without lights. */

import type { Paint } from './material.js';
import type { AlphaRule, MipmapCache, Mipmaps, Texels } from './mipmaps.js';
import type { Triangle } from './scanline.js';
import { type Transfer, transferOf } from './srgb.js';
import { clamp, Sampler } from './texture-sampler.js';
import { TILE } from './tiles.js';

/** A decal on a mesh, in the space of the baked image. */
export interface Layer<T> {
  /** Six per triangle, in pixels. */
  readonly triangles: Float64Array;
  /** Six per triangle: each corner's place in the decal's image. */
  readonly image: ArrayLike<number>;
  /** Three per triangle. Null without a fade. */
  readonly alphas: ArrayLike<number> | null;
  readonly region: readonly number[];
  readonly paint: Paint<T>;
}

/** The filter's weights may add up to a little less than 1, which must still pass a cutoff of 1. */
const ROUNDING = 1e-9;

/** Writes, from `at`, the factors of x and y and the constant of the linear function that is `a`, `b` and `c` at the corners. */
function fitPlane(out: Float64Array, at: number, triangle: Triangle, a: number, b: number, c: number): void {
  const x1 = triangle[2] - triangle[0];
  const y1 = triangle[3] - triangle[1];
  const x2 = triangle[4] - triangle[0];
  const y2 = triangle[5] - triangle[1];
  const area = x1 * y2 - x2 * y1;
  out[at] = ((b - a) * y2 - (c - a) * y1) / area;
  out[at + 1] = ((c - a) * x1 - (b - a) * x2) / area;
  out[at + 2] = a - out[at] * triangle[0] - out[at + 1] * triangle[1];
}

function opacityIn(row: Float64Array, at: number, weights: readonly number[] | null): number {
  return weights ? weights[0] * row[at] + weights[1] * row[at + 1] + weights[2] * row[at + 2] : row[at + 3];
}

export class Shader {
  readonly layer: Layer<Texels>;
  /** What `shade` found, for each column of a tile: sRGB red, green and blue from 0 to 255, and alpha from 0 to 1. */
  readonly row = new Float64Array(4 * TILE);
  private readonly output: Transfer;
  private readonly map: { sampler: Sampler; plain: Mipmaps; tested: Mipmaps | null } | null = null;
  private readonly opacityMap: { sampler: Sampler; mipmaps: Mipmaps; weights: readonly number[] | null } | null = null;
  /** Linear functions of a pixel: its place in the image, and its alpha. */
  private readonly toPlace = new Float64Array(6);
  private readonly fade = Float64Array.of(0, 0, 1);
  /** Whether the map's texels have been through the alpha test already. */
  private tested = false;

  constructor(layer: Layer<Texels>, cache: MipmapCache) {
    const { map, opacityMap, linear, cutoff, opacity, blended } = layer.paint;
    this.layer = layer;
    this.output = transferOf(linear);
    if (map) {
      const mipmaps = (rule: AlphaRule): Mipmaps => cache.get(map.texture, map.srgb, rule);
      const hasAlpha = map.hasAlpha && (blended || cutoff > 0);
      // A test of the mean of many texels would make fine lines jagged, or lose them. So where the test depends on the
      // texel alone, an image that shrinks is tested first.
      const testable = hasAlpha && cutoff > 0 && !opacityMap && !layer.alphas;
      this.map = {
        sampler: new Sampler(map, layer.region, this.toPlace),
        plain: mipmaps({ cutoff: 0, solid: !hasAlpha }),
        tested: testable ? mipmaps({ cutoff: cutoff / opacity, solid: !blended }) : null,
      };
    }
    if (opacityMap) {
      const { texture, srgb, weights } = opacityMap;
      const mipmaps = cache.get(texture, srgb, { cutoff: 0, solid: weights !== null });
      this.opacityMap = { sampler: new Sampler(opacityMap, layer.region, this.toPlace), mipmaps, weights };
    }
  }

  /** Turns to the layer's triangle number `index`, whose corners are `triangle`. */
  aim(index: number, triangle: Triangle): void {
    const { map, opacityMap } = this;
    const { image, alphas } = this.layer;
    for (let axis = 0, at = 6 * index; axis < 2; axis++, at++) {
      fitPlane(this.toPlace, 3 * axis, triangle, image[at], image[at + 2], image[at + 4]);
    }
    if (alphas) fitPlane(this.fade, 0, triangle, alphas[3 * index], alphas[3 * index + 1], alphas[3 * index + 2]);
    const tested = map?.tested && map.sampler.shrinks() ? map.tested : null;
    this.tested = tested !== null;
    map?.sampler.aim(tested ?? map.plain);
    opacityMap?.sampler.aim(opacityMap.mipmaps);
  }

  /** Fills the columns of `row` from `from` up to `to`. Column 0 is the pixel whose corner is at (x, y). */
  shade(x: number, y: number, from: number, to: number): void {
    const { row, output, map, opacityMap, fade, tested } = this;
    const { colour, opacity, cutoff, blended } = this.layer.paint;
    const red = colour[0];
    const green = colour[1];
    const blue = colour[2];
    map?.sampler.sample(x, y, from, to);
    opacityMap?.sampler.sample(x, y, from, to);
    // Without a map, all is white.
    const texels = map ? map.sampler.row : row.fill(1, 4 * from, 4 * to);
    const firstFade = fade[0] * (x + 0.5) + fade[1] * (y + 0.5) + fade[2];
    for (let column = from, at = 4 * from; column < to; column++, at += 4) {
      const mapAlpha = texels[at + 3];
      const straighten = mapAlpha > 0 ? 1 / mapAlpha : 0;
      row[at] = output.byteOf(red * texels[at] * straighten);
      row[at + 1] = output.byteOf(green * texels[at + 1] * straighten);
      row[at + 2] = output.byteOf(blue * texels[at + 2] * straighten);
      const mapped = opacityMap ? opacityIn(opacityMap.sampler.row, at, opacityMap.weights) : 1;
      const alpha = clamp(opacity * mapAlpha * mapped * clamp(firstFade + column * fade[0], 0, 1), 0, 1);
      if (tested) row[at + 3] = blended ? alpha : mapAlpha;
      else row[at + 3] = alpha < cutoff - ROUNDING ? 0 : blended ? alpha : 1;
    }
  }
}
