import { checkNumber, checkOptions, outOfRange, wrongKind } from '../../arguments.js';
import { unproxy } from '../../unproxy.js';
import type { UvMapping } from './material.js';

/** The image that `bakeDecals` makes. */
export interface BakeOptions {
  /** In pixels: one number for a square, or `[width, height]`. At most 8192 a side. */
  size: number | readonly [width: number, height: number] | readonly number[];
  /** How many pixels colour spreads past the border of a UV island, so that no line shows there. At most 256. Default 2. */
  padding?: number;
  /** The mesh's UV set, counted from 0. Default 0. */
  channel?: number;
  /**
   * One of the mesh's textures. The bake takes its UV set, transform, wrapping and row order, so it can be drawn straight
   * over that texture's image. `size` then defaults to the image's, and `channel` is an error. Null means no texture.
   */
  texture?: object | null;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** How a mesh samples an image. */
export interface TextureSpace extends Size, UvMapping {
  readonly channel: number;
}

/** {@link BakeOptions}, checked and with their defaults. */
export interface Bake extends TextureSpace {
  readonly padding: number;
}

const RAW_UVS: UvMapping = { transform: [1, 0, 0, 0, 1, 0], wrapU: 'repeat', wrapV: 'repeat' };

/** An image of this side takes 256 MB. */
const MAX_SIDE = 8192;
const MAX_PADDING = 256;
/** Babylon has six UV sets, and three four. */
const MAX_CHANNEL = 5;

function readWhole(value: number, min: number, max: number, fn: string, name: string): number {
  const words = `a whole number from ${min} to ${max}`;
  checkNumber(value, [min, max, words], fn, name);
  if (!Number.isInteger(value)) outOfRange(fn, name, `${words}, but is ${value}`);
  return value;
}

function readSize(fn: string, size: BakeOptions['size'] | null): number[] {
  if (typeof size === 'number') return Array(2).fill(readWhole(size, 1, MAX_SIDE, fn, 'size'));
  if (typeof size !== 'object' || size?.length !== 2) wrongKind(fn, 'size', 'a number or [width, height]');
  return [0, 1].map((i) => readWhole(size[i], 1, MAX_SIDE, fn, `size[${i}]`));
}

/** Reads the engine's texture, or returns null if it is no 2D texture. One that is not loaded has a width of 0. */
export type SpaceReader<T> = (texture: T) => TextureSpace | null;

export function readBake<T>(fn: string, options: Partial<BakeOptions>, readSpace: SpaceReader<T>): Bake {
  checkOptions(options, fn);
  const texture = unproxy(options.texture ?? null) as T | null;
  const space = texture === null ? null : (readSpace(texture) ?? wrongKind(fn, 'texture', 'a 2D texture'));
  if (space && options.channel !== undefined) wrongKind(fn, 'channel', 'left out, since texture has its own UV set');
  if (space?.width === 0 && options.size === undefined) outOfRange(fn, 'texture', 'loaded, unless size is given');
  const { size = space && [space.width, space.height], padding = 2, channel = space?.channel ?? 0 } = options;
  const [width, height] = readSize(fn, size);
  return {
    ...(space ?? RAW_UVS),
    width,
    height,
    padding: readWhole(padding, 0, MAX_PADDING, fn, 'padding'),
    channel: readWhole(channel, 0, MAX_CHANNEL, fn, 'channel'),
  };
}
