/** Where three keeps the instances of an InstancedMesh or a BatchedMesh. */
import { type BatchedMesh, type InstancedMesh, Matrix4, type Object3D } from 'three';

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

/** The ids of the instances, in order, without the gaps that deleting leaves. */
export function findInstances(mesh: BatchedMesh): number[] {
  const ids: number[] = [];
  for (let id = 0; ids.length < mesh.instanceCount && id < mesh.maxInstanceCount; id++) {
    if (geometryOf(mesh, id) >= 0) ids.push(id);
  }
  return ids;
}

const probe = /* @__PURE__ */ new Matrix4();
let found: Float32Array | undefined;

function noteArray(array: unknown): unknown {
  found = array instanceof Float32Array ? array : undefined;
  return array;
}

/**
 * The array that holds the matrices by id, flagged for upload, or undefined if three keeps them in another way.
 * `setMatrixAt` hands it to the matrix that is to be stored. The caller must write instance 0.
 */
export function openMatrices(mesh: BatchedMesh): Float32Array | undefined {
  probe.toArray = noteArray as Matrix4['toArray'];
  mesh.setMatrixAt(0, probe);
  const array = found;
  found = undefined;
  return array;
}

export function isDrawn(mesh: InstancedMesh | BatchedMesh, id: number): boolean {
  return isBatched(mesh) ? geometryOf(mesh, id) >= 0 && mesh.getVisibleAt(id) : id < mesh.count;
}
