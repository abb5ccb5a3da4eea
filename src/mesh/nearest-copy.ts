import type { Vec } from '../math/vector.js';
import { type ClosestHit, createClosestHit, resolveHit } from './closest-hit.js';
import type { Contact, SmoothOptions } from './contact.js';
import { searchCopies } from './copies.js';
import { recheckInstances } from './instances.js';
import { checkNotFreed } from './mesh.js';
import type { DrawnCopy, MeshReader } from './model.js';
import { findNearest } from './nearest.js';
import { BallRegion } from './region.js';
import { WorldBounds } from './world-bounds.js';

/** Sets `contact` to the point of `meshes` nearest to a world point. Returns its copy, or null past `maxDistance`. */
export function readNearest<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  contact: Contact,
  fn: string,
  meshes: readonly Mesh[],
  point: Vec,
  maxDistance: number,
  options: SmoothOptions,
  outward: Vec | null = null,
): DrawnCopy<Mesh> | null {
  const data = contact.mesh;
  const closest = { distance: maxDistance };
  const region = new BallRegion(point, closest);
  const bounds = new WorldBounds(reader);
  const boxDistances = meshes.map((_, i) => {
    bounds.read(data, meshes, i);
    return region.distanceTo(bounds.numbers, bounds.at);
  });
  let best = null as (DrawnCopy<Mesh> & { order: number; hit: ClosestHit }) | null;
  let hit = createClosestHit();

  const tryCopy = (order: number, instance: number): void => {
    const mesh = meshes[order];
    checkNotFreed(reader.readMesh(data, mesh, instance), fn, 'meshes');
    hit.distance = closest.distance;
    if (!findNearest(hit, data, point, outward)) return;
    // Of two copies that are equally near, the later in `meshes` wins, whichever is tried first.
    if (best && hit.distance === closest.distance && (order - best.order || instance - best.instance) < 0) return;
    closest.distance = hit.distance;
    best = { mesh, instance, order, hit };
    hit = createClosestHit();
  };
  const tryMesh = (order: number): void => {
    if (!region.reaches(boxDistances[order])) return;
    recheckInstances(meshes[order]);
    searchCopies(reader, data, meshes[order], region, (instance) => tryCopy(order, instance));
  };

  // The mesh with the nearest bounding box goes first, since its result rules out most of the others.
  let first = 0;
  for (let i = 1; i < boxDistances.length; i++) if (boxDistances[i] < boxDistances[first]) first = i;
  if (first < meshes.length) tryMesh(first);
  for (let order = 0; order < meshes.length; order++) if (order !== first) tryMesh(order);
  if (!best) return null;
  reader.readMesh(data, best.mesh, best.instance);
  resolveHit(contact, fn, best.hit, options);
  return { mesh: best.mesh, instance: best.instance };
}
