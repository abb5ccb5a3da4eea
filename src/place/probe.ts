import { copy, type Vec, vec3 } from '../math/vector.js';
import type { Contact, SmoothOptions } from '../mesh/contact.js';
import { instancesIn } from '../mesh/copies.js';
import { checkArrays } from '../mesh/mesh.js';
import type { Copy, MeshReader } from '../mesh/model.js';
import { castRay, createRay, type Ray } from '../mesh/ray.js';
import { RayRegion } from '../mesh/region.js';
import { createSpot, type Spot, touchSpot } from '../mesh/spot.js';

/** A world-space point on a surface, and the unit normal there. */
export interface Footing {
  readonly point: Vec;
  readonly normal: Vec;
}

/** A ray that is cast at the ground, with its closest hit so far. `point` and `normal` are valid if `found`. */
export interface GroundRay extends Footing {
  readonly ray: Ray;
  readonly hit: Spot;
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
  return { ray: createRay(), hit: createSpot(), found: false, backFace: false, point: vec3(), normal: vec3() };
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
): Copy<Mesh> | null {
  const { fn, contact } = context;
  let closest: Copy<Mesh> | null = null;
  for (const instance of instancesIn(reader, contact.mesh, mesh, new RayRegion(rays))) {
    checkArrays(reader.readMesh(contact.mesh, mesh, instance), fn, 'meshes');
    for (const groundRay of rays) {
      if (!castRay(groundRay.hit, contact.mesh, groundRay.ray, bothSides)) continue;
      touchSpot(contact, fn, groundRay.hit, context);
      recordHit(groundRay, contact);
      closest = { mesh, instance };
    }
  }
  return closest;
}
