import { copy, type Vec, vec3 } from '../math/vector.js';
import { type ClosestHit, createClosestHit, resolveHit } from '../mesh/closest-hit.js';
import type { Contact, SmoothOptions } from '../mesh/contact.js';
import { instancesIn, type NearbyMeshes } from '../mesh/copies.js';
import { checkNotFreed } from '../mesh/mesh.js';
import type { MeshReader } from '../mesh/model.js';
import { castRay, createRay, type Ray } from '../mesh/ray.js';
import type { RayRegion } from '../mesh/region.js';
import type { Submesh } from '../mesh/submeshes.js';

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
  /** Whether the side that was hit is not drawn. Only Babylon's rays hit such a side. */
  culled: boolean;
}

/** What every step of a raycast needs. */
export interface RaycastContext<Node, Mesh> extends SmoothOptions {
  /** The public function that errors name. */
  readonly fn: string;
  /** Scratch. */
  readonly contact: Contact;
  /** What the rays pass through, and the meshes that may lie in it. */
  readonly region: RayRegion;
  readonly nearby: NearbyMeshes<Node, Mesh>;
  /** The last drawn copy that gave any ray a closer hit than it had. */
  readonly picked: { mesh: Mesh | null; instance: number };
}

/* @__NO_SIDE_EFFECTS__ */
export function createGroundRay(): GroundRay {
  return {
    ray: createRay(),
    hit: createClosestHit(),
    found: false,
    backFace: false,
    culled: false,
    point: vec3(),
    normal: vec3(),
  };
}

const isTwoSided = ({ twoSided }: Submesh): boolean => twoSided;

export function recordHit(groundRay: GroundRay, contact: Contact): void {
  groundRay.found = true;
  groundRay.backFace = contact.side !== contact.front;
  groundRay.culled = groundRay.backFace && !contact.mesh.submeshes.some(isTwoSided);
  copy(groundRay.point, contact.point);
  copy(groundRay.normal, contact.normal);
}

/** Casts each ray at a mesh's triangles. */
export function raycastMesh<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  rays: readonly GroundRay[],
  mesh: Mesh,
  bothSides: boolean,
  context: RaycastContext<Node, Mesh>,
): void {
  const { fn, contact, picked } = context;
  const instances = instancesIn(reader, contact.mesh, mesh, context.region);
  for (let i = 0; i < instances.length; i++) {
    checkNotFreed(reader.readMesh(contact.mesh, mesh, instances[i]), fn, 'meshes');
    for (let r = 0; r < rays.length; r++) {
      if (!castRay(rays[r].hit, contact.mesh, rays[r].ray, bothSides)) continue;
      resolveHit(contact, fn, rays[r].hit, context);
      recordHit(rays[r], contact);
      picked.mesh = mesh;
      picked.instance = instances[i];
    }
  }
}
