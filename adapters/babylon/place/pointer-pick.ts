/** Turns a pointer event into a ray, and that ray's hit into a `PickingInfo`. */
import { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Ray } from '@babylonjs/core/Culling/ray.js';
import type { IPointerEvent } from '@babylonjs/core/Events/deviceInputEvents.js';
import type { PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { isWithin } from '../../../src/mesh/node-table.js';
import type { GroundRay } from '../../../src/place/ground-ray.js';
import { unproxy } from '../../../src/unproxy.js';
import { type DrawnCopy, hasTriangles, isStrip } from '../mesh/mesh-data.js';
import { type FilterOptions, isDecal, passesRule } from '../mesh/meshes.js';
import { parentOf } from '../mesh/nodes.js';

/** The view matrix of the camera that the scene uses for pointers. */
export function pointerViewMatrix(scene: Scene): Matrix {
  return (scene.cameraToUseForPointers ?? scene.activeCamera)?.getViewMatrix() ?? Matrix.Identity();
}

const ON_SCREEN = ['mouse', 'touch', 'pen'];

/**
 * Simulated and XR events, which have no DOM target, carry their own ray. For a screen pointer a new ray is made:
 * reading `pickInfo` may pick the whole scene, and if Babylon skipped the pick, its ray is from the active camera.
 */
export function pointerRay(scene: Scene, info: PointerInfo): Ray {
  const { target, pointerType } = info.event as IPointerEvent;
  const pick = target ? null : info.pickInfo;
  if (pick?.ray && (pick.hit || !ON_SCREEN.includes(pointerType))) return pick.ray;
  return scene.createPickingRay(scene.pointerX, scene.pointerY, null, scene.cameraToUseForPointers);
}

/** Whether the ray misses Babylon's bounding box of a deformable mesh. Skipping it saves reading all its vertices. */
function canSkip(mesh: AbstractMesh, ray: Ray): boolean {
  const deforms = mesh.skeleton || mesh.morphTargetManager || mesh.getVertexBuffer('position')?.isUpdatable();
  if (!deforms) return false;
  const local = Ray.Transform(ray, Matrix.Invert(mesh.computeWorldMatrix()));
  return !local.intersectsBox(mesh.getBoundingInfo().boundingBox);
}

/** The meshes that `scene.pick` would test, except decals, `node`, its descendants and those that `ray` can skip. */
export function findPickable(node: TransformNode, { filter }: FilterOptions, ray?: Ray): AbstractMesh[] {
  const pickable = node.getScene().meshes.filter((mesh) => {
    if (!mesh.isEnabled() || !hasTriangles(mesh) || !passesRule(mesh, 'rays') || isDecal(mesh)) return false;
    if (isWithin(parentOf, unproxy(mesh), unproxy(node)) || mesh.getTotalVertices() === 0) return false;
    return (!filter || filter(mesh)) && !(ray && canSkip(mesh, ray));
  });
  return pickable.map(unproxy);
}

/** The `PickingInfo` that Babylon would have returned for this hit. */
export function toPickingInfo({ hit, point }: GroundRay, { mesh, instance }: DrawnCopy, ray: Ray): PickingInfo {
  const faceId = Math.floor(hit.corner / 3);
  // Every second triangle of a strip has its first two vertices swapped.
  const swapped = isStrip(mesh) && faceId % 2 === 1;
  const holdsHit = (subMesh: SubMesh): boolean =>
    hit.corner >= subMesh.indexStart && hit.corner < subMesh.indexStart + subMesh.indexCount;
  const subMeshId = Math.max(0, mesh.subMeshes.findIndex(holdsHit));
  return Object.assign(new PickingInfo(), {
    hit: true,
    ray: ray.clone(),
    distance: hit.distance,
    pickedPoint: Vector3.FromArray(point),
    pickedMesh: mesh,
    thinInstanceIndex: instance,
    faceId,
    subMeshId,
    subMeshFaceId: faceId - (mesh.subMeshes[subMeshId]?.indexStart ?? 0) / 3,
    bu: hit.barycentric[swapped ? 1 : 0],
    bv: hit.barycentric[swapped ? 0 : 1],
  });
}
