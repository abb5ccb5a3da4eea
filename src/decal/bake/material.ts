/** What baking needs to know of a decal's material. `T` stands for a texture: first the engine's, then its pixels. */

export type Wrap = 'clamp' | 'repeat' | 'mirror';

/** Takes (x, y) to (a x + b y + c, d x + e y + f). */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** Where a texture is sampled for a UV. */
export interface UvMapping {
  /** From a UV to the pixels, whose first is at (0, 0) and whose last at (1, 1). */
  readonly transform: Affine;
  readonly wrapU: Wrap;
  readonly wrapV: Wrap;
}

/** A texture, and how a material reads it. */
export interface TextureUse<T> extends UvMapping {
  readonly texture: T;
  /** Whether the bytes are decoded from sRGB. */
  readonly srgb: boolean;
  /** Whether it is magnified into sharp squares. */
  readonly nearest: boolean;
}

export interface ColourMap<T> extends TextureUse<T> {
  /** Whether its alpha counts. */
  readonly hasAlpha: boolean;
}

export interface OpacityMap<T> extends TextureUse<T> {
  /** The opacity is the sum of red, green and blue times these, or with null the alpha. */
  readonly weights: readonly number[] | null;
}

export interface Paint<T> {
  /** Red, green and blue, which multiply the map's. */
  readonly colour: readonly number[];
  /** Whether that product is linear light, rather than sRGB already. */
  readonly linear: boolean;
  readonly map: ColourMap<T> | null;
  readonly opacityMap: OpacityMap<T> | null;
  readonly opacity: number;
  /** Nothing is drawn where the product of all alphas is below this. */
  readonly cutoff: number;
  /** Without blending, what is drawn is opaque. */
  readonly blended: boolean;
}

/** `second` after `first`. */
export function chain(first: Affine, second: Affine): Affine {
  const [a, b, c, d, e, f] = first;
  const row = (at: number): [number, number, number] => [
    second[at] * a + second[at + 1] * d,
    second[at] * b + second[at + 1] * e,
    second[at] * c + second[at + 1] * f + second[at + 2],
  ];
  return [...row(0), ...row(3)];
}

export const FLIP_V: Affine = [1, 0, 0, 0, -1, 1];
