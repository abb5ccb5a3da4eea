/** Where three keeps the instances of an InstancedMesh or a BatchedMesh. */
import { type BatchedMesh, Box3, type InstancedMesh, Matrix4, type Object3D } from 'three';

export function isInstanced(object: Object3D): object is InstancedMesh {
  return (object as InstancedMesh)?.isInstancedMesh === true;
}

export function isBatched(object: Object3D): object is BatchedMesh {
  return (object as BatchedMesh)?.isBatchedMesh === true;
}

/** The geometry of an instance, or −1 if it was deleted. Newer versions of three throw for that. */
export function geometryOf(mesh: BatchedMesh, id: number): number {
  try {
    return mesh.getGeometryIdAt(id);
  } catch {
    return -1;
  }
}

/**
 * three lists its instances nowhere, and asking about a gap costs an exception. But `computeBoundingBox` visits just
 * those that exist, so it is run on a stand-in for the mesh, which notes the ids and leaves the mesh's box alone.
 */
function visitInstances(mesh: BatchedMesh): number[] {
  const ids: number[] = [];
  const standIn: BatchedMesh = Object.create(mesh);
  const empty = new Box3();
  standIn.boundingBox = new Box3();
  standIn.getBoundingBoxAt = (): Box3 => empty;
  standIn.getMatrixAt = (id, matrix): Matrix4 => {
    ids.push(id);
    return matrix;
  };
  standIn.computeBoundingBox();
  return ids;
}

/** The ids of the instances, in order, without the gaps that deleting leaves. */
export function findInstances(mesh: BatchedMesh): number[] {
  const visited = visitInstances(mesh);
  if (visited.length === mesh.instanceCount) return visited;
  // A subclass may find its box in another way.
  const ids: number[] = [];
  for (let id = 0; ids.length < mesh.instanceCount && id < mesh.maxInstanceCount; id++) {
    if (geometryOf(mesh, id) >= 0) ids.push(id);
  }
  return ids;
}

/** A matrix that is stored nowhere, but notes the array that it is asked to write to. */
export class MatrixProbe extends Matrix4 {
  target: unknown = undefined;

  override toArray<T>(array?: T): T {
    this.target = array;
    return array as T;
  }
}

/**
 * The array that holds the matrices by id, flagged for upload, or undefined if three keeps them in another way.
 * `setMatrixAt` hands it to the matrix that is to be stored. The caller must write instance `id`.
 */
export function openMatrices(mesh: BatchedMesh, id: number, probe: MatrixProbe): Float32Array | undefined {
  probe.target = undefined;
  mesh.setMatrixAt(id, probe);
  return probe.target instanceof Float32Array ? probe.target : undefined;
}

/**
 * @three.ez/instanced-mesh's class passes for an InstancedMesh, but keeps its matrices elsewhere, and its `count` is
 * what the last frame drew.
 */
interface InstancedMesh2 {
  readonly capacity: number;
  getActiveAndVisibilityAt(id: number): boolean;
}

export function isInstancedMesh2(object: object): object is InstancedMesh2 {
  return (object as { isInstancedMesh2?: boolean })?.isInstancedMesh2 === true;
}

/** The ids of an InstancedMesh are below this. */
export function idLimit(mesh: InstancedMesh): number {
  return isInstancedMesh2(mesh) ? mesh.capacity : mesh.count;
}

export function isDrawn(mesh: InstancedMesh | BatchedMesh, id: number): boolean {
  if (isBatched(mesh)) return geometryOf(mesh, id) >= 0 && mesh.getVisibleAt(id);
  return isInstancedMesh2(mesh) ? mesh.getActiveAndVisibilityAt(id) === true : id < mesh.count;
}
