import { copy, type Vec, vec3 } from '../math/vector.js';
import { type ClosestHit, createClosestHit, resolveHit } from '../mesh/closest-hit.js';
import type { Contact, SmoothOptions } from '../mesh/contact.js';
import { instancesIn } from '../mesh/copies.js';
import { checkNotFreed } from '../mesh/mesh.js';
import type { DrawnCopy, MeshReader } from '../mesh/model.js';
import { castRay, createRay, type Ray } from '../mesh/ray.js';
import { RayRegion } from '../mesh/region.js';

/** A world-space point on a surface, and the unit normal there. */
export interface SurfacePoint {
  readonly point: Vec;
  readonly normal: Vec;
}

/* @__NO_SIDE_EFFECTS__ */
export function createSurfacePoint(): SurfacePoint {
  return { point: vec3(), normal: vec3() };
}

export function copySurfacePoint(out: SurfacePoint, { point, normal }: SurfacePoint): void {
  copy(out.point, point);
  copy(out.normal, normal);
}

/** A ray that is cast at the ground, with its closest hit so far. `point` and `normal` are valid if `found`. */
export interface GroundRay extends SurfacePoint {
  readonly ray: Ray;
  readonly hit: ClosestHit;
  found: boolean;
  backFace: boolean;
}

/** What every step of a raycast needs: the public function that errors name, and a scratch contact. */
export interface RaycastContext extends SmoothOptions {
  readonly fn: string;
  readonly contact: Contact;
}

/* @__NO_SIDE_EFFECTS__ */
export function createGroundRay(): GroundRay {
  return { ray: createRay(), hit: createClosestHit(), found: false, backFace: false, point: vec3(), normal: vec3() };
}

export function recordHit(groundRay: GroundRay, contact: Contact): void {
  groundRay.found = true;
  groundRay.backFace = contact.side !== contact.front;
  copy(groundRay.point, contact.point);
  copy(groundRay.normal, contact.normal);
}

/** Casts each ray at a mesh's triangles. Returns the last drawn copy that gave any ray a closer hit than it had. */
export function raycastMesh<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  rays: readonly GroundRay[],
  mesh: Mesh,
  bothSides: boolean,
  context: RaycastContext,
): DrawnCopy<Mesh> | null {
  const { fn, contact } = context;
  let closest: DrawnCopy<Mesh> | null = null;
  for (const instance of instancesIn(reader, contact.mesh, mesh, new RayRegion(rays))) {
    checkNotFreed(reader.readMesh(contact.mesh, mesh, instance), fn, 'meshes');
    for (const groundRay of rays) {
      if (!castRay(groundRay.hit, contact.mesh, groundRay.ray, bothSides)) continue;
      resolveHit(contact, fn, groundRay.hit, context);
      recordHit(groundRay, contact);
      closest = { mesh, instance };
    }
  }
  return closest;
}
