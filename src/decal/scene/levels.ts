/** Finds the place of a decal on the other LODs of its model. Nothing here depends on which LOD a camera shows. */
import { dot } from '../../math/vector.js';
import { type Contact, createContact, type SmoothOptions } from '../../mesh/contact.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import type { DecalReader, Host } from './reader.js';
import { chooseSide, touchNearest } from './triangle-point.js';

/** A point of a host. */
export interface Place<Mesh> {
  readonly contact: Contact;
  readonly host: Host<Mesh>;
}

/** The character that stands for a LOD's level in the `level` of a `Host`. These sort as the indices do, also beyond 9. */
export function levelDigit(index: number): string {
  return String.fromCharCode(48 + index);
}

/** Whether `host` is drawn when its model is at `level`. A LOD of which `level` says nothing is at its finest. */
export function isAtLevel({ level: own = '' }: Host<unknown>, level: string): boolean {
  return level.padEnd(own.length, '0').startsWith(own);
}

/** The levels of the meshes that can stand in for `host`, the finest first. */
export function levelsAmong<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  { instance }: Host<Mesh>,
  standIns: readonly Mesh[],
): string[] {
  return standIns.flatMap((mesh) => reader.levelsOf({ mesh, instance }).map(({ level = '' }) => level)).sort();
}

/** The nearest point to `from` on those `standIns` that replace its host at `level`. Null if nothing does. */
export function findAtLevel<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  from: Place<Mesh>,
  standIns: readonly Mesh[],
  level: string,
  options: SmoothOptions,
): Place<Mesh> | null {
  const [own] = reader.levelsOf(from.host);
  if (isAtLevel(own, level)) return null;
  const replaces = (host: Host<Mesh>): boolean => isAtLevel(host, level) && !isAtLevel(host, own.level ?? '');
  const meshes = standIns.filter((mesh) => reader.levelsOf({ mesh, instance: own.instance }).some(replaces));
  const { point, normal } = from.contact;
  const findFrom = (height: number): Place<Mesh> | null => {
    const contact = createContact();
    const above = point.map((value, i) => value + height * normal[i]);
    const copy = readNearest(reader.meshes, contact, fn, meshes, above, Infinity, options);
    const host = copy && reader.levelsOf(copy).find(replaces);
    if (!host) return null;
    if (host.mesh === copy.mesh) chooseSide(contact, normal);
    else {
      reader.readHost(contact.mesh, host);
      if (!touchNearest(contact, fn, above, normal, options)) return null;
    }
    return { contact, host };
  };
  const found = findFrom(0);
  if (!found || dot(found.contact.normal, normal) >= 0) return found;
  // The point is behind a thin wall of that level, or deep in it. From as far in front, the wall's front is nearer.
  return findFrom(8 * Math.hypot(...found.contact.point.map((value, i) => value - point[i])));
}
