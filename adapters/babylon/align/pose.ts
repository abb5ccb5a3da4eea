import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { holdWorldMatrix, localMatrix, type Pose, worldMatrix } from '../../../src/align/pose.js';
import { readXYZ, writeXYZ, wrongKind } from '../../../src/arguments.js';
import { nearestEuler } from '../../../src/math/euler.js';
import { identity, invertOrThrow, loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';
import { quatToEuler } from '../../../src/math/quaternion.js';
import { Spare } from '../../../src/math/spare.js';
import { vec3 } from '../../../src/math/vector.js';
import { followCamera } from './camera-bound.js';

const OWN = "the node's transform";
const PARENT = "the parent's transform";

const matrices = /* @__PURE__ */ new Spare(mat4);
const eulers = /* @__PURE__ */ new Spare(vec3);
const turn = /* @__PURE__ */ new Quaternion();

export function checkNode(node: TransformNode, fn: string, name: string): void {
  if (typeof node?.getPivotMatrix !== 'function') wrongKind(fn, name, 'a TransformNode or a mesh');
}

function readProperties(pose: Pose, fn: string, node: TransformNode): void {
  const { rotation, scaling, scalingDeterminant } = node;
  readXYZ(pose.position, node.position, fn, 'node.position');
  const q = node.rotationQuaternion ?? Quaternion.RotationYawPitchRollToRef(rotation.y, rotation.x, rotation.z, turn);
  pose.rotation[0] = q.x;
  pose.rotation[1] = q.y;
  pose.rotation[2] = q.z;
  pose.rotation[3] = q.w;
  identity(pose.inner);
  pose.inner[0] = scaling.x * scalingDeterminant;
  pose.inner[5] = scaling.y * scalingDeterminant;
  pose.inner[10] = scaling.z * scalingDeterminant;
  identity(pose.outer);
  if (!node.isUsingPivotMatrix()) return;
  const pivot = matrices.take();
  loadMatrix(pivot, node.getPivotMatrix().m, 0);
  multiply(pose.inner, pose.inner, pivot);
  if (node.isUsingPostMultiplyPivotMatrix()) invertOrThrow(pose.outer, pivot, fn, OWN);
  matrices.keep(pivot);
}

/** Lower down, rounding can hide an ancestor's zero scale. */
function checkAncestors(parent: Node | null, fn: string): void {
  const matrix = matrices.take();
  for (let up = parent; up; up = (up as TransformNode).isWorldMatrixFrozen ? null : up.parent) {
    loadMatrix(matrix, up.getWorldMatrix().m, 0);
    invertOrThrow(matrix, matrix, fn, PARENT);
  }
  matrices.keep(matrix);
}

/** The mesh that attachToBone puts above the bone is private, but the node's world matrix holds both. */
function readBone(pose: Pose, fn: string, node: TransformNode): void {
  const { billboardMode } = node;
  // A billboard's matrix has lost their rotation.
  node.billboardMode = 0;
  loadMatrix(pose.parent, node.computeWorldMatrix(true).m, 0);
  node.billboardMode = billboardMode;
  if (billboardMode) node.computeWorldMatrix(true);
  const matrix = matrices.take();
  invertOrThrow(matrix, localMatrix(matrix, pose), fn, OWN);
  multiply(pose.parent, pose.parent, matrix);
  matrices.keep(matrix);
}

/** Fills `pose`, and returns it. */
export function readPose(pose: Pose, fn: string, node: TransformNode): Pose {
  checkNode(node, fn, 'node');
  const { parent } = node;
  readProperties(pose, fn, node);
  if (!parent) identity(pose.parent);
  else if (parent.getClassName() === 'Bone') readBone(pose, fn, node);
  else loadMatrix(pose.parent, parent.computeWorldMatrix(true).m, 0);
  checkAncestors(parent, fn);
  if (node.billboardMode || node.infiniteDistance) followCamera(pose, node);
  if (node.isWorldMatrixFrozen) {
    const matrix = matrices.take();
    loadMatrix(matrix, node.getWorldMatrix().m, 0);
    holdWorldMatrix(pose, matrix, fn, OWN);
    matrices.keep(matrix);
  }
  return pose;
}

/**
 * Writes the rotation of `pose`, and its position if it `moved`.
 * A node that its user may have `steered` gets the Euler angles that are nearest to its present ones.
 */
export function writePose(node: TransformNode, pose: Pose, moved: boolean, steered = true): void {
  const { rotation, rotationQuaternion } = node;
  if (rotationQuaternion) {
    rotationQuaternion.x = pose.rotation[0];
    rotationQuaternion.y = pose.rotation[1];
    rotationQuaternion.z = pose.rotation[2];
    rotationQuaternion.w = pose.rotation[3];
  } else {
    const angles = eulers.take();
    if (steered) {
      angles[0] = rotation.x;
      angles[1] = rotation.y;
      angles[2] = rotation.z;
      nearestEuler(angles, pose.rotation);
    } else quatToEuler(angles, pose.rotation);
    writeXYZ(rotation, angles);
    eulers.keep(angles);
  }
  if (moved) writeXYZ(node.position, pose.position);
  if (node.isWorldMatrixFrozen) {
    // Thawing is what tells the node's children that it has changed.
    node.unfreezeWorldMatrix();
    const matrix = matrices.take();
    node.freezeWorldMatrix(Matrix.FromArrayToRef(worldMatrix(matrix, pose), 0, node.getWorldMatrix()));
    matrices.keep(matrix);
  }
}
