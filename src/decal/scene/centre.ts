/** Finds the point of a mesh that a decal is centred on: from a hit, from a stored point, or from the decal itself. */
import { outOfRange } from '../../arguments.js';
import { copy, type Vec } from '../../math/vector.js';
import { type Contact, createContact } from '../../mesh/contact.js';
import { copiesInBox } from '../../mesh/copies.js';
import { checkNotFreed, createMeshData } from '../../mesh/mesh.js';
import { type DrawnCopy, requireMeshes } from '../../mesh/model.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import { type Orientation, orientationOf } from '../cut/aim.js';
import { MeanNormal } from '../cut/mean-normal.js';
import { findAttachedPoint } from './attachment.js';
import { readHostHit } from './hit.js';
import { isAtLod, lodOf } from './lods.js';
import type { DecalPiece } from './piece.js';
import { isSameHost } from './pose.js';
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

export function findOthers<Node, Mesh extends Node>({ reader, settings }: DecalCall<Node, Mesh>): Mesh[] {
  return reader.meshes.findMeshes(withoutDecals(reader, settings.meshes), 'drawn', settings);
}

function faceAlong(contact: Contact, normal: Vec): void {
  chooseSide(contact, normal);
  copy(contact.normal, normal);
}

/** The mean normal, within `radius` of a centre, of the meshes that a decal there may be printed on. */
export function meanNormalAt<Node, Mesh extends Node>(
  { reader, fn, settings }: DecalCall<Node, Mesh>,
  { contact, host, meshes }: Pick<Centre<Mesh>, 'contact' | 'host' | 'meshes'>,
  radius: number,
): Vec {
  const mean = new MeanNormal(contact.point, radius);
  const lod = lodOf(reader, host);
  const box = Float64Array.of(...contact.point.map((x) => x - radius), ...contact.point.map((x) => x + radius));
  if (!settings.filter || settings.filter(reader.masterOf(host.mesh)))
    mean.add(contact.mesh, contact.side * contact.front);
  const data = createMeshData();
  for (const other of copiesInBox(reader.meshes, fn, meshes, box).flatMap((each) => reader.lodsOf(each))) {
    if (!isSameHost(other, host) && isAtLod(other, lod)) mean.add(reader.readHost(data, other), 1);
  }
  return mean.around(contact.normal);
}

/** Applies the `normalRadius` option to the centre's normal, and returns the centre. */
export function withMeanNormal<Node, Mesh extends Node>(
  call: DecalCall<Node, Mesh>,
  centre: Centre<Mesh>,
): Centre<Mesh> {
  const { normalRadius, wrap } = call.settings.cut;
  if (normalRadius > 0 && !wrap && !centre.orientation.facing && !centre.givenNormal) {
    copy(centre.contact.normal, meanNormalAt(call, centre, normalRadius));
  }
  return centre;
}

export function findCentre<Node extends object, Mesh extends Node, Hit>(
  call: DecalCall<Node, Mesh, Hit>,
  where: Hit | DecalPoint,
): Centre<Mesh> {
  const { reader, fn, settings } = call;
  const contact = createContact();
  const centreOn = (host: DrawnCopy<Mesh>, meshes: Mesh[], givenNormal: Vec | null): Centre<Mesh> => {
    const orientation = orientationOf(settings.cut, reader.isRightHanded(host.mesh));
    return withMeanNormal(call, { contact, host, orientation, givenNormal, meshes });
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

/** What says where a decal is: its main piece, or a note of how that once was. */
export type Placed<Node extends object, Mesh extends Node> = Pick<
  DecalPiece<Node, Mesh>,
  'presentHost' | 'attachment' | 'settings'
>;

/** Finds where a decal is now. Its `up` and `direction` have turned with its host, unless the call gives new ones. */
export function findOwnCentre<Node extends object, Mesh extends Node>(
  call: DecalCall<Node, Mesh>,
  main: Placed<Node, Mesh>,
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
  const { uprights, isDragged } = settings.cut.up === before?.up ? carried : given;
  const orientation = {
    uprights,
    isDragged,
    facing: (settings.cut.facing === before?.facing ? carried : given).facing,
  };
  return withMeanNormal(call, { contact, host, orientation, givenNormal: carried.givenNormal, meshes });
}
