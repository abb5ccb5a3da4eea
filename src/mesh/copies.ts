/** The drawn copies of a set of meshes that are near a region, found by their bounds. */
import { type Box, boxesMeet } from '../math/box.js';
import { recheckInstances, searchInstances } from './instances.js';
import { checkArrays, createMeshData, type MeshData } from './mesh.js';
import type { Copy, MeshReader } from './model.js';
import type { Region } from './region.js';
import { boundMeshes } from './world-bounds.js';

/** The meshes that the region may meet, in order. `data` is room to work, here and below. */
export function meshesIn<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  meshes: readonly Mesh[],
  region: Region,
): Mesh[] {
  const met: Mesh[] = [];
  boundMeshes(reader, data, meshes, (mesh, numbers, at) => {
    if (region.meets(numbers, at)) met.push(mesh);
  });
  return met;
}

/** Brings the mesh up to date, and calls `found` with each instance that the region may meet: −1 for a plain mesh. */
export function searchCopies<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  mesh: Mesh,
  region: Region,
  found: (instance: number) => void,
): void {
  reader.refreshSurface(mesh);
  const instances = reader.instancesOf(data, mesh);
  if (instances) searchInstances(mesh as object, instances, region, found);
  else found(-1);
}

/** What `searchCopies` finds, in order, so that a tie is settled in the same way with a tree and without. */
export function instancesIn<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  mesh: Mesh,
  region: Region,
): number[] {
  const ids: number[] = [];
  searchCopies(reader, data, mesh, region, (id) => ids.push(id));
  return ids.length > 1 ? ids.sort((a, b) => a - b) : ids;
}

/** The drawn copies that may meet a box of the world, in order and up to date. It throws if one cannot be read. */
export function copiesInBox<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  fn: string,
  meshes: readonly Mesh[],
  box: Box,
): Copy<Mesh>[] {
  const region: Region = { meets: (numbers, at) => boxesMeet(numbers, at, box) };
  const data = createMeshData();
  return meshesIn(reader, data, meshes, region).flatMap((mesh) => {
    recheckInstances(mesh);
    const ids = instancesIn(reader, data, mesh, region);
    if (ids.length > 0) checkArrays(reader.readMesh(data, mesh, ids[0]), fn, 'meshes');
    return ids.map((instance) => ({ mesh, instance }));
  });
}
