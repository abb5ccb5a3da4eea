/** Cuts a decal's vertices from each mesh that it reaches, given its centre. Nothing here changes the scene. */
import { copy, dot } from '../../math/vector.js';
import { copiesInBox } from '../../mesh/copies.js';
import { createMeshData } from '../../mesh/mesh.js';
import { cutDecal } from '../build/cut-decal.js';
import { aimCut } from '../cut/aim.js';
import { boundsOfCut } from '../cut/bounds.js';
import { type Centre, findCentre } from './centre.js';
import { findAtLod, type HostPoint, isAtLod, lodsAmong } from './lods.js';
import type { DecalReader, Host, PieceGeometry } from './reader.js';
import type { DecalCall, DecalSettings } from './settings.js';
import type { DecalPoint } from './stored-point.js';

/** A decal that is cut, but not yet shown. The first geometry is the main piece's, on the host of `centre`. */
export interface Print<Mesh> {
  readonly centre: Centre<Mesh>;
  readonly geometries: readonly PieceGeometry<Mesh>[];
}

/** This is cos 45°. A LOD whose normal is that close to the centre's uses the centre's, so the image does not jump. */
const SIMILAR_NORMALS = Math.SQRT1_2;

/**
 * Cuts the decal from the meshes that are drawn together at `lod`, and returns the pieces whose hosts are `wanted`. It
 * calls `wanted` for every host in reach, at any LOD.
 */
function cutLod<Node, Mesh extends Node>(
  { reader, fn, settings }: DecalCall<Node, Mesh>,
  { contact, host, orientation, meshes: found }: Centre<Mesh> & HostPoint<Mesh>,
  lod: string,
  wanted: (host: Host<Mesh>) => boolean,
): PieceGeometry<Mesh>[] {
  const cut = aimCut(contact, settings.cut, orientation, reader.isRightHanded(host.mesh));
  const near = copiesInBox(reader.meshes, fn, found, boundsOfCut(cut)).flatMap((each) => reader.lodsOf(each));
  const kept = new Set([host, ...near].filter(wanted));
  const others = near.filter(
    (other) => isAtLod(other, lod) && (other.mesh !== host.mesh || other.instance !== host.instance),
  );
  const hosts = [host, ...others];
  if (!hosts.some((each) => kept.has(each))) return [];
  // The hit still says where the decal is, so a mesh that the filter rejects stays, with nothing to print on.
  if (settings.filter && !settings.filter(host.master ?? host.mesh)) contact.mesh.submeshes.length = 0;
  const meshes = hosts.map((each, i) => (i === 0 ? contact.mesh : reader.readHost(createMeshData(), each)));
  return cutDecal(fn, contact, meshes, cut)
    .map((decal, i) => ({ host: hosts[i], mesh: meshes[i], decal }))
    .filter(({ host }) => kept.has(host));
}

/** Drops the pieces that have no triangles, except for the main piece. */
function dropEmpty<Mesh>(pieces: PieceGeometry<Mesh>[]): PieceGeometry<Mesh>[] {
  return pieces.filter(({ decal }, i) => i === 0 || decal.indices.length > 0);
}

/** Cuts each LOD by itself, as a surface of its own. The first piece is on the mesh at the centre, and it alone may be empty. */
export function printAt<Node, Mesh extends Node>(call: DecalCall<Node, Mesh>, at: Centre<Mesh>): PieceGeometry<Mesh>[] {
  const { reader, fn, settings } = call;
  const [host] = reader.lodsOf(at.host);
  const lodMeshes = reader.lodMeshesOf(host, at.meshes);
  const lods = new Set([host.lod ?? '', ...lodsAmong(reader, host, lodMeshes)]);
  const pieces: PieceGeometry<Mesh>[] = [];
  for (const lod of lods) {
    // Even if nothing replaces the host at this LOD, the decal may reach a neighbour that has a mesh there.
    const place = findAtLod(reader, fn, at, lodMeshes, lod, settings.cut) ?? { contact: at.contact, host };
    if (dot(place.contact.normal, at.contact.normal) > SIMILAR_NORMALS) copy(place.contact.normal, at.contact.normal);
    // A mesh that is drawn at several LODs gets one piece, at the first. A neighbour may add more LODs to this loop.
    const isNew = (each: Host<Mesh>): boolean =>
      [...lods.add(each.lod ?? '')].find((other) => isAtLod(each, other)) === lod;
    pieces.push(...cutLod(call, { ...at, ...place }, lod, isNew));
  }
  return dropEmpty(pieces);
}

/** If the centre is on a hidden LOD, makes the piece on the shown one the main piece. The pieces stay as they were cut. */
export function centreOnShownLod<Node, Mesh extends Node>(
  { reader, fn, settings }: DecalCall<Node, Mesh>,
  print: Print<Mesh>,
): Print<Mesh> {
  const { centre, geometries } = print;
  const shown = reader
    .shownInPlaceOf(centre.host.mesh)
    .filter((mesh) => geometries.some(({ host }) => host.mesh === mesh));
  const lod = lodsAmong(reader, centre.host, shown).pop();
  const place = lod ? findAtLod(reader, fn, centre, shown, lod, settings.cut) : null;
  const main = geometries.find(({ host }) => host.mesh === place?.host.mesh && host.instance === place.host.instance);
  if (!place || !main) return print;
  if (centre.givenNormal) copy(place.contact.normal, centre.givenNormal);
  const others = geometries.filter((each) => each !== main);
  return { centre: { ...centre, ...place }, geometries: dropEmpty([main, ...others]) };
}

/** Cuts a decal for a pool. A pool's single mesh cannot switch LODs, so it uses the finest, which is seen closest. */
export function printDecal<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  where: Hit | DecalPoint,
  settings: DecalSettings<Node, Mesh>,
): PieceGeometry<Mesh>[] {
  const centre = findCentre({ reader, fn, settings }, where);
  const lodMeshes = reader.lodMeshesOf(centre.host, centre.meshes);
  const [finest = ''] = lodsAmong(reader, centre.host, lodMeshes);
  const place = findAtLod(reader, fn, centre, lodMeshes, finest, settings.cut);
  if (place && centre.givenNormal) copy(place.contact.normal, centre.givenNormal);
  const [host] = reader.lodsOf((place ?? centre).host);
  return dropEmpty(cutLod({ reader, fn, settings }, { ...centre, ...place, host }, host.lod ?? '', () => true));
}
