import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { Spare } from '../../../src/math/spare.js';
import { NodeCursor } from '../../../src/mesh/node-table.js';
import type { XYZ } from '../../../src/types.js';
import { unproxy } from '../../../src/unproxy.js';

const NO_QUATERNION = { x: 0, y: 0, z: 0, w: 0 };

function noteXYZ(known: Float64Array, at: number, v: XYZ): void {
  known[at] = v.x;
  known[at + 1] = v.y;
  known[at + 2] = v.z;
}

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
  known[at] = frozen;
  known[at + 1] = pivot;
  known[at + 2] = size;
  noteXYZ(known, at + 3, p);
  noteXYZ(known, at + 6, s);
  noteXYZ(known, at + 9, r);
  noteXYZ(known, at + 12, q);
  known[at + 15] = q.w;
  return true;
}

export function idOf(node: Node): number {
  return node.uniqueId;
}

export function parentOf(node: Node): Node | null {
  return unproxy(node.parent);
}

const cursors = /* @__PURE__ */ new Spare(() => new NodeCursor({ idOf, parentOf, noteTransform }));

/** For each node, its stamp and its world matrix's flag when that was last computed here. */
const computed = new WeakMap<Node, { stamp: number; flag: number }>();

/** Brings the world matrix up to date. Forcing that is dear: Babylon then also bounds every thin instance again. */
export function refreshWorld(node: Node): void {
  const cursor = cursors.take();
  const stamp = cursor.stamp(node);
  cursor.close();
  cursors.keep(cursor);
  const last = computed.get(node) ?? { stamp: NaN, flag: NaN };
  if (last.stamp === stamp && last.flag === node.worldMatrixFromCache.updateFlag) return;
  node.computeWorldMatrix(true);
  last.stamp = stamp;
  last.flag = node.worldMatrixFromCache.updateFlag;
  computed.set(node, last);
}
