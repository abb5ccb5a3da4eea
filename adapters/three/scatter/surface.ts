import { type Mesh, type Object3D, Vector2, Vector3 } from 'three';
import { createMeshData } from '../../../src/mesh/mesh.js';
import type { SurfaceReader } from '../../../src/scatter/surface.js';
import { readAttribute } from '../mesh/attributes.js';
import { isSurface, readCopies, refreshSurface } from '../mesh/mesh-data.js';
import { checkMeshes, requireMeshes } from '../mesh/meshes.js';

export const surfaceReader: SurfaceReader<Object3D, Mesh, [Vector3, Vector3, Vector2 | undefined]> = {
  heedsFlatShading: true,
  checkMeshes,
  requireMeshes: (fn, meshes, filter, name) => requireMeshes(fn, meshes, 'drawn', { filter }, null, name),
  isScatter: (node) => node.userData.isScatter === true,
  hasTriangles: (node) => isSurface(node) && node.geometry.attributes.position?.count > 0,
  *eachCopy(mesh) {
    refreshSurface(mesh);
    const data = createMeshData();
    for (const _ of readCopies(data, mesh)) yield data;
  },
  readUvs: (mesh) => readAttribute(mesh.geometry.attributes.uv, 2),
  createMaskArguments: () => [new Vector3(), new Vector3(), new Vector2()],
};
