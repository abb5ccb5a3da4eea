import { CompatibilityOptions } from '@babylonjs/core/Compat/compatibilityOptions.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { DecalVertices } from '../../../src/decal/build/vertices.js';
import { JOINTS, WEIGHTS } from '../mesh/mesh-data.js';

/** Replaces the mesh's geometry. A negative `front` reverses the winding of the triangles. */
export function setGeometry(mesh: Mesh, decal: DecalVertices, front: number): void {
  const { positions, normals, uvs, alphas, indices, joints, weights, anchors } = decal;
  mesh.geometry?.releaseForMesh(mesh, true);
  mesh.hasVertexAlpha = alphas !== null;
  if (indices.length === 0) return;
  const flipV = CompatibilityOptions.UseOpenGLOrientationForUV;
  mesh.setVerticesData('position', Float32Array.from(positions), anchors.length > 0);
  mesh.setVerticesData('normal', normals);
  mesh.setVerticesData('uv', flipV ? uvs.map((value, i) => (i % 2 ? 1 - value : value)) : uvs);
  const colours = alphas?.flatMap((alpha) => [1, 1, 1, alpha]);
  if (colours) mesh.setVerticesData('color', colours, false, 4);
  for (let set = 0; set < joints.length; set++) {
    mesh.setVerticesData(JOINTS[set], joints[set]);
    mesh.setVerticesData(WEIGHTS[set], weights[set]);
  }
  if (joints.length > 0) mesh.numBoneInfluencers = 4 * joints.length;
  mesh.setIndices(front > 0 ? indices : [...indices].reverse());
}

/** Reverses the winding of every triangle. */
export function reverseWinding(mesh: Mesh): void {
  if (mesh.geometry) mesh.setIndices(Array.from(mesh.getIndices() ?? []).reverse());
}
