/** Points given by a triangle and barycentric coordinates, which stay valid in any pose of the mesh. */
import { copy, dot, negate, type Vec } from '../../math/vector.js';
import { createClosestHit, resolveHit } from '../../mesh/closest-hit.js';
import { type Contact, resolveContact, type SmoothOptions } from '../../mesh/contact.js';
import { findNearest } from '../../mesh/nearest.js';

export type TrianglePoint = Readonly<Pick<Contact, 'vertices' | 'barycentric' | 'side' | 'front' | 'flat'>>;

/** Whether a triangle has these three vertices, in any order. */
export function hasVertices(triangle: Uint32Array, a: number, b: number, c: number): boolean {
  for (let i = 0; i < 3; i++) if (triangle[i] !== a && triangle[i] !== b && triangle[i] !== c) return false;
  return true;
}

/** Sets `contact` to the point `at` of `contact.mesh`. */
export function setToTriangle(contact: Contact, fn: string, at: TrianglePoint, options: SmoothOptions): void {
  contact.vertices.set(at.vertices);
  copy(contact.barycentric, at.barycentric);
  contact.side = at.side;
  contact.front = at.front;
  contact.flat = at.flat;
  resolveContact(contact, fn, options);
}

/** A point on a two-sided surface is on neither side, so the world direction `outward` decides. */
export function chooseSide(contact: Contact, outward: Vec): void {
  if (dot(contact.normal, outward) >= 0 || !contact.mesh.submeshes.some(({ twoSided }) => twoSided)) return;
  contact.side *= -1;
  negate(contact.normal);
}

/** Makes `contact` the point of `contact.mesh` that is nearest to a world point. Returns false if there is none. */
export function setToNearest(
  contact: Contact,
  fn: string,
  point: Vec,
  outward: Vec,
  options: SmoothOptions,
  tieBreak: Vec | null = null,
): boolean {
  const closest = createClosestHit();
  if (!findNearest(closest, contact.mesh, point, tieBreak)) return false;
  resolveHit(contact, fn, closest, options);
  chooseSide(contact, outward);
  return true;
}
