import type { Mesh } from 'three';
import type { Vec } from '../../../src/math/vector.js';
import type { Contact, SmoothOptions } from '../../../src/mesh/contact.js';
import { findNearest } from '../../../src/mesh/nearest.js';
import { createSpot, touchSpot } from '../../../src/mesh/spot.js';
import { type Copy, readCopies, readMesh, refreshSurface } from './mesh-data.js';

/** Makes `contact` the nearest point of `meshes` to a world point, and returns what it is on; null past `maxDistance`. */
export function readNearest(
  contact: Contact,
  fn: string,
  meshes: readonly Mesh[],
  point: Vec,
  maxDistance: number,
  options: SmoothOptions,
): Copy | null {
  const spot = createSpot();
  spot.distance = maxDistance;
  let best: Copy | null = null;
  for (const mesh of meshes) {
    refreshSurface(mesh);
    for (const instance of readCopies(contact.mesh, mesh)) {
      if (findNearest(spot, contact.mesh, point)) best = { mesh, instance };
    }
  }
  if (!best) return null;
  readMesh(contact.mesh, best.mesh, best.instance);
  touchSpot(contact, fn, spot, options);
  return best;
}
