import { FINITE, outOfRange, readDirection, readNumber, wrongKind } from '../../arguments.js';
import { type Mat, mat4, multiply } from '../../math/matrix.js';
import { cross, dot, negate, type Vec, vec3 } from '../../math/vector.js';
import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import { createAxisAngle, perpendicularPart } from '../../rotation/axis-angle.js';
import type { Direction, XYZ } from '../../types.js';

/** The size of a decal, and which way up it is. */
export interface ProjectorOptions extends SmoothOptions {
  /**
   * In world units: one number, or the width, the height and perhaps the depth, as a vector or an array. A missing depth is
   * the larger of the two.
   */
  size: number | XYZ | { readonly x: number; readonly y: number } | readonly number[];
  /** Where the image's top points. Default +Y. On surfaces within 5° of facing ±`up` it points to the engine's forward. */
  up?: Direction;
  /** Turns the image counter-clockwise, as seen from outside. Default 0. */
  angle?: number;
}

/** {@link ProjectorOptions}, validated and with defaults filled in. */
export interface ProjectorSettings {
  readonly size: Vec;
  readonly up: Vec;
  readonly angle: number;
}

/** An oriented box centred on a surface point. `right` and `top` are the image's axes, as seen from outside. */
export interface Projector {
  readonly origin: Vec;
  readonly right: Vec;
  readonly top: Vec;
  readonly normal: Vec;
  readonly size: Vec;
  /** The unit direction along which a wrapped image's rows keep their height. Null without `level`. */
  readonly level: Vec | null;
  /** The candidates for the image's up direction and its turn from there, kept so that `reaim` can find new axes. */
  readonly aim: { readonly uprights: readonly Vec[]; readonly angle: number; readonly rightHanded: boolean };
}

/** The sine of 5°. */
export const MIN_UP_SINE = 0.08715574274765817;

const PLUS_Y = /* @__PURE__ */ Float64Array.of(0, 1, 0);
const PLUS_Z = /* @__PURE__ */ Float64Array.of(0, 0, 1);
const MINUS_Z = /* @__PURE__ */ Float64Array.of(0, 0, -1);

const turn = /* @__PURE__ */ createAxisAngle();
const yawed = vec3();
const pitched = vec3();

function readSize(fn: string, size: ProjectorOptions['size'] | undefined): Vec {
  if (typeof size === 'number') return vec3().fill(size);
  const { x, y, z, length } = (size ?? {}) as Partial<XYZ> & { length?: unknown };
  // A vector's `length` is a method.
  const sides: ArrayLike<unknown> = typeof length === 'number' ? (size as readonly number[]) : [x, y, z];
  const [width, height] = [sides[0], sides[1]];
  const depth = sides[2] === undefined ? Math.max(width as number, height as number) : sides[2];
  if (sides.length > 3 || typeof width !== 'number' || typeof height !== 'number' || typeof depth !== 'number') {
    wrongKind(fn, 'size', 'a number or a Vector3, a Vector2, or an array of 2 or 3 numbers');
  }
  return Float64Array.of(width, height, depth);
}

/** Validates options, taking omitted ones from `kept`. A `flat` image ignores its depth, which may then be 0. */
export function readProjectorSettings(
  fn: string,
  { size: givenSize, up: givenUp, angle }: Partial<ProjectorOptions>,
  kept: ProjectorSettings | null = null,
  flat = false,
): ProjectorSettings {
  const size = kept && givenSize === undefined ? kept.size : readSize(fn, givenSize);
  const isLength = (side: number): boolean => side > 0 && side < Infinity;
  if (!isLength(size[0]) || !isLength(size[1]) || !(isLength(size[2]) || (flat && size[2] === 0))) {
    outOfRange(fn, 'size', `finite and more than 0, but is ${typeof givenSize === 'number' ? givenSize : size}`);
  }
  const up = givenUp === undefined ? (kept?.up ?? PLUS_Y) : vec3();
  if (givenUp !== undefined) readDirection(up, givenUp, fn, 'up');
  return { size, up, angle: readNumber(angle, kept?.angle ?? 0, FINITE, fn, 'angle') };
}

/** The candidates for an image's up direction. The first that is over 5° from the normal's line is used. */
export function uprightDirections(up: Vec, rightHanded: boolean): Vec[] {
  // The last is for floors in a world whose up is the engine's forward.
  return [up, rightHanded ? MINUS_Z : PLUS_Z, PLUS_Y];
}

/** The image's right and top, on a surface with the unit `normal`. */
function axesOf(normal: Vec, { uprights, angle, rightHanded }: Projector['aim']): { right: Vec; top: Vec } {
  const top = vec3();
  for (const upright of uprights) if (perpendicularPart(top, turn, upright, normal).sin > MIN_UP_SINE) break;
  const right = vec3();
  cross(right, top, normal);
  if (!rightHanded) negate(right);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (let i = 0; i < 3; i++) {
    const turned = cos * right[i] + sin * top[i];
    top[i] = cos * top[i] - sin * right[i];
    right[i] = turned;
  }
  return { right, top };
}

/** Creates the projector at `point`, facing out along the unit `normal`. It keeps both vectors without copying them. */
export function aimProjector(
  { point, normal }: Pick<Contact, 'point' | 'normal'>,
  { size, up, angle }: ProjectorSettings,
  rightHanded: boolean,
  uprights: readonly Vec[] = uprightDirections(up, rightHanded),
): Projector {
  const aim = { uprights, angle, rightHanded };
  const { right, top } = axesOf(normal, aim);
  const box = size[2] > 0 ? size : Float64Array.of(size[0], size[1], 1);
  return { origin: point, right, top, normal, size: box, level: null, aim };
}

/** The same projector, facing out along another unit `normal`. */
export function reaim(projector: Projector, normal: Vec): Projector {
  return { ...projector, ...axesOf(normal, projector.aim), normal: normal.slice() };
}

/** The matrix from a mesh's local space to the projector's, where the box runs from −0.5 to 0.5. */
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
  yawed[0] = Math.cos(yaw);
  yawed[2] = -Math.sin(yaw);
  cross(pitched, yawed, normal);
  return Math.atan2(-dot(top, yawed), dot(top, pitched));
}
