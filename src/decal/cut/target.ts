import { invert, type Mat, mat4, transformPoint, transformTransposed } from '../../math/matrix.js';
import { negate, normalize, type Vec } from '../../math/vector.js';
import type { Contact } from '../../mesh/contact.js';
import { type MeshData, vertexAt } from '../../mesh/mesh.js';
import { type Submesh, submeshAt } from '../../mesh/submeshes.js';
import { type Corners, createCorners, faceNormal, posePoints } from '../../mesh/triangle.js';
import type { Polygon } from './clip.js';
import type { Projector } from './projector.js';

/** The part of one triangle that the image covers. */
export interface ClippedTriangle {
  /** The position of the triangle's first corner in the index buffer. */
  readonly corner: number;
  /** 1 if it is printed on the side of (b − a) × (c − a), else −1. */
  readonly side: number;
  readonly polygon: Polygon;
}

/** A drawn copy of a mesh that a decal may be printed on, and the triangles clipped from it so far. */
export interface CutTarget {
  readonly mesh: MeshData;
  /** The inverse of the mesh's world matrix. */
  readonly inverse: Mat;
  /** The sign of the world matrix's determinant: −1 if it mirrors, and 0 if it is singular. */
  readonly parity: number;
  readonly clipped: ClippedTriangle[];
}

export function createTarget(mesh: MeshData): CutTarget {
  const inverse = mat4();
  return { mesh, inverse, parity: invert(inverse, mesh.world), clipped: [] };
}

/** Fills `vertices` and `points` with the posed triangle at `corner`, in the mesh's own space. */
export function readTriangle(vertices: Uint32Array, points: Corners, mesh: MeshData, corner: number): void {
  for (let i = 0; i < 3; i++) vertices[i] = vertexAt(mesh, corner + i);
  posePoints(points, mesh, vertices);
}

/** The unit world normal on `side` of a triangle in the host's own space. Returns false if it has no area. */
export function worldNormal(out: Vec, host: CutTarget, points: Corners, side: number): boolean {
  faceNormal(out, points);
  if (side < 0) negate(out);
  transformTransposed(out, host.inverse, out);
  return normalize(out, out);
}

/** Whether the contact is on the triangle at `corner` of its mesh. */
export function isContactAt({ mesh, vertices }: Contact, corner: number): boolean {
  const a = vertexAt(mesh, corner);
  const b = vertexAt(mesh, corner + 1);
  const c = vertexAt(mesh, corner + 2);
  for (let i = 0; i < 3; i++) if (vertices[i] !== a && vertices[i] !== b && vertices[i] !== c) return false;
  return true;
}

/** Finds the submesh that the contact is on, given the first corners of the triangles around it. */
export function findHitSubmesh(contact: Contact, corners: Uint32Array): Submesh | undefined {
  const { submeshes } = contact.mesh;
  if (submeshes.length === 1) return submeshes[0];
  return submeshAt(submeshes, corners.find((corner) => isContactAt(contact, corner)) ?? -1);
}

/** Vertices along a seam may differ by a few float32 roundings, which is this fraction of their coordinates. */
const SEAM_ROUNDING = 2e-6;
/** The tolerance is capped at this fraction of the decal's size, or it would weld real detail far from the origin. */
const MAX_FRACTION = 1e-3;

/** The world distance within which two vertices near the contact are welded. */
export function seamTolerance({ mesh, vertices }: Contact, hosts: readonly CutTarget[], { size }: Projector): number {
  const points = createCorners();
  posePoints(points, mesh, vertices);
  let largest = 0;
  for (const point of points) {
    transformPoint(point, mesh.world, point);
    largest = Math.max(largest, Math.hypot(...point));
  }
  for (const host of hosts) largest = Math.max(largest, Math.hypot(...host.mesh.world.subarray(12, 15)));
  return Math.min(SEAM_ROUNDING * largest, MAX_FRACTION * Math.min(size[0], size[1]));
}
