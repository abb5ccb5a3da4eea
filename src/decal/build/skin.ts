import { invert, type Mat } from '../../math/matrix.js';
import type { Vec } from '../../math/vector.js';
import { blendBones, type MeshData } from '../../mesh/mesh.js';
import type { VertexIndices } from '../../mesh/triangle.js';

/** Bone indices and weights, in sets of four per vertex, as in {@link MeshData}. */
export interface Skin {
  readonly joints: number[][];
  readonly weights: number[][];
}

/** Appends the skin weights of a point in a triangle: as many of its strongest bones as fit, normalised to sum to 1. */
export function bindVertex(skin: Skin, mesh: MeshData, vertices: VertexIndices, barycentric: Vec): void {
  const sums = new Map<number, number>();
  for (let set = 0; set < mesh.joints.length; set++) {
    for (let slot = 0; slot < 12; slot++) {
      const at = 4 * vertices[slot >> 2] + (slot & 3);
      const bone = mesh.joints[set][at];
      const weight = barycentric[slot >> 2] * mesh.weights[set][at];
      if (weight > 0) sums.set(bone, (sums.get(bone) ?? 0) + weight);
    }
  }
  const strongest = [...sums].sort((a, b) => b[1] - a[1]).slice(0, 4 * mesh.joints.length);
  const total = strongest.reduce((sum, [, weight]) => sum + weight, 0);
  for (let slot = 0; slot < 4 * mesh.joints.length; slot++) {
    const [bone, weight] = strongest[slot] ?? [0, 0];
    skin.joints[slot >> 2].push(bone);
    skin.weights[slot >> 2].push(weight && weight / total);
  }
}

/**
 * Sets `out` to the inverse skinning matrix of a decal vertex, which gives the rest position that is drawn at a given
 * posed point. Interpolating rest positions instead would be wrong wherever the corners' weights differ.
 *
 * Returns false if there is no skin, or if the bones have zero scale.
 */
export function unskin(out: Mat, skin: Skin, vertex: number, bones: ArrayLike<number>): boolean {
  if (skin.joints.length === 0) return false;
  blendBones(out, skin, vertex, bones);
  return invert(out, out) !== 0;
}
