/**
 * Keeps a decal on an animated mesh. The engine's skinning moves it, but a vertex within a triangle would bow off that
 * triangle as its corners' bones part: on a coarse mesh, by a third of the decal's size.
 */
import { transformPoint } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import type { MeshData } from '../mesh/mesh.js';
import { createCorners, interpolate, posePoints, type Vertices } from '../mesh/triangle.js';
import { type Skin, unskin } from './skin.js';

/** Where on the mesh a decal's vertex belongs. */
interface Anchor {
  readonly vertex: number;
  readonly vertices: Vertices;
  readonly shares: Vec;
}

export interface Anchored extends Skin {
  /** The vertices that need refitting. */
  readonly anchors: Anchor[];
}

/** Whether skinning alone would let a decal's vertex leave the surface. It holds one at a triangle's corner exactly. */
export function drifts(mesh: MeshData, shares: Vec): boolean {
  // What the CPU has skinned is the last frame's pose.
  if (mesh.skinApplied) return false;
  return mesh.morphable || (mesh.joints.length > 0 && !shares.includes(1));
}

/** The bones that `refit` reads. */
export function bonesOf({ anchors }: Anchored, { joints }: MeshData): number[] {
  const bones = new Set<number>();
  for (const { vertices } of anchors) {
    for (const set of joints)
      for (let slot = 0; slot < 12; slot++) bones.add(set[4 * vertices[slot >> 2] + (slot & 3)]);
  }
  return [...bones];
}

const points = createCorners();
const point = vec3();

/** Moves the decal's `positions` to fit the mesh's present pose. Returns whether any changed. */
export function refit(positions: Float32Array, decal: Anchored, mesh: MeshData): boolean {
  let changed = false;
  for (const { vertex, vertices, shares } of decal.anchors) {
    posePoints(points, mesh, vertices);
    interpolate(point, points, shares);
    const toRest = unskin(decal, vertex, mesh.bones);
    if (toRest) transformPoint(point, toRest, point);
    for (let i = 0; i < 3; i++) {
      changed ||= positions[3 * vertex + i] !== Math.fround(point[i]);
      positions[3 * vertex + i] = point[i];
    }
  }
  return changed;
}
