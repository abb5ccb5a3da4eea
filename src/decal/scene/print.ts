/** From where a decal goes, and its settings, to its vertices on each mesh. Nothing here changes the scene. */
import { createMeshData, type MeshData } from '../../mesh/mesh.js';
import { cutDecal } from '../build/cut-decal.js';
import type { DecalVertices } from '../build/vertices.js';
import { aimCut, type Cut, orientationOf } from '../cut/aim.js';
import { createReach } from '../cut/reach.js';
import { type Centre, findCentre } from './centre.js';
import type { Copy, DecalReader } from './reader.js';
import type { DecalSettings } from './settings.js';
import type { DecalPoint } from './stored-point.js';

/** The part of a decal that lies on one drawn copy of a mesh. */
export interface PieceGeometry<Mesh> {
  readonly host: Copy<Mesh>;
  /** The host, as it was when the decal was cut. */
  readonly mesh: MeshData;
  readonly decal: DecalVertices;
}

function findOtherHosts<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  { host, meshes }: Centre<Mesh>,
  cut: Cut,
): Copy<Mesh>[] {
  const others: Copy<Mesh>[] = [];
  if (meshes.length === 0) return others;
  const reaches = createReach(cut);
  const data = createMeshData();
  for (const mesh of meshes) {
    for (const instance of reader.readCopies(data, mesh)) {
      if ((mesh !== host.mesh || instance !== host.instance) && reaches(data)) others.push({ mesh, instance });
    }
  }
  return others;
}

/** The first piece is on the mesh at the centre, and it alone may be empty. */
export function printDecal<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  where: Hit | DecalPoint,
  settings: DecalSettings<Node, Mesh>,
): PieceGeometry<Mesh>[] {
  const centre = findCentre(reader, fn, where, settings);
  const { contact, host } = centre;
  const rightHanded = reader.isRightHanded(host.mesh);
  const cut = aimCut(contact, settings.cut, orientationOf(settings.cut, rightHanded), rightHanded);
  const others = findOtherHosts(reader, centre, cut);
  // The hit still says where the decal is, so a mesh that the filter rejects stays, with nothing to print on.
  if (settings.filter && !settings.filter(host.mesh)) contact.mesh.parts.length = 0;
  const hosts = [host, ...others];
  const meshes = hosts.map(({ mesh, instance }, i) =>
    i === 0 ? contact.mesh : reader.readMesh(createMeshData(), mesh, instance),
  );
  return cutDecal(contact, meshes, cut)
    .map((decal, i) => ({ host: hosts[i], mesh: meshes[i], decal }))
    .filter(({ decal }, i) => i === 0 || decal.indices.length > 0);
}
