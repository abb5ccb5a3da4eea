import { invert, mat4, transformDirection, transformPoint } from '../math/matrix.js';
import { normalize, type Vec } from '../math/vector.js';
import type { MeshData } from './mesh.js';
import type { Vertices } from './triangle.js';

/** Bone indices and weights, in sets of four per vertex, as in {@link MeshData}. */
export interface Skin {
  readonly joints: number[][];
  readonly weights: number[][];
}

const blended = mat4();

/** The strongest bones at a point of a triangle, as many as the mesh has room for, with weights that sum to 1. */
function influencesAt(mesh: MeshData, vertices: Vertices, shares: Vec): [bone: number, weight: number][] {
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

/**
 * Adds a decal vertex to `skin`, and takes its posed `point` and `normal` back through its own bones.
 * Interpolating the mesh's rest positions would miss the posed triangle wherever its corners' weights differ.
 */
export function bindVertex(skin: Skin, point: Vec, normal: Vec, mesh: MeshData, vertices: Vertices, shares: Vec): void {
  const influences = influencesAt(mesh, vertices, shares);
  blended.fill(0);
  for (let slot = 0; slot < 4 * mesh.joints.length; slot++) {
    const [bone, weight] = influences[slot] ?? [0, 0];
    skin.joints[slot >> 2].push(bone);
    skin.weights[slot >> 2].push(weight);
    for (let i = 0; i < 16; i++) blended[i] += weight * mesh.bones[16 * bone + i];
  }
  // Bones of zero scale draw nothing here, wherever the vertex rests.
  if (!invert(blended, blended)) return;
  transformPoint(point, blended, point);
  transformDirection(normal, blended, normal);
  normalize(normal, normal);
}
