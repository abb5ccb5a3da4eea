/**
 * Within a frame Babylon returns a node's old world matrix even if it has moved, unless it is forced to compute every
 * ancestor's again. That costs more than all the rest of a call, so it is done only when one of them has changed.
 */

import type { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { PARENT } from '../../../src/align/pose.js';
import { invertOrThrow, loadMatrix, mat4 } from '../../../src/math/matrix.js';
import { Spare } from '../../../src/math/spare.js';

/** What each node's world matrix was made of, when it was last computed and checked here. */
const records = /* @__PURE__ */ new WeakMap<Node, number[]>();
const spare = /* @__PURE__ */ new Spare<number[]>(() => []);
const matrix = mat4();

/** Lists all that a node's world matrix depends on. Returns false for a node where that is more than its properties. */
function describe(out: number[], node: TransformNode): boolean {
  // Cameras, lights and bones do not have the method.
  if (node.isUsingPivotMatrix?.() !== false || node.billboardMode || node.infiniteDistance) return false;
  // No two states of any matrices share a flag, so these also tell of a new parent.
  out[0] = node.worldMatrixFromCache.updateFlag;
  out[1] = node.parent?.worldMatrixFromCache.updateFlag ?? -1;
  out[2] = node.scalingDeterminant;
  node.position.toArray(out, 3);
  node.scaling.toArray(out, 6);
  node.rotation.toArray(out, 9);
  for (let i = 12; i < 16; i++) out[i] = 0;
  node.rotationQuaternion?.toArray(out, 12);
  return !node.isWorldMatrixFrozen;
}

function isCurrent(parent: Node): boolean {
  const now = spare.take();
  let same = true;
  for (let up: Node | null = parent; up && same; up = up.parent) {
    const record = records.get(up);
    same = record !== undefined && describe(now, up as TransformNode);
    for (let i = 0; record && same && i < now.length; i++) same = now[i] === record[i];
  }
  spare.keep(now);
  return same;
}

/**
 * The world matrix of `parent`, up to date.
 * It throws if that of any ancestor is singular, since lower down rounding can hide a zero scale.
 */
export function parentMatrix(parent: Node, fn: string): Matrix {
  if (isCurrent(parent)) return parent.worldMatrixFromCache;
  const world = parent.computeWorldMatrix(true);
  for (let up: Node | null = parent; up; up = (up as TransformNode).isWorldMatrixFrozen ? null : up.parent) {
    loadMatrix(matrix, up.getWorldMatrix().m, 0);
    invertOrThrow(matrix, matrix, fn, PARENT);
    const record = records.get(up) ?? [];
    if (describe(record, up as TransformNode)) records.set(up, record);
    else records.delete(up);
  }
  return world;
}
