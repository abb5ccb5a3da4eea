import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { NodeCursor, type NodeReader, noteNumbers } from '../../../src/mesh/node-table.js';

const NO_QUATERNION = { x: 0, y: 0, z: 0, w: 0 };

/**
 * Babylon's own flags will not do: within a frame it ignores a move unless it is forced to compute the matrix again, and
 * that marks the ancestors' matrices, and so every sibling's, as new.
 */
export function noteTransform(known: Float64Array, at: number, given: Node): boolean {
  const node = given as TransformNode;
  // Cameras, lights and bones do not have the method.
  if (!node.isUsingPivotMatrix || node.billboardMode || node.infiniteDistance) {
    known[at] = NaN;
    return true;
  }
  // No two states of any matrices share a flag.
  const frozen = node.isWorldMatrixFrozen ? node.computeWorldMatrix().updateFlag : -1;
  const pivot = node.isUsingPivotMatrix() ? node.getPivotMatrix().updateFlag : -1;
  const { position: p, scaling: s, rotation: r, scalingDeterminant: size } = node;
  const q = node.rotationQuaternion ?? NO_QUATERNION;
  // It runs for every tile of every search, and so is written out.
  const sameKind = known[at] === frozen && known[at + 1] === pivot && known[at + 2] === size;
  const samePlace = known[at + 3] === p.x && known[at + 4] === p.y && known[at + 5] === p.z;
  const sameSize = known[at + 6] === s.x && known[at + 7] === s.y && known[at + 8] === s.z;
  const sameAngles = known[at + 9] === r.x && known[at + 10] === r.y && known[at + 11] === r.z;
  const sameTurn = known[at + 12] === q.x && known[at + 13] === q.y && known[at + 14] === q.z && known[at + 15] === q.w;
  if (sameKind && samePlace && sameSize && sameAngles && sameTurn) return false;
  return noteNumbers(known, at, [frozen, pivot, size, p.x, p.y, p.z, s.x, s.y, s.z, r.x, r.y, r.z, q.x, q.y, q.z, q.w]);
}

export function idOf(node: Node): number {
  return node.uniqueId;
}

export function parentOf(node: Node): Node | null {
  return node.parent;
}

const nodeReader: NodeReader<Node> = { idOf, parentOf, noteTransform };

/** For each node, its stamp and its world matrix's flag when that was last computed here. */
const computed = new WeakMap<Node, { stamp: number; flag: number }>();

/** Brings the world matrix up to date. Forcing that is dear: Babylon then also bounds every thin instance again. */
export function refreshWorld(node: Node): void {
  const stamp = new NodeCursor(nodeReader).stamp(node);
  const last = computed.get(node);
  if (last?.stamp === stamp && last.flag === node.worldMatrixFromCache.updateFlag) return;
  node.computeWorldMatrix(true);
  computed.set(node, { stamp, flag: node.worldMatrixFromCache.updateFlag });
}
