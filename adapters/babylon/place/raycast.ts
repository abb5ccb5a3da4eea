/** Casts rays at the ground: through our BVH, or through an `intersects` with which the app has replaced Babylon's. */
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { copy } from '../../../src/math/vector.js';
import { type GroundRay, type RaycastContext, raycastMesh, recordHit } from '../../../src/place/ground-ray.js';
import { unproxy } from '../../../src/unproxy.js';
import { readHit } from '../mesh/hit.js';
import { sourceOf } from '../mesh/mesh-data.js';
import { meshReader } from '../mesh/reader.js';

type Context = RaycastContext<Node, AbstractMesh>;

/** Without this, Babylon picks a skinned or morphed mesh in its rest pose. */
function preparePicking(mesh: AbstractMesh): void {
  mesh.computeWorldMatrix(true);
  if (mesh.hasThinInstances || !(mesh.skeleton || sourceOf(mesh).morphTargetManager)) return;
  mesh.skeleton?.prepare(true);
  mesh.refreshBoundingInfo({ applySkeleton: mesh.computeBonesUsingShaders, applyMorph: true });
}

/** Casts one ray with the mesh's own `intersects`. */
function customRaycast(groundRay: GroundRay, mesh: AbstractMesh, context: Context): void {
  const { hit } = groundRay;
  const { origin, direction } = groundRay.ray;
  const ray = new Ray(Vector3.FromArray(origin), Vector3.FromArray(direction), hit.distance);
  const pick = mesh.getScene().pickWithRay(ray, (candidate) => unproxy(candidate) === mesh);
  if (!pick?.hit) return;
  // An `intersects` that tests only the bounds names no triangle.
  if (!pick.pickedPoint || pick.faceId < 0) {
    raycastMesh(meshReader, [groundRay], mesh, true, context);
    return;
  }
  if (pick.distance > hit.distance) return;
  recordHit(groundRay, readHit(context.contact, context.fn, pick, context));
  hit.distance = pick.distance;
  hit.corner = 3 * pick.faceId;
  copy(hit.barycentric, context.contact.barycentric);
  context.picked.mesh = mesh;
  context.picked.instance = pick.thinInstanceIndex;
}

/** As with Babylon's picks, either side of a face can be hit. */
export function raycast(rays: readonly GroundRay[], mesh: AbstractMesh, context: Context): void {
  // A mesh that the app named is ground even with this flag off. Setting it makes the app's picks agree with ours.
  if (mesh.hasThinInstances) sourceOf(mesh).thinInstanceEnablePicking = true;
  if (mesh.intersects === AbstractMesh.prototype.intersects) raycastMesh(meshReader, rays, mesh, true, context);
  else {
    preparePicking(mesh);
    for (const groundRay of rays) customRaycast(groundRay, mesh, context);
  }
}
