/** What a bake needs to know of a decal's material, in any engine. */

export type WrapMode = 'clamp' | 'repeat' | 'mirror';

/** Maps (x, y) to (a x + b y + c, d x + e y + f). */
export type Affine2D = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** Where in its image a texture is sampled for a UV. */
export interface UvMapping {
  /** Maps a UV to the image, which runs from (0, 0) at its first pixel to (1, 1) at its last. */
  readonly transform: Affine2D;
  readonly wrapU: WrapMode;
  readonly wrapV: WrapMode;
}

/** A texture, and how a material samples it. */
export interface MaterialMap<Texture> extends UvMapping {
  readonly texture: Texture;
  /** Whether its bytes are decoded from sRGB. */
  readonly srgb: boolean;
  /** Whether it is magnified with nearest-neighbour filtering. */
  readonly nearest: boolean;
}

/** The emissive term of an unlit material: `colour`, plus `scale` times the RGB of `map`. */
export interface Emission<Texture> {
  readonly colour: readonly number[];
  readonly scale: readonly number[];
  readonly map: MaterialMap<Texture> | null;
  /** Whether it is added to the base colour. If not, it is clamped between 0 and 1, and multiplies the base colour. */
  readonly isAdded: boolean;
}

export interface BakeMaterial<Texture> {
  /** Red, green and blue, which multiply the colour of `map`. */
  readonly colour: readonly number[];
  /** Whether that product is linear, and so has yet to be encoded as sRGB. */
  readonly linear: boolean;
  /** The base colour map. Its alpha is ignored unless `hasAlpha` is set. */
  readonly map: (MaterialMap<Texture> & { readonly hasAlpha: boolean }) | null;
  readonly emission: Emission<Texture> | null;
  /** Its opacity is the dot product of its RGB with `weights`, or its alpha if they are null. */
  readonly opacityMap: (MaterialMap<Texture> & { readonly weights: readonly number[] | null }) | null;
  readonly opacity: number;
  /** The alpha test: nothing is drawn where the product of all alphas is below this. */
  readonly cutoff: number;
  /** Whether it uses alpha blending. If not, whatever passes the alpha test is opaque. */
  readonly blended: boolean;
}

/** Returns the transform that applies `first`, then `second`. */
export function concatAffine(first: Affine2D, second: Affine2D): Affine2D {
  const [a, b, c, d, e, f] = first;
  const [p, q, r, s, t, u] = second;
  return [p * a + q * d, p * b + q * e, p * c + q * f + r, s * a + t * d, s * b + t * e, s * c + t * f + u];
}

export const IDENTITY: Affine2D = [1, 0, 0, 0, 1, 0];
export const FLIP_V: Affine2D = [1, 0, 0, 0, -1, 1];
