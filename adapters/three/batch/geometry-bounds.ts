/** Finds the bounding box of an instanced geometry, even if the app has freed its arrays after upload. */
import { type BatchedMesh, type Box3, type BufferGeometry, type InstancedMesh, Sphere } from 'three';
import { throwFreed } from '../../../src/batch/freed.js';

const sphere = /* @__PURE__ */ new Sphere();

/** Whether the index or the positions are only on the GPU. */
export function isFreed({ index, attributes }: BufferGeometry): boolean {
  return (index !== null && !index.array) || (attributes.position !== undefined && !attributes.position.array);
}

/** A freed geometry may have only a bounding sphere, because the renderer computes that before upload, but no box. */
export function boundGeometry(out: Box3, fn: string, mesh: InstancedMesh): Box3 {
  const { geometry } = mesh;
  if (!geometry.boundingBox && geometry.attributes.position?.array !== null) geometry.computeBoundingBox();
  if (geometry.boundingBox) return out.copy(geometry.boundingBox);
  return geometry.boundingSphere?.getBoundingBox(out) ?? throwFreed(fn, 'mesh', mesh);
}

/** Bounds one geometry of a BatchedMesh. Once the arrays are freed, three throws for bounds that it has not cached. */
export function boundGeometryAt(out: Box3, fn: string, mesh: BatchedMesh, id: number): Box3 {
  try {
    return mesh.getBoundingBoxAt(id, out) as Box3;
  } catch (error) {
    if (!isFreed(mesh.geometry)) throw error;
  }
  try {
    return (mesh.getBoundingSphereAt(id, sphere) as Sphere).getBoundingBox(out);
  } catch {
    return throwFreed(fn, 'mesh', mesh);
  }
}
