/** Billboards and nodes at `infiniteDistance` do not sit in their parent's space, as other nodes do. */
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Pose } from '../../../src/align/pose.js';
import { invert, loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';

const above = /* @__PURE__ */ new Matrix();
const scale = /* @__PURE__ */ new Vector3();
const orientation = /* @__PURE__ */ new Quaternion();
const turn = mat4();

/** A billboard takes its parent's scale and position, but not its rotation. */
function dropRotation(pose: Pose, turnsPosition: boolean): void {
  const { parent, outer, inner } = pose;
  Matrix.FromArrayToRef(parent, 0, above).decompose(scale, orientation);
  parent.fill(0, 0, 12);
  parent[0] = scale.x;
  parent[5] = scale.y;
  parent[10] = scale.z;
  if (!turnsPosition) return;
  // Babylon then turns the position alone, and leaves out what a pivot adds to it.
  pose.onlyScaled = false;
  loadMatrix(turn, orientation.toRotationMatrix(above).m, 0);
  multiply(parent, parent, turn);
  invert(turn, turn);
  multiply(outer, turn, outer);
  outer.fill(0, 12, 15);
  inner.fill(0, 12, 15);
}

/** Makes `pose.parent` the space that Babylon puts the node in, before it turns a billboard to the camera. */
export function followCamera(pose: Pose, node: TransformNode): void {
  if (!node.parent) {
    const eye = node.infiniteDistance && node.getScene().activeCamera?.getWorldMatrix().m;
    if (eye) for (let i = 12; i < 15; i++) pose.parent[i] = eye[i];
    return;
  }
  // Only older versions of Babylon have this flag.
  const { preserveParentRotationForBillboard } = node as { preserveParentRotationForBillboard?: boolean };
  if (!node.billboardMode || preserveParentRotationForBillboard) return;
  // The class is reached through the node, so that this call does not import it.
  dropRotation(pose, (node.constructor as typeof TransformNode).BillboardUseParentOrientation);
}
