/** Finds the instances of an InstancedMesh or a BatchedMesh, through three's public API. */
import { type BatchedMesh, Box3, type InstancedMesh, Matrix4, type Object3D } from 'three';

export function isInstanced(object: Object3D): object is InstancedMesh {
  return (object as InstancedMesh)?.isInstancedMesh === true;
}

export function isBatched(object: Object3D): object is BatchedMesh {
  return (object as BatchedMesh)?.isBatchedMesh === true;
}

/** The geometry id of an instance, or −1 if it was deleted. Newer versions of three throw for that. */
export function geometryIdOf(mesh: BatchedMesh, id: number): number {
  try {
    return mesh.getGeometryIdAt(id);
  } catch {
    return -1;
  }
}

/**
 * three has no list of instances, and asking about a deleted id throws, which is slow. But `computeBoundingBox` visits
 * only those that exist, so it is run on a stand-in that records the ids and leaves the mesh's bounding box alone.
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
  // A subclass may compute its bounding box in another way.
  const ids: number[] = [];
  for (let id = 0; ids.length < mesh.instanceCount && id < mesh.maxInstanceCount; id++) {
    if (geometryIdOf(mesh, id) >= 0) ids.push(id);
  }
  return ids;
}

/** A matrix whose `toArray` writes nothing, and records the array that it was given. */
export class MatrixSpy extends Matrix4 {
  target: unknown = undefined;

  override toArray<T>(array?: T): T {
    this.target = array;
    return array as T;
  }
}

/**
 * Finds the private array of matrices, which `setMatrixAt` passes to its argument's `toArray`, and flags it for upload.
 * Returns undefined if three stores them in another way. The caller must write the matrix of instance `id`.
 */
export function findMatrixArray(mesh: BatchedMesh, id: number, spy: MatrixSpy): Float32Array | undefined {
  spy.target = undefined;
  mesh.setMatrixAt(id, spy);
  return spy.target instanceof Float32Array ? spy.target : undefined;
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

/** Every instance id of an InstancedMesh is below this number. */
export function idLimit(mesh: InstancedMesh): number {
  return isInstancedMesh2(mesh) ? mesh.capacity : mesh.count;
}

export function isInstanceDrawn(mesh: InstancedMesh | BatchedMesh, id: number): boolean {
  if (isBatched(mesh)) return geometryIdOf(mesh, id) >= 0 && mesh.getVisibleAt(id);
  return isInstancedMesh2(mesh) ? mesh.getActiveAndVisibilityAt(id) === true : id < mesh.count;
}
