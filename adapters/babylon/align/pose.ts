import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { holdMatrix, localMatrix, type Pose, worldMatrix } from '../../../src/align/pose.js';
import { readXYZ, writeXYZ, wrongKind } from '../../../src/arguments.js';
import { identity, invertOrThrow, loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';
import { quatToEuler } from '../../../src/math/quaternion.js';
import { vec3 } from '../../../src/math/vector.js';

const OWN = "the node's transform";
const PARENT = "the parent's transform";

const matrix = mat4();
const inverse = mat4();
const angles = vec3();
const turn = /* @__PURE__ */ new Quaternion();

export function checkNode(node: TransformNode, fn: string, name: string): void {
  if (typeof node?.getPivotMatrix !== 'function') wrongKind(fn, name, 'a TransformNode or a mesh');
}

function readProperties(pose: Pose, fn: string, node: TransformNode): void {
  const { rotation, scaling, scalingDeterminant } = node;
  readXYZ(pose.position, node.position, fn, 'node.position');
  const q = node.rotationQuaternion ?? Quaternion.FromEulerVectorToRef(rotation, turn);
  readXYZ(pose.rotation, q, fn, 'node.rotationQuaternion');
  pose.rotation[3] = q.w;
  identity(pose.inner);
  pose.inner[0] = scaling.x * scalingDeterminant;
  pose.inner[5] = scaling.y * scalingDeterminant;
  pose.inner[10] = scaling.z * scalingDeterminant;
  identity(pose.outer);
  if (!node.isUsingPivotMatrix()) return;
  loadMatrix(matrix, node.getPivotMatrix().m, 0);
  multiply(pose.inner, pose.inner, matrix);
  if (node.isUsingPostMultiplyPivotMatrix()) invertOrThrow(pose.outer, matrix, fn, OWN);
}

/** Fills `pose`, and returns it. */
export function readPose(pose: Pose, fn: string, node: TransformNode): Pose {
  checkNode(node, fn, 'node');
  const { parent } = node;
  const onBone = parent?.getClassName() === 'Bone';
  const above = (onBone ? node : parent)?.computeWorldMatrix(true);
  // Lower down, rounding can hide an ancestor's zero scale.
  for (let up = parent; up; up = (up as TransformNode).isWorldMatrixFrozen ? null : up.parent) {
    loadMatrix(matrix, up.getWorldMatrix().m, 0);
    invertOrThrow(matrix, matrix, fn, PARENT);
  }
  readProperties(pose, fn, node);
  if (above) loadMatrix(pose.parent, above.m, 0);
  else identity(pose.parent);
  if (onBone) {
    // The mesh that attachToBone puts above the bone is private, but the node's world matrix holds both.
    invertOrThrow(inverse, localMatrix(matrix, pose), fn, OWN);
    multiply(pose.parent, pose.parent, inverse);
  }
  if (node.isWorldMatrixFrozen) {
    invertOrThrow(inverse, pose.parent, fn, PARENT);
    loadMatrix(matrix, node.getWorldMatrix().m, 0);
    multiply(matrix, inverse, matrix);
    holdMatrix(pose, matrix, fn, OWN);
  }
  return pose;
}

/** Writes the rotation of `pose`, and its position if it `moved`. */
export function writePose(node: TransformNode, pose: Pose, moved: boolean): void {
  if (node.rotationQuaternion) {
    writeXYZ(node.rotationQuaternion, pose.rotation);
    node.rotationQuaternion.w = pose.rotation[3];
  } else {
    quatToEuler(angles, pose.rotation);
    writeXYZ(node.rotation, angles);
  }
  if (moved) writeXYZ(node.position, pose.position);
  if (node.isWorldMatrixFrozen) {
    // Thawing is what tells the node's children that it has changed.
    node.unfreezeWorldMatrix();
    node.freezeWorldMatrix(Matrix.FromArrayToRef(worldMatrix(matrix, pose), 0, node.getWorldMatrix()));
  }
}
