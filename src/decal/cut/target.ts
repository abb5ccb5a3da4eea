import { invert, type Mat, mat4, transformTransposed } from '../../math/matrix.js';
import { negate, normalize, type Vec } from '../../math/vector.js';
import type { Contact } from '../../mesh/contact.js';
import { type MeshData, vertexAt } from '../../mesh/mesh.js';
import { type Submesh, submeshAt } from '../../mesh/submeshes.js';
import { type Corners, faceNormal, posePoints } from '../../mesh/triangle.js';
import type { Polygon } from './clip.js';

/** The part of one triangle that the image covers. */
export interface ClippedTriangle {
  readonly corner: number;
  /** 1 if it is printed on the side of (b − a) × (c − a), else −1. */
  readonly side: number;
  readonly polygon: Polygon;
}

/** A copy of a mesh that may be printed on, and what is. */
export interface CutTarget {
  readonly mesh: MeshData;
  /** From the world to the mesh's own space. */
  readonly inverse: Mat;
  /** −1 if its transform mirrors, 0 if it flattens, else 1. */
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
  for (let i = 0; i < 3; i++) {
    const vertex = vertices[i];
    if (
      vertex !== vertexAt(mesh, corner) &&
      vertex !== vertexAt(mesh, corner + 1) &&
      vertex !== vertexAt(mesh, corner + 2)
    )
      return false;
  }
  return true;
}

/** The part that the contact is on, given the triangles around it. */
export function findPart(contact: Contact, corners: Uint32Array): Submesh | undefined {
  const { submeshes } = contact.mesh;
  return submeshes.length === 1
    ? submeshes[0]
    : submeshAt(submeshes, corners.find((corner) => isContactAt(contact, corner)) ?? -1);
}
