/**
 * Within a frame Babylon returns a node's old world matrix even if it has moved, unless it is forced to recompute every
 * ancestor's. That costs more than all the rest of a call, so it is forced only when a snapshot shows a change.
 */
import type { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { PARENT_TRANSFORM } from '../../../src/align/pose.js';
import { invertOrThrow, loadMatrix, mat4 } from '../../../src/math/matrix.js';
import { updateSnapshot } from './snapshot.js';

/** For each node, as last computed here: its world matrix's `updateFlag`, its parent's, and its local transform. */
const snapshots = /* @__PURE__ */ new WeakMap<Node, Float64Array>();
const matrix = mat4();

/** No two states of any matrices have the same `updateFlag`, so this also changes with a new parent. */
function flagOf(node: Node | null): number {
  return node ? node.worldMatrixFromCache.updateFlag : -1;
}

function isUpToDate(parent: Node): boolean {
  for (let node: Node | null = parent; node; node = node.parent) {
    const snapshot = snapshots.get(node);
    if (!snapshot || snapshot[0] !== flagOf(node) || snapshot[1] !== flagOf(node.parent)) return false;
    if ((node as TransformNode).isWorldMatrixFrozen || updateSnapshot(snapshot, 2, node)) return false;
  }
  return true;
}

/** The up-to-date world matrix of `parent`. Every ancestor is checked for a zero scale, which rounding can hide. */
export function parentMatrix(parent: Node, fn: string): Matrix {
  if (isUpToDate(parent)) return parent.worldMatrixFromCache;
  const world = parent.computeWorldMatrix(true);
  for (let node: Node | null = parent; node; node = (node as TransformNode).isWorldMatrixFrozen ? null : node.parent) {
    loadMatrix(matrix, node.getWorldMatrix().m, 0);
    invertOrThrow(matrix, matrix, fn, PARENT_TRANSFORM);
    const snapshot = snapshots.get(node) ?? new Float64Array(18);
    snapshot[0] = flagOf(node);
    snapshot[1] = flagOf(node.parent);
    updateSnapshot(snapshot, 2, node);
    snapshots.set(node, snapshot);
  }
  return world;
}
