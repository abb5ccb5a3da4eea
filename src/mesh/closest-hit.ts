import { copy, type Vec, vec3 } from '../math/vector.js';
import { type Contact, resolveContact, type SmoothOptions } from './contact.js';
import { vertexAt } from './mesh.js';
import { type Submesh, submeshAt } from './submeshes.js';

/** The closest point on a triangle that a raycast or a nearest-point search has found so far, on any of its meshes. */
export interface ClosestHit {
  /** The distance in world units. Set it before the search, to the furthest distance to look at. */
  distance: number;
  corner: number;
  /** Whether the hit is on the mesh that was searched last. */
  isOnLastMesh: boolean;
  /** The barycentric coordinates of the hit in the triangle that starts at `corner`. */
  readonly barycentric: Vec;
  /** 1 if the hit is on the side of (b − a) × (c − a), for the triangle (a, b, c), or −1 if on the other. */
  side: number;
}

/* @__NO_SIDE_EFFECTS__ */
export function createClosestHit(): ClosestHit {
  return { distance: Infinity, corner: 0, isOnLastMesh: false, barycentric: vec3(), side: 1 };
}

/** Fills `contact` with the point and the normal of a hit, which must be on `contact.mesh`. */
export function resolveHit(contact: Contact, fn: string, hit: ClosestHit, options: SmoothOptions): void {
  const submesh = submeshAt(contact.mesh.submeshes, hit.corner) as Submesh;
  for (let i = 0; i < 3; i++) contact.vertices[i] = vertexAt(contact.mesh, hit.corner + i);
  copy(contact.barycentric, hit.barycentric);
  contact.side = hit.side;
  contact.front = submesh.front;
  contact.flat = submesh.flat;
  resolveContact(contact, fn, options);
}

/** Whether a triangle wins against a hit at the same distance. The first of a mesh does, so a BVH and a scan agree. */
export function winsTie(hit: ClosestHit, corner: number): boolean {
  return !hit.isOnLastMesh || corner < hit.corner;
}
