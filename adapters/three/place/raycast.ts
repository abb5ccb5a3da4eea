/** Casts rays at the ground: through our BVH, or through a `raycast` with which the app has replaced three's. */
import { BatchedMesh, InstancedMesh, type Intersection, Mesh, type Object3D, Raycaster, SkinnedMesh } from 'three';
import { type GroundRay, type RaycastContext, raycastMesh, recordHit } from '../../../src/place/ground-ray.js';
import { isBatched, isInstanced } from '../batch/instance-store.js';
import { readHit } from '../mesh/hit.js';
import { isSkinned, refreshSurface } from '../mesh/mesh-data.js';
import { meshReader } from '../mesh/reader.js';

type Context = RaycastContext<Object3D, Mesh>;

function hasCustomRaycast(mesh: Mesh): boolean {
  // drei's <Instances> leaves raycasting to its children, which are not meshes.
  if (isInstanced(mesh) && Array.isArray(mesh.userData.instances)) return false;
  const kind = isBatched(mesh) ? BatchedMesh : isInstanced(mesh) ? InstancedMesh : isSkinned(mesh) ? SkinnedMesh : Mesh;
  const { raycast } = mesh;
  // A replacement on the prototype has another name, or is a plain function, which unlike a method has a `prototype`.
  return raycast !== kind.prototype.raycast || raycast.name !== 'raycast' || 'prototype' in raycast;
}

/** Casts one ray with the mesh's own `raycast`. Returns false if its hits name no triangle, as drei's `meshBounds`. */
function customRaycast(groundRay: GroundRay, mesh: Mesh, { fn, contact, smooth, picked }: Context): boolean {
  // `firstHitOnly` is an option of three-mesh-bvh.
  const raycaster = Object.assign(new Raycaster(), { far: groundRay.hit.distance, firstHitOnly: true });
  raycaster.ray.origin.fromArray(groundRay.ray.origin);
  raycaster.ray.direction.fromArray(groundRay.ray.direction);
  const hits: Intersection[] = [];
  mesh.raycast(raycaster, hits);
  if (hits.length === 0) return true;
  if (hits.some(({ face }) => !face)) return false;
  const closest = hits.reduce((a, b) => (b.distance < a.distance ? b : a));
  if (closest.distance > groundRay.hit.distance) return true;
  groundRay.hit.distance = closest.distance;
  recordHit(groundRay, readHit(contact, fn, closest, { ray: raycaster.ray, smooth }));
  picked.mesh = mesh;
  picked.instance = closest.instanceId ?? closest.batchId ?? -1;
  return true;
}

/** Casts all rays with the mesh's own `raycast`, and returns those that it could not answer. */
function customRaycastAll(rays: readonly GroundRay[], mesh: Mesh, context: Context): GroundRay[] {
  refreshSurface(mesh);
  // three would otherwise test the ray against the bounds of an earlier pose.
  if (isSkinned(mesh)) mesh.computeBoundingSphere();
  if (isSkinned(mesh) && mesh.boundingBox) mesh.computeBoundingBox();
  return rays.filter((groundRay) => !customRaycast(groundRay, mesh, context));
}

/** As with three's `Raycaster`, a side that is not drawn cannot be hit. */
export function raycast(rays: readonly GroundRay[], mesh: Mesh, context: Context): void {
  const unanswered = hasCustomRaycast(mesh) ? customRaycastAll(rays, mesh, context) : rays;
  if (unanswered.length > 0) raycastMesh(meshReader, unanswered, mesh, false, context);
}
