import type { Object3D, Vector3Like } from 'three';
import {
  decomposeLocal,
  decomposeWorld,
  localMatrix,
  PARENT_TRANSFORM,
  type Pose,
  setScale,
  worldMatrix,
} from '../../../src/align/pose.js';
import { copyXYZ, writeOut, wrongKind } from '../../../src/arguments.js';
import { nearestEuler } from '../../../src/math/euler.js';
import { identity, invertOrThrow, loadMatrix, mat4 } from '../../../src/math/matrix.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { vec3 } from '../../../src/math/vector.js';

const matrices = /* @__PURE__ */ new ScratchPool(mat4);
const eulers = /* @__PURE__ */ new ScratchPool(vec3);

export function checkObject(object: Object3D, fn: string, name: string): void {
  if (!object?.isObject3D) wrongKind(fn, name, 'an Object3D');
}

/** Brings the world matrices of `object` and its ancestors up to date. */
export function refreshWorld(object: Object3D): void {
  if (object.parent) refreshWorld(object.parent);
  // Without the flag, three skips an object with matrixAutoUpdate off even though its parent has moved.
  object.matrixWorldNeedsUpdate = true;
  object.updateWorldMatrix(false, false);
  // The flag is set again so that three's next update still reaches the other descendants.
  object.matrixWorldNeedsUpdate = true;
}

/** Throws if any ancestor has a zero scale. In the parent's world matrix alone, rounding can hide that. */
function checkAncestors(parent: Object3D | null, fn: string): void {
  for (let node = parent; node; node = node.matrixWorldAutoUpdate ? node.parent : null) {
    const { x, y, z } = node.scale;
    if (node.matrixAutoUpdate && node.matrixWorldAutoUpdate && Math.abs(x * y * z) > 0) continue;
    const matrix = matrices.take();
    loadMatrix(matrix, node.matrixWorld.elements, 0);
    invertOrThrow(matrix, matrix, fn, PARENT_TRANSFORM);
    matrices.release(matrix);
  }
}

function readProperties(pose: Pose, object: Object3D): void {
  const { position, quaternion, scale } = object;
  copyXYZ(pose.position, position);
  pose.rotation[0] = quaternion.x;
  pose.rotation[1] = quaternion.y;
  pose.rotation[2] = quaternion.z;
  pose.rotation[3] = quaternion.w;
  setScale(pose, scale);
  // Older versions of three have no pivot.
  const { pivot } = object as { pivot?: Vector3Like | null };
  if (pivot) {
    const { inner, outer } = pose;
    pose.onlyScaled = false;
    outer[12] = pivot.x;
    outer[13] = pivot.y;
    outer[14] = pivot.z;
    for (let i = 0; i < 3; i++) inner[12 + i] = -inner[5 * i] * outer[12 + i];
  }
}

/** With automatic updates off, the matrix is what gets drawn, and the object's properties may be out of date. */
function readMatrices(pose: Pose, fn: string, object: Object3D): void {
  const matrix = matrices.take();
  if (object.matrixWorldAutoUpdate) {
    loadMatrix(matrix, object.matrix.elements, 0);
    decomposeLocal(pose, matrix, fn);
  } else {
    loadMatrix(matrix, object.matrixWorld.elements, 0);
    decomposeWorld(pose, matrix, fn);
  }
  matrices.release(matrix);
}

/** Fills `pose` with the object's local transform and its parent's world matrix, and returns it. */
export function readPose(pose: Pose, fn: string, object: Object3D): Pose {
  checkObject(object, fn, 'object');
  const { parent } = object;
  if (parent) {
    refreshWorld(parent);
    checkAncestors(parent, fn);
    loadMatrix(pose.parent, parent.matrixWorld.elements, 0);
  } else identity(pose.parent);
  readProperties(pose, object);
  if (!object.matrixAutoUpdate || !object.matrixWorldAutoUpdate) readMatrices(pose, fn, object);
  return pose;
}

/** Euler angles that differ by less than this, in radians, differ only by rounding. */
const SAME_ANGLES = 1e-12;

/** three keeps the middle Euler angle within ±90°. This takes equivalent angles if closer to the current ones. */
function writeNearestEuler({ quaternion, rotation }: Object3D, pose: Pose): void {
  const angles = eulers.take();
  angles[0] = rotation.x;
  angles[1] = rotation.y;
  angles[2] = rotation.z;
  nearestEuler(angles, pose.rotation, rotation.order);
  quaternion.fromArray(pose.rotation);
  const gap = Math.abs(angles[0] - rotation.x) + Math.abs(angles[1] - rotation.y) + Math.abs(angles[2] - rotation.z);
  if (gap > SAME_ANGLES) rotation.set(angles[0], angles[1], angles[2]);
  eulers.release(angles);
}

function writeMatrices(object: Object3D, pose: Pose): void {
  const matrix = matrices.take();
  if (!object.matrixAutoUpdate) writeOut(object.matrix.elements, localMatrix(matrix, pose));
  if (!object.matrixWorldAutoUpdate) writeOut(object.matrixWorld.elements, worldMatrix(matrix, pose));
  object.matrixWorldNeedsUpdate = true;
  matrices.release(matrix);
}

/**
 * Writes the rotation of `pose`, and its position if it `moved`.
 * With `nearAngles` the Euler angles stay closest to the current ones, so that an app can go on steering by them.
 */
export function writePose(object: Object3D, pose: Pose, moved: boolean, nearAngles = true): void {
  if (nearAngles) writeNearestEuler(object, pose);
  else object.quaternion.fromArray(pose.rotation);
  if (moved) object.position.fromArray(pose.position);
  if (!object.matrixAutoUpdate || !object.matrixWorldAutoUpdate) writeMatrices(object, pose);
}
