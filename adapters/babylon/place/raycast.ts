/** Casts rays at the ground: through our BVH, or through an `intersects` with which the app has replaced Babylon's. */
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { copy } from '../../../src/math/vector.js';
import { meshesIn } from '../../../src/mesh/copies.js';
import { RayRegion } from '../../../src/mesh/region.js';
import { type GroundRay, type RaycastContext, raycastMesh, recordHit } from '../../../src/place/ground-ray.js';
import { unproxy } from '../../../src/unproxy.js';
import { readHit } from '../mesh/hit.js';
import { type DrawnCopy, sourceOf } from '../mesh/mesh-data.js';
import { meshReader } from '../mesh/reader.js';

/** Without this, Babylon picks a skinned or morphed mesh in its rest pose. */
function preparePicking(mesh: AbstractMesh): void {
  mesh.computeWorldMatrix(true);
  if (mesh.hasThinInstances || !(mesh.skeleton || sourceOf(mesh).morphTargetManager)) return;
  mesh.skeleton?.prepare(true);
  mesh.refreshBoundingInfo({ applySkeleton: mesh.computeBonesUsingShaders, applyMorph: true });
}

/** Casts one ray with the mesh's own `intersects`. Returns the drawn copy that was hit, if that hit is the closest. */
function customRaycast(groundRay: GroundRay, mesh: AbstractMesh, context: RaycastContext): DrawnCopy | null {
  const { hit } = groundRay;
  const { origin, direction } = groundRay.ray;
  const ray = new Ray(Vector3.FromArray(origin), Vector3.FromArray(direction), hit.distance);
  const pick = mesh.getScene().pickWithRay(ray, (candidate) => unproxy(candidate) === mesh);
  if (!pick?.hit) return null;
  // An `intersects` that tests only the bounds names no triangle.
  if (!pick.pickedPoint || pick.faceId < 0) return raycastMesh(meshReader, [groundRay], mesh, true, context);
  if (pick.distance > hit.distance) return null;
  recordHit(groundRay, readHit(context.contact, context.fn, pick, context));
  hit.distance = pick.distance;
  hit.corner = 3 * pick.faceId;
  copy(hit.barycentric, context.contact.barycentric);
  return { mesh, instance: pick.thinInstanceIndex };
}

/** Finds each ray's closest hit, on either side of a face as Babylon does. For a single ray, returns what it hit. */
export function raycast(
  rays: readonly GroundRay[],
  meshes: readonly AbstractMesh[],
  context: RaycastContext,
): DrawnCopy | null {
  let closest: DrawnCopy | null = null;
  for (const mesh of meshesIn(meshReader, context.contact.mesh, meshes, new RayRegion(rays))) {
    // A mesh that the app named is ground even with this flag off. Setting it makes the app's picks agree with ours.
    if (mesh.hasThinInstances) sourceOf(mesh).thinInstanceEnablePicking = true;
    if (mesh.intersects !== AbstractMesh.prototype.intersects) {
      preparePicking(mesh);
      for (const groundRay of rays) closest = customRaycast(groundRay, mesh, context) ?? closest;
    } else closest = raycastMesh(meshReader, rays, mesh, true, context) ?? closest;
  }
  return closest;
}
