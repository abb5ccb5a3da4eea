/** Casts probes at meshes: through the box tree, or through an `intersects` that the user has put in Babylon's place. */

import { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { copy } from '../../../src/math/vector.js';
import type { Contact, SmoothOptions } from '../../../src/mesh/contact.js';
import { meshesIn } from '../../../src/mesh/copies.js';
import { RayRegion } from '../../../src/mesh/region.js';
import { castProbes, noteContact, type Probe, resetProbes } from '../../../src/place/probe.js';
import { unproxy } from '../../../src/unproxy.js';
import { readHit } from '../mesh/hit.js';
import { type Copy, sourceOf } from '../mesh/mesh-data.js';
import { meshReader } from '../mesh/reader.js';

/** Left alone, Babylon picks a skinned or morphed mesh at rest. */
function preparePicking(mesh: AbstractMesh): void {
  mesh.computeWorldMatrix(true);
  if (mesh.hasThinInstances || !(mesh.skeleton || sourceOf(mesh).morphTargetManager)) return;
  mesh.skeleton?.prepare(true);
  mesh.refreshBoundingInfo({ applySkeleton: mesh.computeBonesUsingShaders, applyMorph: true });
}

function askMesh(probe: Probe, fn: string, contact: Contact, mesh: AbstractMesh, options: SmoothOptions): Copy | null {
  const { spot } = probe;
  const ray = new Ray(Vector3.FromArray(probe.ray.origin), Vector3.FromArray(probe.ray.direction), spot.distance);
  const hit = mesh.getScene().pickWithRay(ray, (candidate) => unproxy(candidate) === mesh);
  if (!hit?.hit) return null;
  // One that tests only the bounds names no triangle.
  if (!hit.pickedPoint || hit.faceId < 0) return castProbes(meshReader, [probe], fn, contact, mesh, true, options);
  if (hit.distance > spot.distance) return null;
  noteContact(probe, readHit(contact, fn, hit, options));
  spot.distance = hit.distance;
  spot.corner = 3 * hit.faceId;
  copy(spot.shares, contact.shares);
  return { mesh, instance: hit.thinInstanceIndex };
}

/**
 * Finds each probe's nearest ground. As in Babylon's picking, both sides are met.
 * For a single probe, it returns what that is on.
 */
export function castOnto(
  probes: readonly Probe[],
  fn: string,
  contact: Contact,
  meshes: readonly AbstractMesh[],
  options: SmoothOptions,
): Copy | null {
  let nearest: Copy | null = null;
  resetProbes(probes);
  for (const mesh of meshesIn(meshReader, contact.mesh, meshes, new RayRegion(probes))) {
    // Only a mesh that was named can lack this here. The app's own picks then agree with ours.
    if (mesh.hasThinInstances) sourceOf(mesh).thinInstanceEnablePicking = true;
    if (mesh.intersects !== AbstractMesh.prototype.intersects) {
      preparePicking(mesh);
      for (const probe of probes) nearest = askMesh(probe, fn, contact, mesh, options) ?? nearest;
    } else nearest = castProbes(meshReader, probes, fn, contact, mesh, true, options) ?? nearest;
  }
  return nearest;
}
