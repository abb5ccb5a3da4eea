/** Filters a texture over the footprint of a pixel, as a GPU does with anisotropic filtering. */

import { chain, type TextureUse, type Wrap } from './material.js';
import type { Mipmaps, Texels } from './mipmaps.js';
import { modulo, TILE } from './tiles.js';

/** Along one side of a footprint. One that is longer and thinner than this allows is blurred across. */
const MAX_TAPS = 16;
/** The taps are at most this many texels apart. */
const TAP_SPACING = 1.25;

function wrap(place: number, mode: Wrap): number {
  if (mode === 'repeat') return modulo(place, 1);
  return mode === 'mirror' ? 1 - Math.abs(modulo(place, 2) - 1) : Math.min(1, Math.max(0, place));
}

/** A place is (s, t), from 0 to 1 over the decal's image. */
export class Sampler {
  /** What `sample` found, for each column of a tile: red, green and blue, each times alpha, and alpha. */
  readonly row = new Float64Array(4 * TILE);
  private readonly use: TextureUse<Texels>;
  /** An `Affine` from a place to the texture. */
  private readonly transform: Float64Array;
  private texels: Texels;
  private values: Float64Array = new Float64Array(0);
  /** An `Affine` from a pixel to its place, which the owner sets for each triangle. */
  private readonly toPlace: Float64Array;
  /** The level's size, before it was rounded up. */
  private width = 0;
  private height = 0;
  private tapsX = 1;
  private tapsY = 1;
  private sharp = false;
  /** Half a texel. Taps stay this far within the image, or they would see past its edge into an atlas, or round a repeat. */
  private insetS = 0;
  private insetT = 0;

  constructor(use: TextureUse<Texels>, [u0, v0, u1, v1]: readonly number[], toPlace: Float64Array) {
    this.use = use;
    this.toPlace = toPlace;
    this.texels = use.texture;
    this.transform = Float64Array.from(chain([u1 - u0, 0, u0, 0, v1 - v0, v0], use.transform));
  }

  /** How many texels of the full image lie along a step of (s, t). */
  private span(s: number, t: number): number {
    const { transform: m, use } = this;
    const across = (m[0] * s + m[1] * t) * use.texture.width;
    const down = (m[3] * s + m[4] * t) * use.texture.height;
    return Math.sqrt(across * across + down * down);
  }

  /** Whether a pixel takes in several texels. */
  shrinks(): boolean {
    const { toPlace } = this;
    return Math.max(this.span(toPlace[0], toPlace[3]), this.span(toPlace[1], toPlace[4])) > TAP_SPACING;
  }

  /** Chooses the level and the taps for the present triangle. */
  aim(mipmaps: Mipmaps): void {
    const { toPlace } = this;
    const { width, height } = mipmaps.source;
    const alongX = this.span(toPlace[0], toPlace[3]);
    const alongY = this.span(toPlace[1], toPlace[4]);
    const finest = Math.max(1, Math.min(alongX, alongY), Math.max(alongX, alongY) / (MAX_TAPS / 2));
    // The nudge keeps the triangles of an image that is halved exactly on one level.
    const level = 31 - Math.clz32(Math.min(finest * 1.001, 2 * Math.max(width, height)) || 1);
    const texel = 1 << level;
    this.texels = mipmaps.level(level);
    this.values = mipmaps.transfer.values;
    this.width = width / texel;
    this.height = height / texel;
    this.tapsX = Math.min(MAX_TAPS, Math.ceil(alongX / texel / TAP_SPACING) || 1);
    this.tapsY = Math.min(MAX_TAPS, Math.ceil(alongY / texel / TAP_SPACING) || 1);
    this.sharp = this.use.nearest && !this.shrinks();
    this.insetS = Math.min(0.5, (0.5 * texel) / this.span(1, 0));
    this.insetT = Math.min(0.5, (0.5 * texel) / this.span(0, 1));
  }

  /** Fills the columns of `row` from `from` up to `to`. Column 0 is the pixel whose corner is at (x, y). */
  sample(x: number, y: number, from: number, to: number): void {
    const { row, tapsX, tapsY } = this;
    for (let at = 4 * from; at < 4 * to; at++) row[at] = 0;
    for (let j = 0; j < tapsY; j++) {
      for (let i = 0; i < tapsX; i++) this.addTap(x + (i + 0.5) / tapsX, y + (j + 0.5) / tapsY, from, to);
    }
  }

  /** Adds one bilinear tap to each column. That of column 0 is at (x, y). */
  private addTap(x: number, y: number, from: number, to: number): void {
    const { row, toPlace, transform: m, insetS, insetT, values, sharp, width: scaleU, height: scaleV } = this;
    const { data, width, height } = this.texels;
    const share = 1 / (255 * this.tapsX * this.tapsY);
    const firstS = toPlace[0] * x + toPlace[1] * y + toPlace[2];
    const firstT = toPlace[3] * x + toPlace[4] * y + toPlace[5];
    for (let column = from, at = 4 * from; column < to; column++, at += 4) {
      const s = clamp(firstS + column * toPlace[0], insetS, 1 - insetS);
      const t = clamp(firstT + column * toPlace[3], insetT, 1 - insetT);
      let u = m[0] * s + m[1] * t + m[2];
      let v = m[3] * s + m[4] * t + m[5];
      if (u < 0 || u > 1) u = wrap(u, this.use.wrapU);
      if (v < 0 || v > 1) v = wrap(v, this.use.wrapV);
      u = clamp(u * scaleU - 0.5, 0, width - 1);
      v = clamp(v * scaleV - 0.5, 0, height - 1);
      if (sharp) {
        u = Math.round(u);
        v = Math.round(v);
      }
      // The four texels around the tap, and their weights times their alphas.
      const right = u - (u | 0);
      const below = v - (v | 0);
      const a = 4 * ((v | 0) * width + (u | 0));
      const b = right > 0 ? a + 4 : a;
      const c = below > 0 ? a + 4 * width : a;
      const d = c + b - a;
      const lower = share * below;
      const upper = share - lower;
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

/** Quicker than `Math.min` and `Math.max`, and NaN gives `min`. */
export function clamp(value: number, min: number, max: number): number {
  if (value > max) return max;
  if (value > min) return value;
  return min;
}
