import { type Mesh, type Object3D, Vector2, Vector3 } from 'three';
import type { ScatterSurfaceReader } from '../../../src/scatter/surface.js';
import { readAttribute } from '../mesh/attributes.js';
import { hasTriangles } from '../mesh/mesh-data.js';
import { meshReader } from '../mesh/reader.js';

export const scatterSurfaceReader: ScatterSurfaceReader<Object3D, Mesh, [Vector3, Vector3, Vector2 | undefined]> = {
  ...meshReader,
  isScatter: (node) => node.userData.isScatter === true,
  hasTriangles: (node) => hasTriangles(node) && node.geometry.attributes.position?.count > 0,
  readUvs: (mesh) => readAttribute(mesh.geometry.attributes.uv, 2),
  createMaskArguments: () => [new Vector3(), new Vector3(), new Vector2()],
};
