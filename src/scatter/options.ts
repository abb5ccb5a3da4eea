import type { AlignOptions } from '../align/options.js';
import type { SampleOptions } from './sampler.js';

/** The scatter options that are the same in both engines. Directions, areas, slopes and distances are in world space. */
export interface CommonScatterOptions extends AlignOptions, SampleOptions {
  /** The number of instances, or with `spacing` an upper limit. For three's `scatter` it defaults to the mesh's capacity. */
  count?: number;
  /** Instances per unit of area where the weights and the mask are 1, in place of `count`. */
  density?: number;
  /** One scale for all instances, or the `[min, max]` of a random one. It multiplies the model's own. Default 1. */
  scale?: number | readonly [min: number, max: number];
  /** Rotates each instance about its normal at random: `true` by any angle, a number by up to that angle either way. */
  randomTwist?: boolean | number;
  /** Tilts each instance by up to this angle, in a random direction, after `blend` and `maxTilt`. Default 0. */
  randomTilt?: number;
  /** How far to move each instance along the surface's normal. Default 0. */
  offset?: number;
  /** Puts the model's lowest vertex along the normal on the surface, instead of its origin. `offset` adds to that. */
  rest?: boolean;
  /** `false` uses face normals instead of vertex normals. Default true, except for `createScatter` on `flatShading`. */
  smooth?: boolean;
}
