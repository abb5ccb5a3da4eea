import { checkNumber, checkOptions, outOfRange, wrongKind } from '../../arguments.js';

/** The image that `bakeDecals` makes. */
export interface BakeOptions {
  /** In pixels: one number for a square, or `[width, height]`. At most 8192 a side. */
  size: number | readonly [width: number, height: number] | readonly number[];
  /** How many pixels colour spreads past the border of a UV island, so that no line shows there. At most 256. Default 2. */
  padding?: number;
  /** The mesh's UV set, counted from 0. Default 0. */
  channel?: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** {@link BakeOptions}, checked and with their defaults. */
export interface Bake extends Size {
  readonly padding: number;
  readonly channel: number;
}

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

export function readBake(fn: string, options: BakeOptions): Bake {
  checkOptions(options, fn);
  const { size, padding = 2, channel = 0 } = options;
  const square = typeof size === 'number';
  if (!square && (typeof size !== 'object' || size?.length !== 2)) wrongKind(fn, 'size', 'a number or [width, height]');
  const [width, height] = [0, 1].map((i) =>
    readWhole(square ? size : size[i], 1, MAX_SIDE, fn, square ? 'size' : `size[${i}]`),
  );
  return {
    width,
    height,
    padding: readWhole(padding, 0, MAX_PADDING, fn, 'padding'),
    channel: readWhole(channel, 0, MAX_CHANNEL, fn, 'channel'),
  };
}
