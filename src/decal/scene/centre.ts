/** Finds the point of a mesh that a decal is centred on. */
import { type Contact, createContact } from '../../mesh/contact.js';
import type { Copy, DecalReader } from './reader.js';
import type { DecalSettings } from './settings.js';
import { type DecalPoint, faceAlong, readStoredPoint } from './stored-point.js';

/** Where a decal goes. */
export interface Centre<Mesh> {
  readonly contact: Contact;
  /** What `contact` is on. */
  readonly host: Copy<Mesh>;
  /** The meshes that the decal may spread to. */
  readonly meshes: readonly Mesh[];
}

function centreOfHit<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  hit: Hit,
  settings: DecalSettings<Node, Mesh>,
): Centre<Mesh> {
  // Before the hit is read, so that all parts are cut in one pose and meet at their seams.
  const meshes = reader.findMeshes(settings.meshes ?? [], settings);
  const contact = createContact();
  const options = { smooth: settings.cut.smooth, ray: settings.ray };
  return { contact, host: reader.readHit(contact, fn, hit, options), meshes };
}

function centreOfPoint<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  where: DecalPoint,
  settings: DecalSettings<Node, Mesh>,
): Centre<Mesh> {
  const { point, normal } = readStoredPoint(fn, where, settings.meshes);
  const meshes = reader.requireMeshes(fn, settings.meshes ?? [], settings);
  const contact = createContact();
  const host = reader.readNearest(contact, fn, meshes, point, Infinity, settings.cut);
  if (!host) throw new RangeError(`${fn}: meshes must have a triangle that is drawn`);
  if (normal) faceAlong(contact, normal);
  return { contact, host, meshes };
}

export function findCentre<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  where: Hit | DecalPoint,
  settings: DecalSettings<Node, Mesh>,
): Centre<Mesh> {
  return reader.isHit(where) ? centreOfHit(reader, fn, where, settings) : centreOfPoint(reader, fn, where, settings);
}
