import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import {
  decomposeWorld,
  localMatrix,
  OWN_TRANSFORM,
  type Pose,
  setScale,
  worldMatrix,
} from '../../../src/align/pose.js';
import { copyXYZ, writeXYZ, wrongKind } from '../../../src/arguments.js';
import { nearestEuler } from '../../../src/math/euler.js';
import { identity, invertOrThrow, loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';
import { type Quat, quatToEuler } from '../../../src/math/quaternion.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { type Vec, vec3 } from '../../../src/math/vector.js';
import { parentMatrix } from './ancestors.js';
import { adjustParentSpace } from './billboard.js';

const matrices = /* @__PURE__ */ new ScratchPool(mat4);
const eulers = /* @__PURE__ */ new ScratchPool(vec3);
const fromEuler = /* @__PURE__ */ new Quaternion();

export function checkNode(node: TransformNode, fn: string, name: string): void {
  if (typeof node?.getPivotMatrix !== 'function') wrongKind(fn, name, 'a TransformNode or a mesh');
}

function readProperties(pose: Pose, fn: string, node: TransformNode): void {
  const { rotation, scaling, scalingDeterminant } = node;
  copyXYZ(pose.position, node.position);
  const q =
    node.rotationQuaternion ?? Quaternion.RotationYawPitchRollToRef(rotation.y, rotation.x, rotation.z, fromEuler);
  pose.rotation[0] = q.x;
  pose.rotation[1] = q.y;
  pose.rotation[2] = q.z;
  pose.rotation[3] = q.w;
  setScale(pose, scaling);
  if (scalingDeterminant !== 1) for (let i = 0; i < 11; i += 5) pose.inner[i] *= scalingDeterminant;
  if (!node.isUsingPivotMatrix()) return;
  pose.onlyScaled = false;
  const pivot = matrices.take();
  loadMatrix(pivot, node.getPivotMatrix().m, 0);
  multiply(pose.inner, pose.inner, pivot);
  if (node.isUsingPostMultiplyPivotMatrix()) invertOrThrow(pose.outer, pivot, fn, OWN_TRANSFORM);
  matrices.release(pivot);
}

/** `attachToBone` keeps the skinned mesh private, so the parent space is recovered from the node's world matrix. */
function readBoneParent(pose: Pose, fn: string, node: TransformNode, bone: Node): void {
  const { billboardMode } = node;
  // A billboard's world matrix would lack the rotation of the bone and the mesh.
  node.billboardMode = 0;
  loadMatrix(pose.parent, node.computeWorldMatrix(true).m, 0);
  node.billboardMode = billboardMode;
  node.computeWorldMatrix(true);
  // The bones' matrices are up to date now. This call only checks them for a zero scale.
  parentMatrix(bone, fn);
  const matrix = matrices.take();
  invertOrThrow(matrix, localMatrix(matrix, pose), fn, OWN_TRANSFORM);
  multiply(pose.parent, pose.parent, matrix);
  matrices.release(matrix);
}

/** Fills `pose` with the node's local transform and its parent's world matrix, and returns it. */
export function readPose(pose: Pose, fn: string, node: TransformNode): Pose {
  checkNode(node, fn, 'node');
  const { parent } = node;
  readProperties(pose, fn, node);
  if (!parent) identity(pose.parent);
  else if (parent.getClassName() === 'Bone') readBoneParent(pose, fn, node, parent);
  else loadMatrix(pose.parent, parentMatrix(parent, fn).m, 0);
  if (node.billboardMode || node.infiniteDistance) adjustParentSpace(pose, node);
  if (node.isWorldMatrixFrozen) {
    const matrix = matrices.take();
    loadMatrix(matrix, node.getWorldMatrix().m, 0);
    decomposeWorld(pose, matrix, fn);
    matrices.release(matrix);
  }
  return pose;
}

function write(node: TransformNode, pose: Pose, moved: boolean, toEuler: (angles: Vec, q: Quat) => void): void {
  const { rotation, rotationQuaternion } = node;
  if (rotationQuaternion) {
    rotationQuaternion.x = pose.rotation[0];
    rotationQuaternion.y = pose.rotation[1];
    rotationQuaternion.z = pose.rotation[2];
    rotationQuaternion.w = pose.rotation[3];
  } else {
    const angles = eulers.take();
    copyXYZ(angles, rotation);
    toEuler(angles, pose.rotation);
    writeXYZ(rotation, angles);
    eulers.release(angles);
  }
  if (moved) writeXYZ(node.position, pose.position);
  if (node.isWorldMatrixFrozen) {
    // Unfreezing is what tells the node's children that it has changed.
    node.unfreezeWorldMatrix();
    const matrix = matrices.take();
    node.freezeWorldMatrix(Matrix.FromArrayToRef(worldMatrix(matrix, pose), 0, node.getWorldMatrix()));
    matrices.release(matrix);
  }
}

/** Writes the rotation of `pose`, and its position if it `moved`. Euler angles stay closest to the current ones. */
export function writePose(node: TransformNode, pose: Pose, moved: boolean): void {
  write(node, pose, moved, nearestEuler);
}

/** Writes only the rotation, with the pitch within ±90°. Yaw is the outermost angle, so apps can still steer by it. */
export function writeRotation(node: TransformNode, pose: Pose): void {
  write(node, pose, false, quatToEuler);
}
