/** From where a decal goes, and its settings, to its vertices on each mesh. Nothing here changes the scene. */
import { copy, dot } from '../../math/vector.js';
import { copiesInBox } from '../../mesh/copies.js';
import { createMeshData, type MeshData } from '../../mesh/mesh.js';
import { cutDecal } from '../build/cut-decal.js';
import type { DecalVertices } from '../build/vertices.js';
import { aimCut } from '../cut/aim.js';
import { reachOf } from '../cut/reach.js';
import { type Centre, findCentre } from './centre.js';
import { findAtLevel, isAtLevel, levelsAmong, type Place } from './levels.js';
import type { DecalReader, Host } from './reader.js';
import type { DecalSettings } from './settings.js';
import type { DecalPoint } from './stored-point.js';

/** The part of a decal that lies on one drawn copy of a mesh. */
export interface PieceGeometry<Mesh> {
  readonly host: Host<Mesh>;
  /** The host, as it was when the decal was cut. */
  readonly mesh: MeshData;
  readonly decal: DecalVertices;
}

/** The cosine of 45°. A level whose normal is within that of the centre's is printed along the centre's, so the image keeps still. */
const ALIKE = Math.SQRT1_2;

/**
 * Cuts the decal from the meshes that are drawn together at `level`, and returns the pieces whose hosts are `wanted`.
 * That is also asked of the other hosts in reach.
 */
function cutLevel<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  { contact, host, orientation, meshes: found }: Omit<Centre<Mesh>, 'host'> & Place<Mesh>,
  settings: DecalSettings<Node, Mesh>,
  level: string,
  wanted: (host: Host<Mesh>) => boolean,
): PieceGeometry<Mesh>[] {
  const cut = aimCut(contact, settings.cut, orientation, reader.isRightHanded(host.mesh));
  const near = copiesInBox(reader.meshes, fn, found, reachOf(cut)).flatMap((each) => reader.levelsOf(each));
  const kept = new Set([host, ...near].filter(wanted));
  const others = near.filter(
    (other) => isAtLevel(other, level) && (other.mesh !== host.mesh || other.instance !== host.instance),
  );
  const hosts = [host, ...others];
  if (!hosts.some((each) => kept.has(each))) return [];
  // The hit still says where the decal is, so a mesh that the filter rejects stays, with nothing to print on.
  if (settings.filter && !settings.filter(host.master ?? host.mesh)) contact.mesh.submeshes.length = 0;
  const meshes = hosts.map((each, i) => (i === 0 ? contact.mesh : reader.readHost(createMeshData(), each)));
  return cutDecal(contact, meshes, cut)
    .map((decal, i) => ({ host: hosts[i], mesh: meshes[i], decal }))
    .filter(({ host }) => kept.has(host));
}

/** Those of the centre's `meshes` that are drawn along with its host. */
export function meshesAtLevel<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  { host, meshes }: Centre<Mesh>,
): Mesh[] {
  const [{ level = '' }] = reader.levelsOf(host);
  return meshes.filter((mesh) => isAtLevel(reader.levelsOf({ mesh, instance: -1 })[0], level));
}

/** Cuts each LOD by itself, as a surface of its own. The first piece is on the mesh at the centre, and it alone may be empty. */
export function printAt<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  centre: Centre<Mesh>,
  settings: DecalSettings<Node, Mesh>,
): PieceGeometry<Mesh>[] {
  const [host] = reader.levelsOf(centre.host);
  const standIns = reader.standInsFor(host, centre.meshes);
  const levels = new Set([host.level ?? '', ...levelsAmong(reader, host, standIns)]);
  const pieces: PieceGeometry<Mesh>[] = [];
  for (const level of levels) {
    // Where the host's own LOD has nothing at this level, the decal may still reach a neighbour that has.
    const place = findAtLevel(reader, fn, centre, standIns, level, settings.cut) ?? { contact: centre.contact, host };
    if (dot(place.contact.normal, centre.contact.normal) > ALIKE) copy(place.contact.normal, centre.contact.normal);
    // A mesh that is drawn at several levels gets one piece, at the first. A neighbour may add levels to go through.
    const isNew = (each: Host<Mesh>): boolean =>
      [...levels.add(each.level ?? '')].find((other) => isAtLevel(each, other)) === level;
    pieces.push(...cutLevel(reader, fn, { ...centre, ...place }, settings, level, isNew));
  }
  return pieces.filter(({ decal }, i) => i === 0 || decal.indices.length > 0);
}

/** For a pool, whose one mesh cannot switch with a LOD: the pieces at the finest level, which is seen from nearest. */
export function printDecal<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  where: Hit | DecalPoint,
  settings: DecalSettings<Node, Mesh>,
): PieceGeometry<Mesh>[] {
  const centre = findCentre(reader, fn, where, settings);
  const standIns = reader.standInsFor(centre.host, centre.meshes);
  const [finest = ''] = levelsAmong(reader, centre.host, standIns);
  const place = findAtLevel(reader, fn, centre, standIns, finest, settings.cut);
  if (place && centre.givenNormal) copy(place.contact.normal, centre.givenNormal);
  const [host] = reader.levelsOf((place ?? centre).host);
  const pieces = cutLevel(reader, fn, { ...centre, ...place, host }, settings, host.level ?? '', () => true);
  return pieces.filter(({ decal }, i) => i === 0 || decal.indices.length > 0);
}
