import { readUp } from '../../align/options.js';
import { FINITE, outOfRange, readNumber, readXYZ, wrongKind } from '../../arguments.js';
import { type Mat, mat4, multiply } from '../../math/matrix.js';
import { cross, dot, negate, type Vec, vec3 } from '../../math/vector.js';
import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import { across, createTurn } from '../../rotation/turn.js';
import type { Direction, XYZ } from '../../types.js';

/** The size of a decal, and which way up it is. */
export interface ProjectorOptions extends SmoothOptions {
  /** One number, or a `Vector3` of width, height and depth, in world units. */
  size: number | XYZ;
  /** Where the image's top points. Default +Y. On surfaces within 5° of facing ±`up` it points to the engine's forward. */
  up?: Direction;
  /** Turns the image counter-clockwise, as seen from outside. Default 0. */
  angle?: number;
}

/** {@link ProjectorOptions}, checked and with their defaults. */
export interface ProjectorSettings {
  readonly size: Vec;
  readonly up: Vec;
  readonly angle: number;
}

/** A box around a point of a surface. `right` and `top` are the image's, for a viewer outside. */
export interface Projector {
  readonly origin: Vec;
  readonly right: Vec;
  readonly top: Vec;
  readonly normal: Vec;
  readonly size: Vec;
  /** The unit direction along which a wrapped image's rows keep their height. Null without `level`. */
  readonly level: Vec | null;
}

/** The sine of 5°. */
const NEARLY_LEVEL = 0.08715574274765817;

function readSize(fn: string, size: number | XYZ): Vec {
  const out = vec3();
  if (typeof size === 'number') out.fill(size);
  else if (typeof size?.x === 'number') readXYZ(out, size, fn, 'size');
  else wrongKind(fn, 'size', 'a number or a Vector3');
  return out;
}

function isLength(side: number): boolean {
  return side > 0 && side < Infinity;
}

/** What is not given is as in `kept`. An image that is `flat` has no depth, so 0 is as good as any. */
export function readProjectorSettings(
  fn: string,
  { size: givenSize, up: givenUp, angle }: Partial<ProjectorOptions>,
  kept: ProjectorSettings | null = null,
  flat = false,
): ProjectorSettings {
  const size = kept && givenSize === undefined ? kept.size : readSize(fn, givenSize as number | XYZ);
  if (!isLength(size[0]) || !isLength(size[1]) || !(isLength(size[2]) || (flat && size[2] === 0))) {
    outOfRange(fn, 'size', `finite and more than 0, but is ${typeof givenSize === 'number' ? givenSize : size}`);
  }
  const up = vec3();
  readUp(up, givenUp === undefined ? kept?.up : givenUp, fn);
  return { size, up, angle: readNumber(angle, kept?.angle ?? 0, FINITE, fn, 'angle') };
}

/** Where an image's top points, in order of choice: it takes the first that is not within 5° of its normal. */
export function uprightDirections(up: Vec, rightHanded: boolean): Vec[] {
  // The last is for floors in a world whose up is the engine's forward.
  return [up, Float64Array.of(0, 0, rightHanded ? -1 : 1), Float64Array.of(0, 1, 0)];
}

/** The projector at `point`, facing out along the unit `normal`. */
export function aimProjector(
  { point, normal }: Pick<Contact, 'point' | 'normal'>,
  { size, up, angle }: ProjectorSettings,
  rightHanded: boolean,
  uprights: readonly Vec[] = uprightDirections(up, rightHanded),
): Projector {
  const top = vec3();
  for (const upright of uprights) if (across(top, createTurn(), upright, normal).sin > NEARLY_LEVEL) break;
  const right = vec3();
  cross(right, top, normal);
  if (!rightHanded) negate(right);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return {
    origin: point.slice(),
    right: right.map((value, i) => cos * value + sin * top[i]),
    top: top.map((value, i) => cos * value - sin * right[i]),
    normal: normal.slice(),
    size: Float64Array.of(size[0], size[1], size[2] || 1),
    level: null,
  };
}

/** From a mesh's own space to the projector's, where its box runs from −0.5 to 0.5. */
export function toBoxMatrix({ origin, right, top, normal, size }: Projector, world: Mat, out = mat4()): Mat {
  for (let row = 0; row < 3; row++) {
    const axis = row === 0 ? right : row === 1 ? top : normal;
    for (let column = 0; column < 3; column++) out[4 * column + row] = axis[column] / size[row];
    out[12 + row] = -dot(axis, origin) / size[row];
  }
  multiply(out, out, world);
  return out;
}

/** The roll that gives the projector's top, in a frame that Babylon yaws and pitches to look along −normal. */
export function rollOf({ normal, top }: Projector): number {
  const yaw = -Math.atan2(normal[2], normal[0]) - Math.PI / 2;
  const x = Float64Array.of(Math.cos(yaw), 0, -Math.sin(yaw));
  const y = vec3();
  cross(y, x, normal);
  return Math.atan2(-dot(top, x), dot(top, y));
}
