import type { Vec } from '../../math/vector.js';
import type { MeshData } from '../../mesh/mesh.js';
import type { VertexIndices } from '../../mesh/triangle.js';
import type { Lift } from './lift.js';

/** Where on its host a decal's vertex belongs: at `shares` of a posed triangle, then raised by `addLift`. */
export interface Anchor {
  readonly vertex: number;
  readonly vertices: VertexIndices;
  readonly shares: Vec;
  /** Null without an `offset`. */
  readonly lift: Lift | null;
}

/** Whether skinning alone would let a decal's vertex leave the surface. It holds one at a triangle's corner exactly. */
export function drifts(mesh: MeshData, shares: Vec): boolean {
  // What the CPU has skinned is the last frame's pose.
  if (mesh.skinApplied) return false;
  return mesh.morphable || (mesh.joints.length > 0 && !shares.includes(1));
}
