import type { AlignOptions } from '../align/options.js';
import { checkNumber, FINITE, outOfRange, readFlag, readNumber, SIZE, wrongKind } from '../arguments.js';
import type { SampleOptions } from './sampler.js';

/** How instances cover a surface, in either engine. Directions, areas, slopes and distances are in world space. */
export interface CoverOptions extends AlignOptions, SampleOptions {
  /** The number of instances; with `spacing`, the most. For three's `scatter` the default is all that the mesh holds. */
  count?: number;
  /** Instances per unit of area where the weights and the mask are 1, in place of `count`. */
  density?: number;
  /** One scale for all, or the `[min, max]` to draw each from. It multiplies the model's own. Default 1. */
  scale?: number | readonly [min: number, max: number];
  /** Turn each instance about its normal at random: `true` by any angle, a number by that much at most, either way. */
  randomTwist?: boolean | number;
  /** Lean each instance by up to this angle, in a random direction, after `blend` and `maxTilt`. Default 0. */
  randomTilt?: number;
  /** How far to move each instance along the surface's normal. Default 0. */
  offset?: number;
  /** Put the model's lowest vertex along the normal on the surface, instead of its origin. `offset` adds to that. */
  rest?: boolean;
  /** Whether to interpolate the vertex normals, or use the face's. Default: true, but for `createScatter` under `flatShading`. */
  smooth?: boolean;
}

/** The options that say how each instance stands on its spot, checked and with their defaults. */
export interface Variety {
  readonly least: number;
  readonly most: number;
  readonly sway: number;
  readonly lean: number;
  readonly offset: number;
  readonly rest: boolean;
}

export function readVariety(fn: string, options: CoverOptions): Variety {
  const { scale = 1, randomTwist } = options;
  const range = typeof scale === 'number' ? [scale, scale] : scale;
  if (range?.length !== 2) wrongKind(fn, 'scale', 'a number or [min, max]');
  for (const end of range) checkNumber(end, SIZE, fn, 'scale');
  if (range[0] > range[1]) outOfRange(fn, 'scale', `[min, max] in that order, but is [${range}]`);
  const sway = typeof randomTwist === 'boolean' ? +randomTwist * Math.PI : randomTwist;
  return {
    least: range[0],
    most: range[1],
    sway: readNumber(sway, 0, SIZE, fn, 'randomTwist'),
    lean: Math.min(Math.PI, readNumber(options.randomTilt, 0, SIZE, fn, 'randomTilt')),
    offset: readNumber(options.offset, 0, FINITE, fn, 'offset'),
    rest: readFlag(options.rest, false, fn, 'rest'),
  };
}
