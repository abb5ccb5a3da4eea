import {
  checkNumber,
  checkOptions,
  FINITE,
  LIMIT,
  outOfRange,
  readDirection,
  readFlag,
  readNumber,
  SIZE,
  wrongKind,
} from '../../arguments.js';
import { negate, normalize } from '../../math/vector.js';
import type { Contact } from '../../mesh/contact.js';
import type { Direction } from '../../types.js';
import { aimProjector, type Projector, type ProjectorOptions } from './projector.js';

/** Where a decal lies, and what it shows. Angles are in radians. */
export interface CutOptions extends ProjectorOptions {
  /**
   * Lay the image on like a sticker: its width and height are measured along the surface, round curves and over edges.
   * Depth, `direction`, `maxAngle` and `fade` then play no part. Default false.
   */
  wrap?: boolean;
  /** Project along this world direction, such as a camera's or a bullet's. Default: against the normal. */
  direction?: Direction;
  /** Faces that are turned further than this from the projector are left out. Default 80°. */
  maxAngle?: number;
  /** The angle before `maxAngle` over which vertex alpha falls to 0. Default 0. */
  fade?: number;
  /** The lift off the surface, in world units. Default 0. */
  offset?: number;
  /** The part of the texture to show: `[u0, v0]` at the image's bottom left, `[u1, v1]` at its top right. Default: all. */
  region?: readonly [u0: number, v0: number, u1: number, v1: number] | readonly number[];
}

/** {@link CutOptions}, checked and with their defaults. */
export interface Cut {
  readonly projector: Projector;
  readonly wrap: boolean;
  readonly maxAngle: number;
  readonly fade: number;
  readonly offset: number;
  readonly region: readonly number[];
  /** Undefined leaves it to each part's material. */
  readonly smooth: boolean | undefined;
}

function readRegion(fn: string, region: CutOptions['region'] = [0, 0, 1, 1]): number[] {
  if (typeof region !== 'object' || region?.length !== 4) wrongKind(fn, 'region', 'an array of 4 numbers');
  const values = Array.from(region);
  for (let i = 0; i < 4; i++) checkNumber(values[i], FINITE, fn, `region[${i}]`);
  if (values[0] === values[2] || values[1] === values[3]) {
    outOfRange(fn, 'region', `[u0, v0, u1, v1] with a width and a height, but is ${values}`);
  }
  return values;
}

export function readCut(fn: string, contact: Contact, options: CutOptions, rightHanded: boolean): Cut {
  checkOptions(options, fn);
  const { direction, smooth, size, up, angle } = options;
  const wrap = readFlag(options.wrap, false, fn, 'wrap');
  const normal = contact.normal.slice();
  if (direction !== undefined) {
    readDirection(normal, direction, fn, 'direction');
    normalize(normal, normal);
    negate(normal);
  }
  readFlag(smooth, true, fn, 'smooth');
  const fade = readNumber(options.fade, 0, SIZE, fn, 'fade');
  // A sticker has no depth, so 0 is as good as any.
  const flat = wrap && typeof size === 'object' && size?.z === 0;
  const aim = { size: flat ? { x: size.x, y: size.y, z: 1 } : size, up, angle };
  return {
    projector: aimProjector(fn, wrap ? contact : { point: contact.point, normal }, aim, rightHanded),
    wrap,
    maxAngle: readNumber(options.maxAngle, (80 * Math.PI) / 180, LIMIT, fn, 'maxAngle'),
    fade: wrap ? 0 : fade,
    offset: readNumber(options.offset, 0, FINITE, fn, 'offset'),
    region: readRegion(fn, options.region),
    smooth,
  };
}
