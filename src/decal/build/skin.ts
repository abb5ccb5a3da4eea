import { invert, type Mat } from '../../math/matrix.js';
import type { Vec } from '../../math/vector.js';
import { blendBones, type MeshData } from '../../mesh/mesh.js';
import type { VertexIndices } from '../../mesh/triangle.js';

/** Bone indices and weights, in sets of four per vertex, as in {@link MeshData}. */
export interface Skin {
  readonly joints: number[][];
  readonly weights: number[][];
}

/** The strongest bones at a point of a triangle, as many as the mesh has room for, with weights that sum to 1. */
function influencesAt(mesh: MeshData, vertices: VertexIndices, shares: Vec): [bone: number, weight: number][] {
  const sums = new Map<number, number>();
  for (let set = 0; set < mesh.joints.length; set++) {
    for (let slot = 0; slot < 12; slot++) {
      const at = 4 * vertices[slot >> 2] + (slot & 3);
      const bone = mesh.joints[set][at];
      const weight = shares[slot >> 2] * mesh.weights[set][at];
      if (weight > 0) sums.set(bone, (sums.get(bone) ?? 0) + weight);
    }
  }
  const strongest = [...sums].sort((a, b) => b[1] - a[1]).slice(0, 4 * mesh.joints.length);
  const total = strongest.reduce((sum, [, weight]) => sum + weight, 0);
  return strongest.map(([bone, weight]) => [bone, weight / total]);
}

/** Adds to `skin` a vertex at a point of a triangle. */
export function bindVertex(skin: Skin, mesh: MeshData, vertices: VertexIndices, shares: Vec): void {
  const influences = influencesAt(mesh, vertices, shares);
  for (let slot = 0; slot < 4 * mesh.joints.length; slot++) {
    const [bone, weight] = influences[slot] ?? [0, 0];
    skin.joints[slot >> 2].push(bone);
    skin.weights[slot >> 2].push(weight);
  }
}

/**
 * Sets `out` to the matrix that undoes the skinning of a decal's vertex: a point on the posed triangle, taken through it, is drawn
 * just there. Interpolating rest positions would miss wherever the corners' weights differ.
 *
 * Returns false without a skin, and where bones of zero scale draw nothing.
 */
export function unskin(out: Mat, skin: Skin, vertex: number, bones: ArrayLike<number>): boolean {
  if (skin.joints.length === 0) return false;
  blendBones(out, skin, vertex, bones);
  return invert(out, out) !== 0;
}
