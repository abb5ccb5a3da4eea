/** Finds the meshes and instances whose bounding boxes intersect a region. `data` is scratch throughout. */
import { type Box, boxesOverlap } from '../math/box.js';
import { type InstanceCallback, type Instances, recheckInstances, searchInstances } from './instances.js';
import { checkNotFreed, createMeshData, type MeshData } from './mesh.js';
import type { DrawnCopy, MeshReader } from './model.js';
import type { Region } from './region.js';
import { WorldBounds } from './world-bounds.js';

/** The meshes that may intersect a region, in their given order. One list serves many searches, and allocates nothing. */
export class NearbyMeshes<Node, Mesh> {
  length = 0;
  /** Past `length` it holds nulls, since an array that shrinks must allocate to grow again. */
  private readonly meshes: (Mesh | null)[] = [];
  private readonly bounds: WorldBounds<Node, Mesh>;

  constructor(reader: MeshReader<Node, Mesh>) {
    this.bounds = new WorldBounds(reader);
  }

  find(data: MeshData, meshes: readonly Mesh[], region: Region): void {
    const { bounds } = this;
    this.clear();
    for (let i = 0; i < meshes.length; i++) {
      bounds.read(data, meshes, i);
      if (region.intersects(bounds.numbers, bounds.at)) this.meshes[this.length++] = meshes[i];
    }
    bounds.close();
  }

  at(index: number): Mesh {
    return this.meshes[index] as Mesh;
  }

  /** Drops the references to the scene. */
  clear(): void {
    while (this.length > 0) this.meshes[--this.length] = null;
    this.bounds.close();
  }
}

/** The meshes that may intersect the region, for a call that does not run every frame. */
export function meshesIn<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  meshes: readonly Mesh[],
  region: Region,
): Mesh[] {
  const nearby = new NearbyMeshes(reader);
  nearby.find(data, meshes, region);
  return Array.from({ length: nearby.length }, (_, i) => nearby.at(i));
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

const PLAIN_MESH: readonly number[] = [-1];

/** The instances that `searchCopies` finds, sorted so that ties are settled alike with and without a BVH. */
export function instancesIn<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  mesh: Mesh,
  region: Region,
): readonly number[] {
  reader.refreshSurface(mesh);
  const instances = reader.instancesOf(data, mesh);
  return instances ? listInstances(mesh as object, instances, region) : PLAIN_MESH;
}

function listInstances(mesh: object, instances: Instances, region: Region): number[] {
  const ids: number[] = [];
  searchInstances(mesh, instances, region, (id) => ids.push(id));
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
