/** Filters a texture over the area that a pixel covers, as a GPU does with anisotropic filtering. */

import { concatAffine, type MaterialMap, type WrapMode } from './material.js';
import type { MipChain, Texels } from './mipmaps.js';
import { transferFunction } from './srgb.js';
import { modulo, TILE_SIZE } from './tiles.js';

/** The most bilinear taps along one side of a pixel. A pixel that needs more reads a smaller, blurrier mipmap. */
const MAX_TAPS = 16;
/** The taps are at most this many texels apart. */
const TAP_SPACING = 1.25;

function applyWrapMode(uv: number, mode: WrapMode): number {
  if (mode === 'repeat') return modulo(uv, 1);
  return mode === 'mirror' ? 1 - Math.abs(modulo(uv, 2) - 1) : clamp(uv, 0, 1);
}

/** Samples one of a decal's textures. The coordinates (s, t) run from 0 to 1 across the decal, whatever its `region`. */
export class TextureSampler {
  /** The result of `sample`: premultiplied RGBA for each column of a tile. */
  readonly row = new Float64Array(4 * TILE_SIZE);
  private readonly map: MaterialMap<unknown>;
  private readonly source: Texels;
  private readonly values: Float64Array;
  /** The affine transform from a pixel of the bake to (s, t). The caller overwrites it for each triangle. */
  private readonly pixelToDecal: Float64Array;
  /** The affine transform from (s, t) to the texture's image. */
  private readonly decalToImage: Float64Array;
  /** The chosen mipmap, and its size before that was rounded up to whole texels. */
  private texels: Texels;
  private width = 0;
  private height = 0;
  private tapsX = 1;
  private tapsY = 1;
  private nearest = false;
  /** Half a texel. Taps stay this far inside the decal, so that nothing bleeds in from an atlas or a repeat. */
  private insetS = 0;
  private insetT = 0;

  constructor(map: MaterialMap<unknown>, source: Texels, region: readonly number[], pixelToDecal: Float64Array) {
    const [u0, v0, u1, v1] = region;
    this.map = map;
    this.source = this.texels = source;
    this.values = transferFunction(map.srgb).values;
    this.pixelToDecal = pixelToDecal;
    this.decalToImage = Float64Array.from(concatAffine([u1 - u0, 0, u0, 0, v1 - v0, v0], map.transform));
  }

  /** Returns the length of a step of (s, t), in texels of the full image. */
  private texelsAlong(s: number, t: number): number {
    const { decalToImage: m, source } = this;
    const across = (m[0] * s + m[1] * t) * source.width;
    const down = (m[3] * s + m[4] * t) * source.height;
    return Math.sqrt(across * across + down * down);
  }

  /** Whether one pixel of the current triangle covers several texels. */
  isMinified(): boolean {
    const { pixelToDecal: m } = this;
    return Math.max(this.texelsAlong(m[0], m[3]), this.texelsAlong(m[1], m[4])) > TAP_SPACING;
  }

  /** Chooses the mipmap and the number of taps for the current triangle. */
  chooseMipmap(mipmaps: MipChain): void {
    const { pixelToDecal: m } = this;
    const { width, height } = this.source;
    const alongX = this.texelsAlong(m[0], m[3]);
    const alongY = this.texelsAlong(m[1], m[4]);
    const finest = Math.max(1, Math.min(alongX, alongY), Math.max(alongX, alongY) / (MAX_TAPS / 2));
    // Without the 1.001, rounding would split the triangles of an exactly halved image between two mipmaps.
    const mip = 31 - Math.clz32(Math.min(finest * 1.001, 2 * Math.max(width, height)) || 1);
    const texelSize = 1 << mip;
    this.texels = mipmaps(mip);
    this.width = width / texelSize;
    this.height = height / texelSize;
    this.tapsX = Math.min(MAX_TAPS, Math.ceil(alongX / texelSize / TAP_SPACING) || 1);
    this.tapsY = Math.min(MAX_TAPS, Math.ceil(alongY / texelSize / TAP_SPACING) || 1);
    this.nearest = this.map.nearest && !this.isMinified();
    this.insetS = Math.min(0.5, (0.5 * texelSize) / this.texelsAlong(1, 0));
    this.insetT = Math.min(0.5, (0.5 * texelSize) / this.texelsAlong(0, 1));
  }

  /** Fills the columns of `row` from `from` up to `to`. Column 0 is the pixel whose corner is at (x, y). */
  sample(x: number, y: number, from: number, to: number): void {
    const { row, tapsX, tapsY } = this;
    for (let at = 4 * from; at < 4 * to; at++) row[at] = 0;
    for (let j = 0; j < tapsY; j++) {
      for (let i = 0; i < tapsX; i++) this.addTap(x + (i + 0.5) / tapsX, y + (j + 0.5) / tapsY, from, to);
    }
  }

  /** Adds one bilinear tap to each column. The tap of column 0 is at (x, y). */
  private addTap(x: number, y: number, from: number, to: number): void {
    const { row, pixelToDecal, decalToImage: m, insetS, insetT, values, nearest, width: scaleU, height: scaleV } = this;
    const { data, width, height } = this.texels;
    const tapWeight = 1 / (255 * this.tapsX * this.tapsY);
    const firstS = pixelToDecal[0] * x + pixelToDecal[1] * y + pixelToDecal[2];
    const firstT = pixelToDecal[3] * x + pixelToDecal[4] * y + pixelToDecal[5];
    for (let column = from, at = 4 * from; column < to; column++, at += 4) {
      const s = clamp(firstS + column * pixelToDecal[0], insetS, 1 - insetS);
      const t = clamp(firstT + column * pixelToDecal[3], insetT, 1 - insetT);
      let u = m[0] * s + m[1] * t + m[2];
      let v = m[3] * s + m[4] * t + m[5];
      if (u < 0 || u > 1) u = applyWrapMode(u, this.map.wrapU);
      if (v < 0 || v > 1) v = applyWrapMode(v, this.map.wrapV);
      u = clamp(u * scaleU - 0.5, 0, width - 1);
      v = clamp(v * scaleV - 0.5, 0, height - 1);
      if (nearest) {
        u = Math.round(u);
        v = Math.round(v);
      }
      // a, b, c and d are the four texels around the tap. Their bilinear weights are multiplied by their alphas.
      const right = u - (u | 0);
      const below = v - (v | 0);
      const a = 4 * ((v | 0) * width + (u | 0));
      const b = right > 0 ? a + 4 : a;
      const c = below > 0 ? a + 4 * width : a;
      const d = c + b - a;
      const lower = tapWeight * below;
      const upper = tapWeight - lower;
      const wa = (1 - right) * upper * data[a + 3];
      const wb = right * upper * data[b + 3];
      const wc = (1 - right) * lower * data[c + 3];
      const wd = right * lower * data[d + 3];
      for (let i = 0; i < 3; i++) {
        row[at + i] +=
          wa * values[data[a + i]] + wb * values[data[b + i]] + wc * values[data[c + i]] + wd * values[data[d + i]];
      }
      row[at + 3] += wa + wb + wc + wd;
    }
  }
}

/** This is faster than `Math.min` and `Math.max`, and turns NaN into `min`. */
export function clamp(value: number, min: number, max: number): number {
  if (value > max) return max;
  if (value > min) return value;
  return min;
}
