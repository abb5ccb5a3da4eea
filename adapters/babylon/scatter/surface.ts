import { Vector2, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { createMeshData } from '../../../src/mesh/mesh.js';
import type { SurfaceReader } from '../../../src/scatter/surface.js';
import { readAttribute } from '../mesh/attributes.js';
import { isSurface, readCopies, sourceOf } from '../mesh/mesh-data.js';
import { checkMeshes, requireMeshes } from '../mesh/meshes.js';

export const surfaceReader: SurfaceReader<Node, AbstractMesh, [Vector3, Vector3, Vector2 | undefined]> = {
  heedsFlatShading: false,
  checkMeshes,
  requireMeshes: (fn, meshes, filter, name) => requireMeshes(fn, meshes, 'drawn', { filter }, null, name),
  isScatter: (node) => node.metadata?.isScatter === true,
  hasTriangles(node) {
    const mesh = node as AbstractMesh;
    return isSurface(mesh) && mesh.getTotalVertices() > 0;
  },
  *eachCopy(mesh) {
    const data = createMeshData();
    for (const _ of readCopies(data, mesh)) yield data;
  },
  readUvs: (mesh) => readAttribute(sourceOf(mesh), 'uv'),
  createMaskArguments: () => [new Vector3(), new Vector3(), new Vector2()],
};
