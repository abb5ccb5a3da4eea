/** From a pointer's event to a ray, and from what that found to a pick. */

import { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import type { IPointerEvent } from '@babylonjs/core/Events/deviceInputEvents.js';
import type { PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { isWithin } from '../../../src/mesh/node-table.js';
import type { Probe } from '../../../src/place/probe.js';
import { unproxy } from '../../../src/unproxy.js';
import { type Copy, isStrip, isSurface } from '../mesh/mesh-data.js';
import { type FilterOptions, isDecal, meetsRule } from '../mesh/meshes.js';
import { parentOf } from '../mesh/nodes.js';

/** From the world to the space of the camera that the pointer looks through. */
export function viewOf(scene: Scene): Matrix {
  return (scene.cameraToUseForPointers ?? scene.activeCamera)?.getViewMatrix() ?? Matrix.Identity();
}

const ON_SCREEN = ['mouse', 'touch', 'pen'];

/**
 * Simulated and XR pointers bring a ray. For one on the screen Babylon's own is the active camera's if it skipped the
 * pick, and asking for it may start a pick of the whole scene. Only a real event has a target.
 */
export function rayOf(scene: Scene, info: PointerInfo): Ray {
  const { target, pointerType } = info.event as IPointerEvent;
  const pick = target ? null : info.pickInfo;
  if (pick?.ray && (pick.hit || !ON_SCREEN.includes(pointerType))) return pick.ray;
  return scene.createPickingRay(scene.pointerX, scene.pointerY, null, scene.cameraToUseForPointers);
}

/** Whether the mesh's vertices would be read for changes, though Babylon's own bounds say that the ray passes it. */
function isPassed(mesh: AbstractMesh, ray: Ray): boolean {
  const changes = mesh.skeleton || mesh.morphTargetManager || mesh.getVertexBuffer('position')?.isUpdatable();
  if (!changes) return false;
  const local = Ray.Transform(ray, Matrix.Invert(mesh.computeWorldMatrix()));
  return !local.intersectsBox(mesh.getBoundingInfo().boundingBox);
}

/** What `scene.pick` would try, but for `node`, its descendants and decals. With a `ray`, only what that may meet. */
export function findPickable(node: TransformNode, { filter }: FilterOptions, ray?: Ray): AbstractMesh[] {
  const pickable = node.getScene().meshes.filter((mesh) => {
    if (!mesh.isEnabled() || !isSurface(mesh) || !meetsRule(mesh, 'rays') || isDecal(mesh)) return false;
    if (isWithin(parentOf, unproxy(mesh), unproxy(node)) || mesh.getTotalVertices() === 0) return false;
    return (!filter || filter(mesh)) && !(ray && isPassed(mesh, ray));
  });
  return pickable.map(unproxy);
}

/** The pick that Babylon would have made of what a probe found. */
export function toPickingInfo({ spot, point }: Probe, { mesh, instance }: Copy, ray: Ray): PickingInfo {
  const faceId = Math.floor(spot.corner / 3);
  const swapped = isStrip(mesh) && faceId % 2 === 1;
  const subMeshId = Math.max(
    0,
    mesh.subMeshes.findIndex(
      ({ indexStart, indexCount }) => spot.corner >= indexStart && spot.corner < indexStart + indexCount,
    ),
  );
  return Object.assign(new PickingInfo(), {
    hit: true,
    ray: ray.clone(),
    distance: spot.distance,
    pickedPoint: Vector3.FromArray(point),
    pickedMesh: mesh,
    thinInstanceIndex: instance,
    faceId,
    subMeshId,
    subMeshFaceId: faceId - (mesh.subMeshes[subMeshId]?.indexStart ?? 0) / 3,
    bu: spot.shares[swapped ? 1 : 0],
    bv: spot.shares[swapped ? 0 : 1],
  });
}
