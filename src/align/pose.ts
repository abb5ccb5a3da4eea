import { identity, invert, invertOrThrow, type Mat, mat4, multiply, transformPoint } from '../math/matrix.js';
import { type Quat, quat, quatToMatrix } from '../math/quaternion.js';
import { type Vec, vec3 } from '../math/vector.js';
import { shortestArc } from '../rotation/arc.js';
import type { XYZ } from '../types.js';
import { twistTowardHeading } from './orient.js';

/**
 * The transform of a scene node of either engine. Its world matrix is `parent · position · outer · rotation · inner`.
 * `inner` holds its scale. With a pivot, `inner` also moves the pivot to the origin, and `outer` moves it back.
 */
export interface Pose {
  readonly parent: Mat;
  readonly position: Vec;
  readonly outer: Mat;
  readonly rotation: Quat;
  readonly inner: Mat;
  /** Whether `outer` is the identity and `inner` a plain scale. Code that writes anything else to them must clear this. */
  onlyScaled: boolean;
}

/* @__NO_SIDE_EFFECTS__ */
export function createPose(): Pose {
  return { parent: mat4(), position: vec3(), outer: mat4(), rotation: quat(), inner: mat4(), onlyScaled: true };
}

/** Gives the pose this scale, and no pivot. */
export function setScale(pose: Pose, { x, y, z }: XYZ): void {
  const { inner } = pose;
  if (!pose.onlyScaled) {
    identity(inner);
    identity(pose.outer);
    pose.onlyScaled = true;
  }
  inner[0] = x;
  inner[5] = y;
  inner[10] = z;
}

/** How the error for a singular matrix names it. */
export const OWN_TRANSFORM = "the object's transform";
export const PARENT_TRANSFORM = "the parent's transform";

const local = mat4();
const inverse = mat4();
const remainder = mat4();
const column = vec3();
const Y = /* @__PURE__ */ Float64Array.of(0, 1, 0);
const Z = /* @__PURE__ */ Float64Array.of(0, 0, 1);
const zColumn = vec3();

/** The node's matrix in its parent's space. */
export function localMatrix(out: Mat, pose: Pose): Mat {
  quatToMatrix(identity(out), pose.rotation);
  if (!pose.onlyScaled) multiply(out, pose.outer, out);
  multiply(out, out, pose.inner);
  for (let i = 0; i < 3; i++) out[12 + i] += pose.position[i];
  return out;
}

export function worldMatrix(out: Mat, pose: Pose): Mat {
  multiply(out, pose.parent, localMatrix(out, pose));
  return out;
}

/** Sets the position so that the model's origin is at `point`, in the parent's space. */
function moveLocally(pose: Pose, point: Vec): void {
  pose.position.fill(0);
  localMatrix(local, pose);
  for (let i = 0; i < 3; i++) pose.position[i] = point[i] - local[12 + i];
}

/** Sets the position so that the model's origin is at the world-space `point`. */
export function moveTo(pose: Pose, point: Vec, fn: string): void {
  invertOrThrow(inverse, pose.parent, fn, PARENT_TRANSFORM);
  transformPoint(column, inverse, point);
  moveLocally(pose, column);
}

/**
 * Decomposes the local matrix of a frozen node, which need not match the node's properties, into `pose`.
 * What the matrix holds besides a rotation (scale, mirror, shear) goes into `inner`, so a new rotation keeps it.
 */
export function decomposeLocal(pose: Pose, matrix: Mat, fn: string): void {
  invertOrThrow(inverse, pose.outer, fn, OWN_TRANSFORM);
  multiply(remainder, inverse, matrix);
  invertOrThrow(inverse, pose.inner, fn, OWN_TRANSFORM);
  multiply(remainder, remainder, inverse);
  invertOrThrow(inverse, remainder, fn, OWN_TRANSFORM);
  for (let i = 0; i < 3; i++) {
    column[i] = remainder[4 + i];
    zColumn[i] = remainder[8 + i];
    remainder[12 + i] = 0;
  }
  shortestArc(pose.rotation, Y, column);
  twistTowardHeading(pose.rotation, column, Z, zColumn);
  quatToMatrix(identity(inverse), pose.rotation);
  invert(inverse, inverse);
  multiply(remainder, inverse, remainder);
  multiply(pose.inner, remainder, pose.inner);
  pose.onlyScaled = false;
  for (let i = 0; i < 3; i++) column[i] = matrix[12 + i];
  moveLocally(pose, column);
}

/** Like `decomposeLocal`, for a node whose world matrix is frozen. It overwrites `matrix`. */
export function decomposeWorld(pose: Pose, matrix: Mat, fn: string): void {
  invertOrThrow(inverse, pose.parent, fn, PARENT_TRANSFORM);
  multiply(matrix, inverse, matrix);
  decomposeLocal(pose, matrix, fn);
}
