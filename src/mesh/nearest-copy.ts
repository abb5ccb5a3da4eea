import type { Vec } from '../math/vector.js';
import type { Contact, SmoothOptions } from './contact.js';
import type { Copy, MeshReader } from './model.js';
import { findNearest } from './nearest.js';
import { createSpot, touchSpot } from './spot.js';

/** Makes `contact` the nearest point of `meshes` to a world point, and returns what it is on; null past `maxDistance`. */
export function readNearest<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  contact: Contact,
  fn: string,
  meshes: readonly Mesh[],
  point: Vec,
  maxDistance: number,
  options: SmoothOptions,
): Copy<Mesh> | null {
  const spot = createSpot();
  spot.distance = maxDistance;
  let best: Copy<Mesh> | null = null;
  for (const mesh of meshes) {
    reader.refreshSurface(mesh);
    for (const instance of reader.readCopies(contact.mesh, mesh)) {
      if (findNearest(spot, contact.mesh, point)) best = { mesh, instance };
    }
  }
  if (!best) return null;
  reader.readMesh(contact.mesh, best.mesh, best.instance);
  touchSpot(contact, fn, spot, options);
  return best;
}
