import type { Vec } from '../math/vector.js';
import type { Contact, SmoothOptions } from './contact.js';
import { searchCopies } from './copies.js';
import { recheckInstances } from './instances.js';
import { checkArrays } from './mesh.js';
import type { Copy, MeshReader } from './model.js';
import { findNearest } from './nearest.js';
import { BallRegion } from './region.js';
import { copySpot, createSpot, touchSpot } from './spot.js';
import { boundMeshes } from './world-bounds.js';

/** Makes `contact` the nearest point of `meshes` to a world point, and returns what it is on; null past `maxDistance`. */
export function readNearest<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  contact: Contact,
  fn: string,
  meshes: readonly Mesh[],
  point: Vec,
  maxDistance: number,
  options: SmoothOptions,
  outward: Vec | null = null,
): Copy<Mesh> | null {
  const data = contact.mesh;
  const spot = createSpot();
  const trial = createSpot();
  spot.distance = maxDistance;
  const region = new BallRegion(point, spot);
  const gaps: number[] = [];
  boundMeshes(reader, data, meshes, (_, numbers, at) => gaps.push(region.distanceTo(numbers, at)));
  let best = null as (Copy<Mesh> & { order: number }) | null;

  const tryCopy = (order: number, instance: number): void => {
    const mesh = meshes[order];
    checkArrays(reader.readMesh(data, mesh, instance), fn, 'meshes');
    trial.distance = spot.distance;
    if (!findNearest(trial, data, point, outward)) return;
    // Of two copies that are equally near the later wins, whichever is tried first.
    if (best && trial.distance === spot.distance && (order - best.order || instance - best.instance) < 0) return;
    copySpot(spot, trial);
    best = { mesh, instance, order };
  };
  const tryMesh = (order: number): void => {
    if (!region.reaches(gaps[order])) return;
    recheckInstances(meshes[order]);
    searchCopies(reader, data, meshes[order], region, (instance) => tryCopy(order, instance));
  };

  // What the mesh with the nearest box gives rules out most of the others.
  let first = 0;
  for (let i = 1; i < gaps.length; i++) if (gaps[i] < gaps[first]) first = i;
  if (first < meshes.length) tryMesh(first);
  for (let order = 0; order < meshes.length; order++) if (order !== first) tryMesh(order);
  if (!best) return null;
  reader.readMesh(data, best.mesh, best.instance);
  touchSpot(contact, fn, spot, options);
  return { mesh: best.mesh, instance: best.instance };
}
