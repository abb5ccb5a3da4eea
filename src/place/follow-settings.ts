import { type AlignOptions, readAlignment } from '../align/options.js';
import { createLookAlongSettings } from '../align/stand.js';
import {
  FINITE,
  MAGNITUDE,
  NON_NEGATIVE,
  POSITIVE,
  readDirection,
  readFlag,
  readNumber,
  wrongKind,
} from '../arguments.js';
import { vec3 } from '../math/vector.js';
import type { SmoothOptions } from '../mesh/contact.js';
import type { Direction } from '../types.js';
import { Footprint, type StandingOptions } from './footprint.js';

/** How an object follows a surface. Distances are in world units. */
export interface FollowOptions extends Omit<AlignOptions, 'heading' | 'twist'>, SmoothOptions, StandingOptions {
  /** The ray's direction in the world. Default: the object's own down. Its opposite is the default of `up`. */
  gravity?: Direction;
  /** The distance to keep from the surface. Default 0. */
  offset?: number;
  /** How far below its feet the object finds ground. Default: no limit. */
  reach?: number;
  /** How far above the object the ray starts: the most that it climbs in one frame. Default 0.5. */
  stepHeight?: number;
  /**
   * The time constant, in seconds, in which the object turns 63 % of the way to the surface's normal. With a
   * `footprint`, steps of up to `stepHeight` are smoothed at the same rate, as by a suspension. Default 0: at once.
   */
  smoothing?: number;
  /**
   * The radius of a ball that is rolled along the move that you made since the last update, in place of the ray. The
   * object then goes up walls and round edges, whichever way the triangles face. It stands on the ball's point of contact,
   * and its axis points to the ball's centre. It starts at the nearest surface within `reach`, and does so again after a
   * move of over 16 radii. Not with `gravity` or `footprint`. Default: none.
   */
  crawl?: number;
}

/** {@link FollowOptions}, checked and with their defaults. They are read again for each frame. */
export class FollowSettings {
  readonly lookAlong = createLookAlongSettings();
  readonly footprint = new Footprint();
  /** Zero without the option. The ray then goes along the object's own down. */
  readonly gravity = vec3();
  smooth: boolean | undefined;
  offset = 0;
  reach = 0;
  stepHeight = 0;
  smoothing = 0;
  rest = false;
  /** 0 without the option. */
  crawl = 0;

  read(fn: string, options: FollowOptions): void {
    const { gravity, lookAlong } = this;
    const alignment = readAlignment(lookAlong.alignment, fn, options);
    lookAlong.keepHeading = true;
    this.smooth = options.smooth;
    readFlag(this.smooth, true, fn, 'smooth');
    this.offset = readNumber(options.offset, 0, FINITE, fn, 'offset');
    this.reach = readNumber(options.reach, Infinity, NON_NEGATIVE, fn, 'reach');
    this.stepHeight = readNumber(options.stepHeight, 0.5, MAGNITUDE, fn, 'stepHeight');
    this.smoothing = readNumber(options.smoothing, 0, MAGNITUDE, fn, 'smoothing');
    this.rest = readFlag(options.rest, false, fn, 'rest');
    this.footprint.readOption(fn, options.footprint);
    this.crawl = readNumber(options.crawl, 0, POSITIVE, fn, 'crawl');
    if (this.crawl > 0 && options.gravity !== undefined) wrongKind(fn, 'gravity', 'left out with crawl');
    if (this.crawl > 0 && this.footprint.kind !== 'none') wrongKind(fn, 'footprint', 'left out with crawl');
    gravity[0] = gravity[1] = gravity[2] = 0;
    if (options.gravity !== undefined) {
      readDirection(gravity, options.gravity, fn, 'gravity');
      if (options.up === undefined) for (let i = 0; i < 3; i++) alignment.up[i] = -gravity[i];
    }
  }
}
