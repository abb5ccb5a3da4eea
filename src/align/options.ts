import { checkNumber, checkOptions, FINITE, FRACTION, NON_NEGATIVE, outOfRange, readDirection } from '../arguments.js';
import { normalize, rescale, type Vec, vec3 } from '../math/vector.js';
import type { TurnLimits } from '../rotation/approach.js';
import { createAxisAngle, perpendicularPart } from '../rotation/axis-angle.js';
import type { Direction } from '../types.js';

/** One of a model's own axes. */
export type AxisName = '+x' | '-x' | '+y' | '-y' | '+z' | '-z';

/** How a model stands on a surface. Angles are in radians. */
export interface AlignOptions {
  /** The model's axis that goes along the normal. Default `'+y'`; `'+z'` suits planes. */
  axis?: AxisName | Direction;
  /**
   * Turn about the normal until `forward` is as near this direction as it can be. Without it, or within 1e-6 rad of
   * ±normal, the rotation is the shortest arc from `axis`.
   */
  heading?: Direction;
  /** The model's axis that follows `heading`. Default `'+z'`, or `'+y'` when `axis` is ±z. Not parallel to `axis`. */
  forward?: AxisName | Direction;
  /** A last turn about the normal, as the quaternion (normal, twist). Default 0. */
  twist?: number;
  /** 0 stands along `up`, 1 along the normal; in between, that fraction of the angle. Default 1. */
  blend?: number;
  /** The largest angle from `up`, applied after `blend`. Default π. */
  maxTilt?: number;
  /** What `blend` and `maxTilt` are measured from. Default +Y. */
  up?: Direction;
}

/** {@link AlignOptions}, checked and with their defaults. */
export interface Alignment extends TurnLimits {
  readonly axis: Vec;
  readonly unitAxis: Vec;
  /** Unit, and perpendicular to `axis`. */
  readonly forward: Vec;
  readonly heading: Vec;
  readonly up: Vec;
  hasHeading: boolean;
  twist: number;
}

/** Directions within this angle, in radians, count as parallel. It is above the rounding error of float32 normals. */
export const NEARLY_PARALLEL = 1e-6;

const AXIS_NAMES: readonly string[] = ['+x', '-x', '+y', '-y', '+z', '-z'];
const PLUS_Y = 2;
const PLUS_Z = 4;

/* @__NO_SIDE_EFFECTS__ */
export function createAlignment(): Alignment {
  return {
    axis: vec3(),
    unitAxis: vec3(),
    forward: vec3(),
    heading: vec3(),
    up: vec3(),
    hasHeading: false,
    twist: 0,
    blend: 0,
    maxTilt: 0,
  };
}

const axisAngle = createAxisAngle();

/** Sets `out` to the axis with this index in `AXIS_NAMES`. */
function setAxis(out: Vec, index: number): void {
  out[0] = out[1] = out[2] = 0;
  out[index >> 1] = 1 - 2 * (index & 1);
}

function indexOfAxis(axis: string, fn: string, name: string): number {
  const index = AXIS_NAMES.indexOf(axis);
  if (index < 0) outOfRange(fn, name, `a vector or one of ${AXIS_NAMES.join(' ')}, but is '${axis}'`);
  return index;
}

function readAxis(out: Vec, axis: AxisName | Direction, fn: string, name: string): void {
  if (typeof axis === 'string') setAxis(out, indexOfAxis(axis, fn, name));
  else {
    readDirection(out, axis, fn, name);
    rescale(out, out);
  }
}

/** Reads the option `up`, which several calls share. */
export function readUp(out: Vec, up: Direction | undefined, fn: string): void {
  if (up === undefined) setAxis(out, PLUS_Y);
  else readDirection(out, up, fn, 'up');
}

/** Reads `axis` and `forward`, as names or as vectors, and makes them unit and perpendicular. */
function readAxes({ axis, unitAxis, forward }: Alignment, fn: string, options: AlignOptions): void {
  readAxis(axis, options.axis === undefined ? '+y' : options.axis, fn, 'axis');
  normalize(unitAxis, axis);
  const alongZ = Math.sqrt(unitAxis[0] ** 2 + unitAxis[1] ** 2) <= 2 * NEARLY_PARALLEL;
  readAxis(forward, options.forward === undefined ? (alongZ ? '+y' : '+z') : options.forward, fn, 'forward');
  if (perpendicularPart(forward, axisAngle, forward, axis).sin <= NEARLY_PARALLEL)
    outOfRange(fn, 'forward', 'across axis, not parallel to it');
}

/** Validates `options`, and fills and returns `alignment`. */
export function readAlignment(alignment: Alignment, fn: string, options: AlignOptions): Alignment {
  checkOptions(options, fn);
  const { axis, heading } = options;
  if (options.forward === undefined && (axis === undefined || typeof axis === 'string')) {
    // A named axis and its default forward are unit and perpendicular as they are.
    const index = axis === undefined ? PLUS_Y : indexOfAxis(axis, fn, 'axis');
    setAxis(alignment.axis, index);
    setAxis(alignment.unitAxis, index);
    setAxis(alignment.forward, index < PLUS_Z ? PLUS_Z : PLUS_Y);
  } else readAxes(alignment, fn, options);
  alignment.hasHeading = heading !== undefined;
  if (heading !== undefined) readDirection(alignment.heading, heading, fn, 'heading');
  readUp(alignment.up, options.up, fn);
  // Only bad values go to `checkNumber`, since V8 would allocate each number that is passed to it.
  const { twist = 0, blend = 1, maxTilt = Math.PI } = options;
  if (!Number.isFinite(twist)) checkNumber(twist, FINITE, fn, 'twist');
  if (!(typeof blend === 'number' && blend >= 0 && blend <= 1)) checkNumber(blend, FRACTION, fn, 'blend');
  if (!(typeof maxTilt === 'number' && maxTilt >= 0)) checkNumber(maxTilt, NON_NEGATIVE, fn, 'maxTilt');
  alignment.twist = twist;
  alignment.blend = blend;
  alignment.maxTilt = maxTilt;
  return alignment;
}
