/** Casts probes at meshes: through the box tree, or through a `raycast` that the user has put in three's place. */
import { BatchedMesh, InstancedMesh, type Intersection, Mesh, Raycaster, SkinnedMesh } from 'three';
import type { Contact, SmoothOptions } from '../../../src/mesh/contact.js';
import { meshesIn } from '../../../src/mesh/copies.js';
import { RayRegion } from '../../../src/mesh/region.js';
import { castProbes, noteContact, type Probe, resetProbes } from '../../../src/place/probe.js';
import { isBatched, isInstanced } from '../batch/instance-store.js';
import { readHit } from '../mesh/hit.js';
import { isSkinned, refreshSurface } from '../mesh/mesh-data.js';
import { meshReader } from '../mesh/reader.js';

function hasOwnRaycast(mesh: Mesh): boolean {
  // drei's <Instances> leaves rays to its children, which are no meshes.
  if (isInstanced(mesh) && Array.isArray(mesh.userData.instances)) return false;
  const kind = isBatched(mesh) ? BatchedMesh : isInstanced(mesh) ? InstancedMesh : isSkinned(mesh) ? SkinnedMesh : Mesh;
  const { raycast } = mesh;
  // One that is put on the prototype is told from three's method by its name, or by being a plain function.
  return raycast !== kind.prototype.raycast || raycast.name !== 'raycast' || 'prototype' in raycast;
}

/** Returns false if the mesh's raycast names no triangle, as drei's `meshBounds` does. */
function askMesh(probe: Probe, fn: string, contact: Contact, mesh: Mesh, { smooth }: SmoothOptions): boolean {
  // `firstHitOnly` is three-mesh-bvh's.
  const raycaster = Object.assign(new Raycaster(), { far: probe.spot.distance, firstHitOnly: true });
  raycaster.ray.origin.fromArray(probe.ray.origin);
  raycaster.ray.direction.fromArray(probe.ray.direction);
  const hits: Intersection[] = [];
  mesh.raycast(raycaster, hits);
  if (hits.length === 0) return true;
  if (hits.some(({ face }) => !face)) return false;
  const nearest = hits.reduce((a, b) => (b.distance < a.distance ? b : a));
  if (nearest.distance > probe.spot.distance) return true;
  probe.spot.distance = nearest.distance;
  noteContact(probe, readHit(contact, fn, nearest, { ray: raycaster.ray, smooth }));
  return true;
}

/** Returns the probes that the mesh had no answer for. */
function askForAll(
  probes: readonly Probe[],
  fn: string,
  contact: Contact,
  mesh: Mesh,
  options: SmoothOptions,
): Probe[] {
  refreshSurface(mesh);
  // three would test the ray against the bounds of an earlier pose.
  if (isSkinned(mesh)) mesh.computeBoundingSphere();
  if (isSkinned(mesh) && mesh.boundingBox) mesh.computeBoundingBox();
  return probes.filter((probe) => !askMesh(probe, fn, contact, mesh, options));
}

/** Finds each probe's nearest ground. As in three's raycast, a side that is not drawn is not met. */
export function castOnto(
  probes: readonly Probe[],
  fn: string,
  contact: Contact,
  meshes: readonly Mesh[],
  options: SmoothOptions,
): void {
  resetProbes(probes);
  for (const mesh of meshesIn(meshReader, contact.mesh, meshes, new RayRegion(probes))) {
    const left = hasOwnRaycast(mesh) ? askForAll(probes, fn, contact, mesh, options) : probes;
    if (left.length > 0) castProbes(meshReader, left, fn, contact, mesh, false, options);
  }
}
