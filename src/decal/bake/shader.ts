/** Computes the colour that a decal gives a pixel, as an unlit fragment shader would. */
import type { Coverage } from '../build/coverage.js';
import type { BakeMaterial, Emission, MaterialMap } from './material.js';
import type { MipChain, MipmappedImage } from './mipmaps.js';
import type { PixelTriangle } from './scanline.js';
import { type TransferFunction, toByte, transferFunction } from './srgb.js';
import { clamp, TextureSampler } from './texture-sampler.js';
import { TILE_SIZE } from './tiles.js';

/** The part of a decal that lies on the baked mesh. */
export interface DecalToBake<Texture = unknown> {
  /** Its triangles in pixels of the baked image, six numbers each. */
  readonly triangles: Float64Array;
  readonly coverage: Coverage;
  readonly material: BakeMaterial<Texture>;
}

/** A filter's weights may add up to a little less than 1, and that alpha must still pass a cutoff of 1. */
const ALPHA_TOLERANCE = 1e-9;

/** Finds the function p x + q y + r that is `a`, `b` and `c` at the corners, and writes p, q and r from `out[at]`. */
function fitLinear(out: Float64Array, at: number, triangle: PixelTriangle, a: number, b: number, c: number): void {
  const x1 = triangle[2] - triangle[0];
  const y1 = triangle[3] - triangle[1];
  const x2 = triangle[4] - triangle[0];
  const y2 = triangle[5] - triangle[1];
  const area = x1 * y2 - x2 * y1;
  out[at] = ((b - a) * y2 - (c - a) * y1) / area;
  out[at + 1] = ((c - a) * x1 - (b - a) * x2) / area;
  out[at + 2] = a - out[at] * triangle[0] - out[at + 1] * triangle[1];
}

function opacityIn(row: Float64Array, at: number, weights?: readonly number[] | null): number {
  return weights ? weights[0] * row[at] + weights[1] * row[at + 1] + weights[2] * row[at + 2] : row[at + 3];
}

/** Returns one channel of the colour `base` with `emission` applied. `texel` is that channel of the emissive map. */
function emit({ colour, scale, isAdded }: Emission<unknown>, channel: number, base: number, texel: number): number {
  const emitted = colour[channel] + scale[channel] * texel;
  return isAdded ? base + emitted : base * clamp(emitted, 0, 1);
}

/** A texture that is sampled from one chain of mipmaps. */
interface SampledMap {
  readonly sampler: TextureSampler;
  readonly mipmaps: MipChain;
}

export class DecalShader {
  readonly decal: DecalToBake;
  /** The result of `shade`, for each column of a tile: sRGB from 0 to 255, and alpha from 0 to 1. */
  readonly row = new Float64Array(4 * TILE_SIZE);
  private readonly output: TransferFunction;
  private readonly map: { sampler: TextureSampler; plain: MipChain; alphaTested: MipChain | null } | null = null;
  private readonly emissiveMap: SampledMap | null;
  private readonly opacityMap: SampledMap | null;
  /** Linear functions of a pixel in the current triangle: its two coordinates across the decal, and the decal's fade. */
  private readonly pixelToDecal = new Float64Array(6);
  private readonly fade = Float64Array.of(0, 0, 1);
  /** Whether the current triangle samples mipmaps that have already been through the alpha test. */
  private isPretested = false;

  /** `images` has the pixels of each of the material's textures. */
  constructor(decal: DecalToBake, images: ReadonlyMap<unknown, MipmappedImage>) {
    const { map, emission, opacityMap, linear, cutoff, opacity, blended } = decal.material;
    const { region, alphas } = decal.coverage;
    this.decal = decal;
    this.output = transferFunction(linear);
    if (map) {
      const image = images.get(map.texture) as MipmappedImage;
      const hasAlpha = map.hasAlpha && (blended || cutoff > 0);
      // An alpha test after minification makes fine lines jagged, or loses them. So if the test depends on nothing but
      // the texel, it is applied to the image before the mipmaps are made.
      const canPretest = hasAlpha && cutoff > 0 && !opacityMap && !alphas;
      this.map = {
        sampler: new TextureSampler(map, image.source, region, this.pixelToDecal),
        plain: image.chain(map.srgb, 0, !hasAlpha),
        alphaTested: canPretest ? image.chain(map.srgb, cutoff / opacity, !blended) : null,
      };
    }
    const sampled = (other: MaterialMap<unknown>, ignoresAlpha: boolean): SampledMap => {
      const image = images.get(other.texture) as MipmappedImage;
      const sampler = new TextureSampler(other, image.source, region, this.pixelToDecal);
      return { sampler, mipmaps: image.chain(other.srgb, 0, ignoresAlpha) };
    };
    this.emissiveMap = emission?.map ? sampled(emission.map, true) : null;
    this.opacityMap = opacityMap && sampled(opacityMap, opacityMap.weights !== null);
  }

  /** Prepares to shade the decal's triangle number `index`, whose corners are at `triangle`. */
  setTriangle(index: number, triangle: PixelTriangle): void {
    const { map, emissiveMap, opacityMap } = this;
    const { image, alphas } = this.decal.coverage;
    for (let axis = 0, at = 6 * index; axis < 2; axis++, at++) {
      fitLinear(this.pixelToDecal, 3 * axis, triangle, image[at], image[at + 2], image[at + 4]);
    }
    if (alphas) fitLinear(this.fade, 0, triangle, alphas[3 * index], alphas[3 * index + 1], alphas[3 * index + 2]);
    const pretested = map?.alphaTested && map.sampler.isMinified() ? map.alphaTested : null;
    this.isPretested = pretested !== null;
    map?.sampler.chooseMipmap(pretested ?? map.plain);
    emissiveMap?.sampler.chooseMipmap(emissiveMap.mipmaps);
    opacityMap?.sampler.chooseMipmap(opacityMap.mipmaps);
  }

  /** Fills the columns of `row` from `from` up to `to`. Column 0 is the pixel whose corner is at (x, y). */
  shade(x: number, y: number, from: number, to: number): void {
    const { row, output, map, emissiveMap, opacityMap, fade, isPretested } = this;
    const { colour, emission, opacity, cutoff, blended } = this.decal.material;
    const weights = this.decal.material.opacityMap?.weights;
    const red = colour[0];
    const green = colour[1];
    const blue = colour[2];
    map?.sampler.sample(x, y, from, to);
    emissiveMap?.sampler.sample(x, y, from, to);
    opacityMap?.sampler.sample(x, y, from, to);
    // Without a map, every texel is opaque white.
    const texels = map ? map.sampler.row : row.fill(1, 4 * from, 4 * to);
    const firstFade = fade[0] * (x + 0.5) + fade[1] * (y + 0.5) + fade[2];
    for (let column = from, at = 4 * from; column < to; column++, at += 4) {
      const mapAlpha = texels[at + 3];
      const unpremultiply = mapAlpha > 0 ? 1 / mapAlpha : 0;
      if (emission) {
        for (let i = 0; i < 3; i++) {
          const base = colour[i] * texels[at + i] * unpremultiply;
          row[at + i] = toByte(output, emit(emission, i, base, emissiveMap ? emissiveMap.sampler.row[at + i] : 0));
        }
      } else {
        row[at] = toByte(output, red * texels[at] * unpremultiply);
        row[at + 1] = toByte(output, green * texels[at + 1] * unpremultiply);
        row[at + 2] = toByte(output, blue * texels[at + 2] * unpremultiply);
      }
      const mapOpacity = opacityMap ? opacityIn(opacityMap.sampler.row, at, weights) : 1;
      const alpha = clamp(opacity * mapAlpha * mapOpacity * clamp(firstFade + column * fade[0], 0, 1), 0, 1);
      if (isPretested) row[at + 3] = blended ? alpha : mapAlpha;
      else row[at + 3] = alpha < cutoff - ALPHA_TOLERANCE ? 0 : blended ? alpha : 1;
    }
  }
}
