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

/** A box around a point of a surface. `right` and `top` are the image's, for a viewer outside. */
export interface Projector {
  readonly origin: Vec;
  readonly right: Vec;
  readonly top: Vec;
  readonly normal: Vec;
  readonly size: Vec;
}

/** The sine of 5°. */
const LEVEL = 0.08715574274765817;

function readSize(fn: string, size: number | XYZ): Vec {
  const out = vec3();
  if (typeof size === 'number') out.fill(size);
  else if (typeof size?.x === 'number') readXYZ(out, size, fn, 'size');
  else wrongKind(fn, 'size', 'a number or a Vector3');
  if (!out.every((side) => side > 0 && side < Infinity)) {
    outOfRange(fn, 'size', `finite and more than 0, but is ${typeof size === 'number' ? size : out}`);
  }
  return out;
}

/** The projector at the contact. */
export function aimProjector(
  fn: string,
  contact: Pick<Contact, 'point' | 'normal'>,
  options: ProjectorOptions,
  rightHanded: boolean,
): Projector {
  const size = readSize(fn, options.size);
  const angle = readNumber(options.angle, 0, FINITE, fn, 'angle');
  const normal = contact.normal.slice();
  const up = vec3();
  readUp(up, options.up, fn);
  // The last is for floors in a world whose up is the engine's forward.
  const candidates = [up, Float64Array.of(0, 0, rightHanded ? -1 : 1), Float64Array.of(0, 1, 0)];
  const top = vec3();
  for (const candidate of candidates) if (across(top, createTurn(), candidate, normal).sin > LEVEL) break;
  const right = vec3();
  cross(right, top, normal);
  if (!rightHanded) negate(right);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return {
    origin: contact.point.slice(),
    right: right.map((value, i) => cos * value + sin * top[i]),
    top: top.map((value, i) => cos * value - sin * right[i]),
    normal,
    size,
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
