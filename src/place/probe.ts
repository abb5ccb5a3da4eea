import { copy, type Vec, vec3 } from '../math/vector.js';
import type { Contact, SmoothOptions } from '../mesh/contact.js';
import { instancesIn } from '../mesh/copies.js';
import { checkArrays } from '../mesh/mesh.js';
import type { Copy, MeshReader } from '../mesh/model.js';
import { castRay, createRay, type Ray } from '../mesh/ray.js';
import { RayRegion } from '../mesh/region.js';
import { createSpot, type Spot, touchSpot } from '../mesh/spot.js';

/** A point in the world, and the unit normal of a surface there. */
export interface Footing {
  readonly point: Vec;
  readonly normal: Vec;
}

/** A ray that looks for the ground, and the nearest that it has found. */
export interface Probe extends Footing {
  readonly ray: Ray;
  readonly spot: Spot;
  found: boolean;
  /** Whether it met the back of a face. */
  fromBehind: boolean;
}

/* @__NO_SIDE_EFFECTS__ */
export function createProbe(): Probe {
  return { ray: createRay(), spot: createSpot(), found: false, fromBehind: false, point: vec3(), normal: vec3() };
}

export function resetProbes(probes: readonly Probe[]): void {
  for (const probe of probes) {
    probe.found = false;
    probe.spot.distance = probe.ray.length;
  }
}

export function noteContact(probe: Probe, contact: Contact): void {
  probe.found = true;
  probe.fromBehind = contact.side !== contact.front;
  copy(probe.point, contact.point);
  copy(probe.normal, contact.normal);
}

/** Casts each probe at the triangles of a mesh. Returns the copy on which one last found nearer ground than it had. */
export function castProbes<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  probes: readonly Probe[],
  fn: string,
  contact: Contact,
  mesh: Mesh,
  bothSides: boolean,
  options: SmoothOptions,
): Copy<Mesh> | null {
  let nearest: Copy<Mesh> | null = null;
  for (const instance of instancesIn(reader, contact.mesh, mesh, new RayRegion(probes))) {
    checkArrays(reader.readMesh(contact.mesh, mesh, instance), fn, 'meshes');
    for (const probe of probes) {
      if (!castRay(probe.spot, contact.mesh, probe.ray, bothSides)) continue;
      touchSpot(contact, fn, probe.spot, options);
      noteContact(probe, contact);
      nearest = { mesh, instance };
    }
  }
  return nearest;
}
