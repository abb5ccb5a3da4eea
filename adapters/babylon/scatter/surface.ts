import { Vector2, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { ScatterSurfaceReader } from '../../../src/scatter/surface.js';
import { readAttribute } from '../mesh/attributes.js';
import { hasTriangles, sourceOf } from '../mesh/mesh-data.js';
import { meshReader } from '../mesh/reader.js';

export const scatterSurfaceReader: ScatterSurfaceReader<Node, AbstractMesh, [Vector3, Vector3, Vector2 | undefined]> = {
  ...meshReader,
  isScatter: (node) => node.metadata?.isScatter === true,
  hasTriangles(node) {
    const mesh = node as AbstractMesh;
    return hasTriangles(mesh) && mesh.getTotalVertices() > 0;
  },
  readUvs: (mesh) => readAttribute(sourceOf(mesh), 'uv'),
  createMaskArguments: () => [new Vector3(), new Vector3(), new Vector2()],
};
