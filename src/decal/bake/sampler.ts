/** Filters a texture over the footprint of a pixel, as a GPU does with anisotropic filtering. */
import type { Mipmaps, Texels } from './mipmaps.js';
import { type Affine, chain, type TextureUse, type Wrap } from './paint.js';
import { modulo } from './tiles.js';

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
  /** What `sample` found: red, green and blue, each times alpha, and alpha. */
  readonly result = new Float64Array(4);
  private readonly use: TextureUse<Texels>;
  /** From a place to the texture. */
  private readonly transform: Affine;
  private texels: Texels;
  private values: Float64Array = new Float64Array(0);
  /** From a pixel to its place. */
  private toPlace: Affine = [0, 0, 0, 0, 0, 0];
  /** The level's size, before it was rounded up. */
  private width = 0;
  private height = 0;
  private tapsX = 1;
  private tapsY = 1;
  private sharp = false;
  /** Half a texel. Taps stay this far within the image, or they would see past its edge into an atlas, or round a repeat. */
  private insetS = 0;
  private insetT = 0;

  constructor(use: TextureUse<Texels>, [u0, v0, u1, v1]: readonly number[]) {
    this.use = use;
    this.texels = use.texture;
    this.transform = chain([u1 - u0, 0, u0, 0, v1 - v0, v0], use.transform);
  }

  /** How many texels of the full image lie along a step of (s, t). */
  private span(s: number, t: number): number {
    const { transform: m, use } = this;
    const across = (m[0] * s + m[1] * t) * use.texture.width;
    const down = (m[3] * s + m[4] * t) * use.texture.height;
    return Math.sqrt(across * across + down * down);
  }

  /** Whether a pixel takes in several texels. */
  shrinks(toPlace: Affine): boolean {
    return Math.max(this.span(toPlace[0], toPlace[3]), this.span(toPlace[1], toPlace[4])) > TAP_SPACING;
  }

  /** Chooses the level and the taps for a triangle, whose pixels `toPlace` takes to their places. */
  aim(toPlace: Affine, mipmaps: Mipmaps): void {
    const { width, height } = mipmaps.source;
    const alongX = this.span(toPlace[0], toPlace[3]);
    const alongY = this.span(toPlace[1], toPlace[4]);
    const finest = Math.max(1, Math.min(alongX, alongY), Math.max(alongX, alongY) / (MAX_TAPS / 2));
    // The nudge keeps the triangles of an image that is halved exactly on one level.
    const level = Math.floor(Math.log2(Math.min(finest * 1.001, 2 * Math.max(width, height))));
    const texel = 2 ** level;
    this.toPlace = toPlace;
    this.texels = mipmaps.level(level);
    this.values = mipmaps.transfer.values;
    this.width = width / texel;
    this.height = height / texel;
    this.tapsX = Math.min(MAX_TAPS, Math.ceil(alongX / texel / TAP_SPACING) || 1);
    this.tapsY = Math.min(MAX_TAPS, Math.ceil(alongY / texel / TAP_SPACING) || 1);
    this.sharp = this.use.nearest && !this.shrinks(toPlace);
    this.insetS = Math.min(0.5, (0.5 * texel) / this.span(1, 0));
    this.insetT = Math.min(0.5, (0.5 * texel) / this.span(0, 1));
  }

  /** Fills `result` for the pixel whose corner is at (x, y). */
  sample(x: number, y: number): void {
    const { result, toPlace, transform, tapsX, tapsY, insetS, insetT, values } = this;
    const { data, width, height } = this.texels;
    let red = 0;
    let green = 0;
    let blue = 0;
    let alpha = 0;
    for (let j = 0; j < tapsY; j++) {
      const tapY = y + (j + 0.5) / tapsY;
      for (let i = 0; i < tapsX; i++) {
        const tapX = x + (i + 0.5) / tapsX;
        const s = clamp(toPlace[0] * tapX + toPlace[1] * tapY + toPlace[2], insetS, 1 - insetS);
        const t = clamp(toPlace[3] * tapX + toPlace[4] * tapY + toPlace[5], insetT, 1 - insetT);
        let u = transform[0] * s + transform[1] * t + transform[2];
        let v = transform[3] * s + transform[4] * t + transform[5];
        if (u < 0 || u > 1) u = wrap(u, this.use.wrapU);
        if (v < 0 || v > 1) v = wrap(v, this.use.wrapV);
        let column = clamp(u * this.width - 0.5, 0, width - 1);
        let row = clamp(v * this.height - 0.5, 0, height - 1);
        if (this.sharp) {
          column = Math.round(column);
          row = Math.round(row);
        }
        // The four texels around the tap, and their weights times their alphas.
        const right = column - (column | 0);
        const below = row - (row | 0);
        const a = 4 * ((row | 0) * width + (column | 0));
        const b = right > 0 ? a + 4 : a;
        const c = below > 0 ? a + 4 * width : a;
        const d = c + b - a;
        const wa = (1 - right) * (1 - below) * data[a + 3];
        const wb = right * (1 - below) * data[b + 3];
        const wc = (1 - right) * below * data[c + 3];
        const wd = right * below * data[d + 3];
        red += wa * values[data[a]] + wb * values[data[b]] + wc * values[data[c]] + wd * values[data[d]];
        green +=
          wa * values[data[a + 1]] + wb * values[data[b + 1]] + wc * values[data[c + 1]] + wd * values[data[d + 1]];
        blue +=
          wa * values[data[a + 2]] + wb * values[data[b + 2]] + wc * values[data[c + 2]] + wd * values[data[d + 2]];
        alpha += wa + wb + wc + wd;
      }
    }
    const mean = 1 / (255 * tapsX * tapsY);
    result[0] = red * mean;
    result[1] = green * mean;
    result[2] = blue * mean;
    result[3] = alpha * mean;
  }
}

export function clamp(value: number, min: number, max: number): number {
  return value > min ? Math.min(value, max) : min;
}
