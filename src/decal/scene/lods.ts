/** Finds the place of a decal on the other LODs of its model. Nothing here depends on which LOD a camera shows. */
import { dot } from '../../math/vector.js';
import { type Contact, createContact, type SmoothOptions } from '../../mesh/contact.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import type { DecalReader, Host } from './reader.js';
import { chooseSide, setToNearest } from './triangle-point.js';

/** A point of a host. */
export interface HostPoint<Mesh> {
  readonly contact: Contact;
  readonly host: Host<Mesh>;
}

/** Encodes a LOD index as one character of a `Host`'s `lod`. The characters sort as the indices do, even past 9. */
export function lodDigit(index: number): string {
  return String.fromCharCode(48 + index);
}

/** Whether `host` is drawn when its model is at `lod`. Missing digits count as the finest LOD. */
export function isAtLod(host: Host<unknown>, lod: string): boolean {
  const own = host.lod ?? '';
  return lod.padEnd(own.length, '0').startsWith(own);
}

/** The part of a `DecalReader` that knows about LODs. */
type LodReader<Mesh> = Pick<DecalReader<unknown, Mesh>, 'lodsOf'>;

/** The LOD at which `host` itself is drawn. It is empty for a mesh that has no LODs. */
export function lodOf<Mesh>(reader: LodReader<Mesh>, host: Host<Mesh>): string {
  return reader.lodsOf(host)[0].lod ?? '';
}

/** Whether `mesh` itself is drawn when its model is at `lod`. */
export function isMeshAtLod<Mesh>(reader: LodReader<Mesh>, mesh: Mesh, lod: string): boolean {
  return isAtLod(reader.lodsOf({ mesh, instance: -1 })[0], lod);
}

/** The LODs at which `meshes` are drawn, the finest first. */
export function lodsAmong<Mesh>(reader: LodReader<Mesh>, { instance }: Host<Mesh>, meshes: readonly Mesh[]): string[] {
  return meshes.flatMap((mesh) => reader.lodsOf({ mesh, instance }).map((host) => host.lod ?? '')).sort();
}

/** Finds the nearest point to `from` on the `lodMeshes` that replace its host at `lod`. Returns null if none does. */
export function findAtLod<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  from: HostPoint<Mesh>,
  lodMeshes: readonly Mesh[],
  lod: string,
  options: SmoothOptions,
): HostPoint<Mesh> | null {
  const [own] = reader.lodsOf(from.host);
  if (isAtLod(own, lod)) return null;
  const replaces = (host: Host<Mesh>): boolean => isAtLod(host, lod) && !isAtLod(host, own.lod ?? '');
  const meshes = lodMeshes.filter((mesh) => reader.lodsOf({ mesh, instance: own.instance }).some(replaces));
  const { point, normal } = from.contact;
  const findFrom = (height: number): HostPoint<Mesh> | null => {
    const contact = createContact();
    const above = point.map((value, i) => value + height * normal[i]);
    const copy = readNearest(reader.meshes, contact, fn, meshes, above, Infinity, options);
    const host = copy && reader.lodsOf(copy).find(replaces);
    if (!host) return null;
    if (host.mesh === copy.mesh) chooseSide(contact, normal);
    else {
      reader.readHost(contact.mesh, host);
      if (!setToNearest(contact, fn, above, normal, options)) return null;
    }
    return { contact, host };
  };
  const found = findFrom(0);
  if (!found || dot(found.contact.normal, normal) >= 0) return found;
  // The nearest face points away, so it is the back of a thin wall. Search again from further out to find the front.
  return findFrom(8 * Math.hypot(...found.contact.point.map((value, i) => value - point[i])));
}
