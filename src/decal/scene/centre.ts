/** Finds the point of a mesh that a decal is centred on: from a hit, from a stored point, or from the decal itself. */
import { outOfRange } from '../../arguments.js';
import { copy, type Vec } from '../../math/vector.js';
import { type Contact, createContact } from '../../mesh/contact.js';
import { checkNotFreed } from '../../mesh/mesh.js';
import { type DrawnCopy, requireMeshes } from '../../mesh/model.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import { type Orientation, orientationOf } from '../cut/aim.js';
import { findAttachedPoint } from './attachment.js';
import { readHostHit } from './hit.js';
import type { DecalPiece } from './piece.js';
import type { DecalCall } from './settings.js';
import { type DecalPoint, readStoredPoint } from './stored-point.js';
import { chooseSide } from './triangle-point.js';

/** Where a decal goes, and which way it is turned. */
export interface Centre<Mesh> {
  readonly contact: Contact;
  /** The mesh or instance that `contact` is on. */
  readonly host: DrawnCopy<Mesh>;
  readonly orientation: Orientation;
  /** The normal that the user gave, which `contact` has in place of the surface's. */
  readonly givenNormal: Vec | null;
  /** The meshes that the decal may spread to. */
  readonly meshes: readonly Mesh[];
}

/** Leaves out decals, which users pass by accident when they list all the meshes of a scene. */
export function withoutDecals<Node>(reader: { isDecal(node: Node): boolean }, nodes: readonly Node[] = []): Node[] {
  return nodes.filter((node) => !reader.isDecal(node));
}

function findOthers<Node, Mesh extends Node>({ reader, settings }: DecalCall<Node, Mesh>): Mesh[] {
  return reader.meshes.findMeshes(withoutDecals(reader, settings.meshes), 'drawn', settings);
}

function faceAlong(contact: Contact, normal: Vec): void {
  chooseSide(contact, normal);
  copy(contact.normal, normal);
}

export function findCentre<Node extends object, Mesh extends Node, Hit>(
  call: DecalCall<Node, Mesh, Hit>,
  where: Hit | DecalPoint,
): Centre<Mesh> {
  const { reader, fn, settings } = call;
  const contact = createContact();
  const centreOn = (host: DrawnCopy<Mesh>, meshes: Mesh[], givenNormal: Vec | null): Centre<Mesh> => {
    const orientation = orientationOf(settings.cut, reader.isRightHanded(host.mesh));
    return { contact, host, orientation, givenNormal, meshes };
  };
  if (reader.isHit(where)) {
    const meshes = findOthers(call);
    const options = { smooth: settings.cut.smooth, ray: settings.ray };
    return centreOn(readHostHit(reader, contact, fn, where, options, meshes), meshes, null);
  }
  const { point, normal } = readStoredPoint(fn, where, settings.meshes);
  const meshes = requireMeshes(reader.meshes, fn, withoutDecals(reader, settings.meshes), 'drawn', settings);
  const host = readNearest(reader.meshes, contact, fn, meshes, point, Infinity, settings.cut);
  if (!host) throw new RangeError(`${fn}: meshes must have a triangle that is drawn`);
  if (normal) faceAlong(contact, normal);
  return centreOn(host, meshes, normal);
}

/** Finds where a decal is now. Its `up` and `direction` have turned with its host, unless the call gives new ones. */
export function findOwnCentre<Node extends object, Mesh extends Node>(
  call: DecalCall<Node, Mesh>,
  main: DecalPiece<Node, Mesh>,
): Centre<Mesh> {
  const { reader, fn, settings } = call;
  const [host, attachment] = [main.presentHost(), main.attachment];
  if (!host || !attachment) outOfRange(fn, 'where', 'given for a decal whose mesh or instance is gone');
  const meshes = findOthers(call);
  const contact = createContact();
  reader.meshes.refreshSurface(host.mesh);
  checkNotFreed(reader.meshes.readMesh(contact.mesh, host.mesh, host.instance), fn, 'decal');
  const carried = findAttachedPoint(contact, fn, attachment, settings.cut);
  if (!carried) outOfRange(fn, 'where', 'given for a decal whose mesh has no triangle that is drawn');
  if (carried.givenNormal) faceAlong(contact, carried.givenNormal);
  const before = main.settings()?.cut;
  const given = orientationOf(settings.cut, reader.isRightHanded(host.mesh));
  const orientation = {
    uprights: (settings.cut.up === before?.up ? carried : given).uprights,
    facing: (settings.cut.facing === before?.facing ? carried : given).facing,
  };
  return { contact, host, orientation, givenNormal: carried.givenNormal, meshes };
}
