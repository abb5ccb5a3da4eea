import type { Object3D, Vector3Like } from 'three';
import { holdMatrix, localMatrix, type Pose } from '../../../src/align/pose.js';
import { writeOut, wrongKind } from '../../../src/arguments.js';
import { identity, invertOrThrow, loadMatrix, mat4 } from '../../../src/math/matrix.js';

const matrix = mat4();

export function checkObject(object: Object3D, fn: string, name: string): void {
  if (!object?.isObject3D) wrongKind(fn, name, 'an Object3D');
}

/** Brings the world matrices of `object` and its ancestors up to date. */
export function refreshWorld(object: Object3D): void {
  if (object.parent) refreshWorld(object.parent);
  // Without the flag, three skips an object with matrixAutoUpdate off even though its parent has moved.
  object.matrixWorldNeedsUpdate = true;
  object.updateWorldMatrix(false, false);
  // Its other descendants have yet to follow.
  object.matrixWorldNeedsUpdate = true;
}

/** Fills `pose`, and returns it. */
export function readPose(pose: Pose, fn: string, object: Object3D): Pose {
  checkObject(object, fn, 'object');
  const { parent, position, quaternion, scale } = object;
  if (parent) refreshWorld(parent);
  // Lower down, rounding can hide an ancestor's zero scale.
  for (let above = parent; above; above = above.matrixWorldAutoUpdate ? above.parent : null) {
    loadMatrix(matrix, above.matrixWorld.elements, 0);
    invertOrThrow(matrix, matrix, fn, "the parent's transform");
  }
  if (parent) loadMatrix(pose.parent, parent.matrixWorld.elements, 0);
  else identity(pose.parent);
  position.toArray(pose.position);
  quaternion.toArray(pose.rotation);
  const inner = identity(pose.inner);
  const outer = identity(pose.outer);
  inner[0] = scale.x;
  inner[5] = scale.y;
  inner[10] = scale.z;
  // Older versions of three have no pivot.
  const { pivot } = object as { pivot?: Vector3Like | null };
  if (pivot) {
    outer[12] = pivot.x;
    outer[13] = pivot.y;
    outer[14] = pivot.z;
    for (let i = 0; i < 3; i++) inner[12 + i] = -inner[5 * i] * outer[12 + i];
  }
  if (!object.matrixAutoUpdate) {
    loadMatrix(matrix, object.matrix.elements, 0);
    holdMatrix(pose, matrix, fn, "the object's transform");
  }
  return pose;
}

/** Writes the rotation of `pose`, and its position if it `moved`. */
export function writePose(object: Object3D, pose: Pose, moved: boolean): void {
  object.quaternion.fromArray(pose.rotation);
  if (moved) object.position.fromArray(pose.position);
  if (!object.matrixAutoUpdate) {
    writeOut(object.matrix.elements, localMatrix(matrix, pose));
    object.matrixWorldNeedsUpdate = true;
  }
}
