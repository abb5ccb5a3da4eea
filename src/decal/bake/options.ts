import { checkNumber, checkOptions, outOfRange, wrongKind } from '../../arguments.js';
import { unproxy } from '../../unproxy.js';
import { IDENTITY, type UvMapping } from './material.js';

/** The options of `bakeDecals`. */
export interface BakeOptions {
  /** The image's size in pixels: one number for a square, or `[width, height]`. At most 8192 a side. */
  size: number | readonly [width: number, height: number] | readonly number[];
  /** How many pixels colour spreads past the border of a UV island, so that no seam shows there. At most 256. Default 2. */
  padding?: number;
  /** The mesh's UV set, counted from 0. Default 0. */
  channel?: number;
  /**
   * One of the mesh's textures. The bake takes its UV set, transform, wrapping and row order, so it can be drawn straight
   * over that texture's image. `size` then defaults to the image's, and `channel` is an error. Null means no texture.
   */
  texture?: object | null;
}

export interface ImageSize {
  readonly width: number;
  readonly height: number;
}

/** An image's size, and how a mesh's UVs map onto it. `channel` is the UV set. */
export interface TextureSpace extends ImageSize, UvMapping {
  readonly channel: number;
}

/** {@link BakeOptions}, checked and with their defaults. */
export interface BakeSettings extends TextureSpace {
  readonly padding: number;
}

/** The mapping of a bake without a `texture`. */
export const RAW_UVS: UvMapping = { transform: IDENTITY, wrapU: 'repeat', wrapV: 'repeat' };

/** A square image with this side takes 256 MB. */
const MAX_SIDE = 8192;
const MAX_PADDING = 256;
/** Babylon has six UV sets, and three.js has four. */
const MAX_CHANNEL = 5;

function readInteger(value: number, min: number, max: number, fn: string, name: string): number {
  const words = `a whole number from ${min} to ${max}`;
  checkNumber(value, [min, max, words], fn, name);
  if (!Number.isInteger(value)) outOfRange(fn, name, `${words}, but is ${value}`);
  return value;
}

export function readImageSize(fn: string, size: BakeOptions['size'] | null): number[] {
  if (typeof size === 'number') return Array(2).fill(readInteger(size, 1, MAX_SIDE, fn, 'size'));
  if (typeof size !== 'object' || size?.length !== 2) wrongKind(fn, 'size', 'a number or [width, height]');
  return [0, 1].map((i) => readInteger(size[i], 1, MAX_SIDE, fn, `size[${i}]`));
}

/** Reads the engine's texture, or returns null if it is not a 2D texture. The width is 0 until it has loaded. */
export type TextureSpaceReader<T> = (texture: T) => TextureSpace | null;

export function readBakeSettings<T>(
  fn: string,
  options: Partial<BakeOptions>,
  read: TextureSpaceReader<T>,
): BakeSettings {
  checkOptions(options, fn);
  const texture = unproxy(options.texture ?? null) as T | null;
  const space = texture === null ? null : (read(texture) ?? wrongKind(fn, 'texture', 'a 2D texture'));
  if (space && options.channel !== undefined) wrongKind(fn, 'channel', 'left out, since texture has its own UV set');
  if (space?.width === 0 && options.size === undefined) outOfRange(fn, 'texture', 'loaded, unless size is given');
  const { size = space && [space.width, space.height], padding = 2, channel = space?.channel ?? 0 } = options;
  const [width, height] = readImageSize(fn, size);
  return {
    ...(space ?? RAW_UVS),
    width,
    height,
    padding: readInteger(padding, 0, MAX_PADDING, fn, 'padding'),
    channel: readInteger(channel, 0, MAX_CHANNEL, fn, 'channel'),
  };
}
