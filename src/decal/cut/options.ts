import {
  checkNumber,
  FINITE,
  FLOAT32,
  MAGNITUDE,
  NON_NEGATIVE,
  outOfRange,
  readDirection,
  readFlag,
  readNumber,
  wrongKind,
} from '../../arguments.js';
import { negate, normalize, type Vec, vec3 } from '../../math/vector.js';
import type { Direction } from '../../types.js';
import { type ProjectorOptions, type ProjectorSettings, readProjectorSettings } from './projector.js';

/** Where a decal lies, and what it shows. Angles are in radians. */
export interface CutOptions extends ProjectorOptions {
  /**
   * Lay the image on like a sticker: its width and height are measured along the surface, round curves and over edges.
   * Depth, `direction`, `normalRadius`, `maxAngle` and `fade` then play no part. Default false.
   */
  wrap?: boolean;
  /**
   * With `wrap`: the image's rows keep their height along `up`, as on a label that is made for a tapered cup. Width is
   * measured along the middle row. On level ground it has no effect. Default false.
   */
  level?: boolean;
  /** Project along this world direction, such as a camera's. Default: against the normal. */
  direction?: Direction;
  /**
   * Aim the projection by the mean normal of the surface within this world distance of the centre, so that small details
   * do not swing it. Half the decal's width suits most models. A `direction`, a given `normal` or `wrap` overrides it.
   * Default 0: the centre's own normal.
   */
  normalRadius?: number;
  /** Faces that are turned further than this from the projector are left out. Default 80°. */
  maxAngle?: number;
  /** The angle before `maxAngle` over which vertex alpha falls to 0. Default 0. */
  fade?: number;
  /** The distance from the surface, in world units. Default 0. */
  offset?: number;
  /** The part of the texture to show: `[u0, v0]` at the image's bottom left, `[u1, v1]` at its top right. Default: all. */
  region?: readonly [u0: number, v0: number, u1: number, v1: number] | readonly number[];
}

/** Options that may each be omitted. `direction`, `meshes` and `filter` have no default value, so null clears them. */
export type Changes<Options> = {
  [Key in keyof Options]?: Options[Key] | (Key extends 'direction' | 'meshes' | 'filter' ? null : never);
};

/** An immutable copy of {@link CutOptions}, validated and with defaults filled in. */
export interface CutSettings extends ProjectorSettings {
  readonly wrap: boolean;
  readonly level: boolean;
  /** The unit vector antiparallel to `direction`, or null if none was given. */
  readonly facing: Vec | null;
  readonly normalRadius: number;
  readonly maxAngle: number;
  readonly fade: number;
  readonly offset: number;
  readonly region: readonly number[];
  /** Whether to interpolate vertex normals. If undefined, each submesh's material decides. */
  readonly smooth: boolean | undefined;
}

const DEFAULT_MAX_ANGLE = 1.3962634015954636; // 80°

function readRegion(fn: string, region: readonly number[]): number[] {
  if (typeof region !== 'object' || region?.length !== 4) wrongKind(fn, 'region', 'an array of 4 numbers');
  const values = Array.from(region);
  for (let i = 0; i < 4; i++) checkNumber(values[i], FLOAT32, fn, `region[${i}]`);
  if (values[0] === values[2] || values[1] === values[3]) {
    outOfRange(fn, 'region', `[u0, v0, u1, v1] with a width and a height, but is ${values}`);
  }
  return values;
}

function readFacing(fn: string, direction: Direction | null | undefined, kept: CutSettings | null): Vec | null {
  if (direction === undefined) return kept?.facing ?? null;
  if (direction === null && kept) return null;
  const facing = vec3();
  readDirection(facing, direction as Direction, fn, 'direction');
  normalize(facing, facing);
  negate(facing);
  return facing;
}

/** Validates options. Omitted ones come from `kept`, the settings of a decal that is being moved, or from the defaults. */
export function readCutSettings(
  fn: string,
  options: Changes<CutOptions>,
  kept: CutSettings | null = null,
): CutSettings {
  const { region, smooth } = options;
  const wrap = readFlag(options.wrap, kept?.wrap ?? false, fn, 'wrap');
  const level = readFlag(options.level, kept?.level ?? false, fn, 'level');
  if (level && !wrap) outOfRange(fn, 'level', 'used with wrap: true, or be false');
  return {
    ...readProjectorSettings(fn, options, kept, wrap),
    wrap,
    level,
    facing: readFacing(fn, options.direction, kept),
    normalRadius: readNumber(options.normalRadius, kept?.normalRadius ?? 0, MAGNITUDE, fn, 'normalRadius'),
    maxAngle: readNumber(options.maxAngle, kept?.maxAngle ?? DEFAULT_MAX_ANGLE, NON_NEGATIVE, fn, 'maxAngle'),
    fade: readNumber(options.fade, kept?.fade ?? 0, MAGNITUDE, fn, 'fade'),
    offset: readNumber(options.offset, kept?.offset ?? 0, FINITE, fn, 'offset'),
    region: region === undefined ? (kept?.region ?? [0, 0, 1, 1]) : readRegion(fn, region),
    smooth: smooth === undefined ? kept?.smooth : readFlag(smooth, true, fn, 'smooth'),
  };
}
