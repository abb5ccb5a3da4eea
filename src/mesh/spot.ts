import { copy, type Vec, vec3 } from '../math/vector.js';
import { type Contact, resolveContact, type SmoothOptions } from './contact.js';
import { vertexAt } from './mesh.js';
import { type Part, partAt } from './parts.js';

/** The best place on a triangle that a search has found so far, over one mesh or several. */
export interface Spot {
  /** In the world. Before the search, the furthest to look. */
  distance: number;
  corner: number;
  /** Whether it is on the mesh that was searched last. */
  moved: boolean;
  /** The barycentric share of each of its vertices. */
  readonly shares: Vec;
  /** As in `Contact`. */
  side: number;
}

/* @__NO_SIDE_EFFECTS__ */
export function createSpot(): Spot {
  return { distance: Infinity, corner: 0, moved: false, shares: vec3(), side: 1 };
}

export function copySpot(out: Spot, spot: Spot): void {
  out.distance = spot.distance;
  out.corner = spot.corner;
  out.side = spot.side;
  copy(out.shares, spot.shares);
}

/** Makes `contact` the spot, which must be on `contact.mesh`. */
export function touchSpot(contact: Contact, fn: string, spot: Spot, options: SmoothOptions): void {
  const part = partAt(contact.mesh.parts, spot.corner) as Part;
  for (let i = 0; i < 3; i++) contact.vertices[i] = vertexAt(contact.mesh, spot.corner + i);
  copy(contact.shares, spot.shares);
  contact.side = spot.side;
  contact.front = part.front;
  contact.flat = part.flat;
  resolveContact(contact, fn, options);
}

/** Of two triangles that are equally near the first wins, so that a tree and a scan agree. */
export function isBetter(spot: Spot, distance: number, corner: number): boolean {
  return distance < spot.distance || (distance === spot.distance && (!spot.moved || corner < spot.corner));
}
