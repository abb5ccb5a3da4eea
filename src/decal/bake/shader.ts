/** The colour that a decal gives a pixel: its material, without lights. */
import type { AlphaRule, MipmapCache, Mipmaps, Texels } from './mipmaps.js';
import type { Affine, Paint } from './paint.js';
import { clamp, Sampler } from './sampler.js';
import { type Transfer, transferOf } from './srgb.js';
import type { Triangle } from './triangle.js';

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

type Plane = [perX: number, perY: number, atOrigin: number];

/** The linear function of a pixel that takes the values `a`, `b` and `c` at the corners. */
function planeThrough(triangle: Triangle, a: number, b: number, c: number): Plane {
  const x1 = triangle[2] - triangle[0];
  const y1 = triangle[3] - triangle[1];
  const x2 = triangle[4] - triangle[0];
  const y2 = triangle[5] - triangle[1];
  const area = x1 * y2 - x2 * y1;
  const perX = ((b - a) * y2 - (c - a) * y1) / area;
  const perY = ((c - a) * x1 - (b - a) * x2) / area;
  return [perX, perY, a - perX * triangle[0] - perY * triangle[1]];
}

export class Shader {
  readonly layer: Layer<Texels>;
  /** What `shade` found: sRGB red, green and blue, from 0 to 255. */
  readonly colour = new Float64Array(3);
  private readonly output: Transfer;
  private readonly map: { sampler: Sampler; plain: Mipmaps; tested: Mipmaps | null } | null = null;
  private readonly opacityMap: { sampler: Sampler; mipmaps: Mipmaps; weights: readonly number[] | null } | null = null;
  private fade: Plane = [0, 0, 1];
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
        sampler: new Sampler(map, layer.region),
        plain: mipmaps({ cutoff: 0, solid: !hasAlpha }),
        tested: testable ? mipmaps({ cutoff: cutoff / opacity, solid: !blended }) : null,
      };
    }
    if (opacityMap) {
      const { texture, srgb, weights } = opacityMap;
      const mipmaps = cache.get(texture, srgb, { cutoff: 0, solid: weights !== null });
      this.opacityMap = { sampler: new Sampler(opacityMap, layer.region), mipmaps, weights };
    }
  }

  /** Turns to the layer's triangle number `index`, whose corners are `triangle`. */
  aim(index: number, triangle: Triangle): void {
    const { map, opacityMap } = this;
    const { image, alphas } = this.layer;
    const along = (at: number): Plane => planeThrough(triangle, image[at], image[at + 2], image[at + 4]);
    const s = along(6 * index);
    const t = along(6 * index + 1);
    const toPlace: Affine = [s[0], s[1], s[2], t[0], t[1], t[2]];
    if (alphas) this.fade = planeThrough(triangle, alphas[3 * index], alphas[3 * index + 1], alphas[3 * index + 2]);
    const tested = map?.tested && map.sampler.shrinks(toPlace) ? map.tested : null;
    this.tested = tested !== null;
    map?.sampler.aim(toPlace, tested ?? map.plain);
    opacityMap?.sampler.aim(toPlace, opacityMap.mipmaps);
  }

  /** Fills `colour` for the pixel whose corner is at (x, y), and returns its alpha. */
  shade(x: number, y: number): number {
    const { colour, output, map, fade } = this;
    const { paint } = this.layer;
    let mapAlpha = 1;
    if (map) {
      map.sampler.sample(x, y);
      mapAlpha = map.sampler.result[3];
      if (mapAlpha === 0) return 0;
    }
    for (let i = 0; i < 3; i++) {
      colour[i] = output.byteOf(map ? (paint.colour[i] * map.sampler.result[i]) / mapAlpha : paint.colour[i]);
    }
    const faded = clamp(fade[0] * (x + 0.5) + fade[1] * (y + 0.5) + fade[2], 0, 1);
    const alpha = clamp(paint.opacity * mapAlpha * faded * this.mappedOpacity(x, y), 0, 1);
    if (this.tested) return paint.blended ? alpha : mapAlpha;
    return alpha < paint.cutoff ? 0 : paint.blended ? alpha : 1;
  }

  private mappedOpacity(x: number, y: number): number {
    if (!this.opacityMap) return 1;
    const { sampler, weights } = this.opacityMap;
    const { result } = sampler;
    sampler.sample(x, y);
    return weights ? weights[0] * result[0] + weights[1] * result[1] + weights[2] * result[2] : result[3];
  }
}
