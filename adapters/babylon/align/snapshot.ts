import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import type { XYZ } from '../../../src/types.js';

const NO_QUATERNION = { x: 0, y: 0, z: 0, w: 0 };

function storeXYZ(snapshot: Float64Array, at: number, v: XYZ): void {
  snapshot[at] = v.x;
  snapshot[at + 1] = v.y;
  snapshot[at + 2] = v.z;
}

/** The same matrix acts differently as a pivot and as a pre-transform, so the number tells those apart. */
function pivotState(node: TransformNode): number {
  return node.getPivotMatrix().updateFlag + (node.isUsingPostMultiplyPivotMatrix() ? 0.5 : 0);
}

/**
 * Stores the node's local transform in 16 numbers from `at`, and returns whether it has changed. Babylon's flags cannot
 * tell: within a frame it ignores a move unless forced, and forcing marks all ancestors and siblings as changed.
 */
export function updateSnapshot(snapshot: Float64Array, at: number, given: Node): boolean {
  const node = given as TransformNode;
  // Cameras, lights and bones lack the method. They, and nodes that follow the camera, always count as moved.
  if (!node.isUsingPivotMatrix || node.billboardMode || node.infiniteDistance) {
    snapshot[at] = NaN;
    return true;
  }
  // Every change of any matrix gives it a globally unique `updateFlag`.
  const frozen = node.isWorldMatrixFrozen ? node.computeWorldMatrix().updateFlag : -1;
  const pivot = node.isUsingPivotMatrix() ? pivotState(node) : -1;
  const { position: p, scaling: s, rotation: r, scalingDeterminant: size } = node;
  const q = node.rotationQuaternion ?? NO_QUATERNION;
  // This runs for every mesh of every search, so the comparison is unrolled.
  const sameFlags = snapshot[at] === frozen && snapshot[at + 1] === pivot && snapshot[at + 2] === size;
  const samePosition = snapshot[at + 3] === p.x && snapshot[at + 4] === p.y && snapshot[at + 5] === p.z;
  const sameScale = snapshot[at + 6] === s.x && snapshot[at + 7] === s.y && snapshot[at + 8] === s.z;
  const sameAngles = snapshot[at + 9] === r.x && snapshot[at + 10] === r.y && snapshot[at + 11] === r.z;
  const sameQuaternion =
    snapshot[at + 12] === q.x && snapshot[at + 13] === q.y && snapshot[at + 14] === q.z && snapshot[at + 15] === q.w;
  if (sameFlags && samePosition && sameScale && sameAngles && sameQuaternion) return false;
  snapshot[at] = frozen;
  snapshot[at + 1] = pivot;
  snapshot[at + 2] = size;
  storeXYZ(snapshot, at + 3, p);
  storeXYZ(snapshot, at + 6, s);
  storeXYZ(snapshot, at + 9, r);
  storeXYZ(snapshot, at + 12, q);
  snapshot[at + 15] = q.w;
  return true;
}
