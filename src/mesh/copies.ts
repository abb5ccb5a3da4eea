/** Finds the meshes and instances whose bounding boxes intersect a region. `data` is scratch throughout. */
import { type Box, boxesOverlap } from '../math/box.js';
import { type InstanceCallback, recheckInstances, searchInstances } from './instances.js';
import { checkNotFreed, createMeshData, type MeshData } from './mesh.js';
import type { DrawnCopy, MeshReader } from './model.js';
import type { Region } from './region.js';
import { boundMeshes } from './world-bounds.js';

/** The meshes that may intersect the region, in their given order. */
export function meshesIn<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  meshes: readonly Mesh[],
  region: Region,
): Mesh[] {
  const found: Mesh[] = [];
  boundMeshes(reader, data, meshes, (mesh, numbers, at) => {
    if (region.intersects(numbers, at)) found.push(mesh);
  });
  return found;
}

/** Updates the mesh's matrices, and calls `found` with each instance that may be in the region (−1: a plain mesh). */
export function searchCopies<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  mesh: Mesh,
  region: Region,
  found: InstanceCallback,
): void {
  reader.refreshSurface(mesh);
  const instances = reader.instancesOf(data, mesh);
  if (instances) searchInstances(mesh as object, instances, region, found);
  else found(-1);
}

/** The instances that `searchCopies` finds, sorted so that ties are settled alike with and without a BVH. */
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

/** The drawn copies that may intersect a world-space box, in order. Throws if the arrays of one were freed. */
export function copiesInBox<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  fn: string,
  meshes: readonly Mesh[],
  box: Box,
): DrawnCopy<Mesh>[] {
  const region: Region = { intersects: (numbers, at) => boxesOverlap(numbers, at, box) };
  const data = createMeshData();
  return meshesIn(reader, data, meshes, region).flatMap((mesh) => {
    recheckInstances(mesh);
    const ids = instancesIn(reader, data, mesh, region);
    if (ids.length > 0) checkNotFreed(reader.readMesh(data, mesh, ids[0]), fn, 'meshes');
    return ids.map((instance) => ({ mesh, instance }));
  });
}
