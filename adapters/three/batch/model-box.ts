/** The box of what is instanced, also once its arrays were freed after upload. */
import { type BatchedMesh, type Box3, type BufferGeometry, type InstancedMesh, Sphere } from 'three';
import { refuseFreed } from '../../../src/batch/freed.js';

const sphere = /* @__PURE__ */ new Sphere();

/** Whether the index or the positions are on the GPU alone. */
export function isFreed({ index, attributes }: BufferGeometry): boolean {
  return (index !== null && !index.array) || (attributes.position !== undefined && !attributes.position.array);
}

/** Sets `out` around the mesh's geometry. The renderer finds a geometry's sphere before it uploads, but not its box. */
export function boundGeometry(out: Box3, fn: string, mesh: InstancedMesh): Box3 {
  const { geometry } = mesh;
  if (!geometry.boundingBox && geometry.attributes.position?.array !== null) geometry.computeBoundingBox();
  if (geometry.boundingBox) return out.copy(geometry.boundingBox);
  return geometry.boundingSphere?.getBoundingBox(out) ?? refuseFreed(fn, 'mesh', mesh);
}

/** Sets `out` around one geometry of a batch. three keeps its box and its sphere to itself, and throws if it has neither. */
export function boundGeometryAt(out: Box3, fn: string, mesh: BatchedMesh, id: number): Box3 {
  try {
    return mesh.getBoundingBoxAt(id, out) as Box3;
  } catch (error) {
    if (!isFreed(mesh.geometry)) throw error;
  }
  try {
    return (mesh.getBoundingSphereAt(id, sphere) as Sphere).getBoundingBox(out);
  } catch {
    return refuseFreed(fn, 'mesh', mesh);
  }
}
