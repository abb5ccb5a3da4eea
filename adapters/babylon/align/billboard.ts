/** Billboards and nodes at `infiniteDistance` depend on the camera, so their parent's world matrix needs adjusting. */
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Pose } from '../../../src/align/pose.js';
import { invert, loadMatrix, mat4, multiply } from '../../../src/math/matrix.js';

const parentMatrix = /* @__PURE__ */ new Matrix();
const scale = /* @__PURE__ */ new Vector3();
const orientation = /* @__PURE__ */ new Quaternion();
const rotation = mat4();

/** A billboard takes its parent's scale and position, but not its rotation. */
function dropRotation(pose: Pose, rotatesPosition: boolean): void {
  const { parent, outer, inner } = pose;
  Matrix.FromArrayToRef(parent, 0, parentMatrix).decompose(scale, orientation);
  parent.fill(0, 0, 12);
  parent[0] = scale.x;
  parent[5] = scale.y;
  parent[10] = scale.z;
  if (!rotatesPosition) return;
  // With `BillboardUseParentOrientation`, Babylon rotates only the position, and leaves out the pivot's translation.
  pose.onlyScaled = false;
  loadMatrix(rotation, orientation.toRotationMatrix(parentMatrix).m, 0);
  multiply(parent, parent, rotation);
  invert(rotation, rotation);
  multiply(outer, rotation, outer);
  outer.fill(0, 12, 15);
  inner.fill(0, 12, 15);
}

/** Makes `pose.parent` the space that Babylon puts the node in, before it turns a billboard to the camera. */
export function adjustParentSpace(pose: Pose, node: TransformNode): void {
  if (!node.parent) {
    const camera = node.infiniteDistance && node.getScene().activeCamera?.getWorldMatrix().m;
    if (camera) for (let i = 12; i < 15; i++) pose.parent[i] = camera[i];
    return;
  }
  // Only older versions of Babylon have this flag.
  const { preserveParentRotationForBillboard } = node as { preserveParentRotationForBillboard?: boolean };
  if (!node.billboardMode || preserveParentRotationForBillboard) return;
  // The class is reached through the node, so that this call does not import it.
  dropRotation(pose, (node.constructor as typeof TransformNode).BillboardUseParentOrientation);
}
