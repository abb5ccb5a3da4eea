/** From where a decal goes, and its settings, to its vertices on each mesh. Nothing here changes the scene. */
import { createMeshData, type MeshData } from '../../mesh/mesh.js';
import type { Copy } from '../../mesh/model.js';
import { cutDecal } from '../build/cut-decal.js';
import type { DecalVertices } from '../build/vertices.js';
import { aimCut, type Cut } from '../cut/aim.js';
import { createReach } from '../cut/reach.js';
import { type Centre, findCentre } from './centre.js';
import type { DecalReader } from './reader.js';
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
    for (const instance of reader.meshes.readCopies(data, mesh)) {
      if ((mesh !== host.mesh || instance !== host.instance) && reaches(data)) others.push({ mesh, instance });
    }
  }
  return others;
}

/** The first piece is on the mesh at the centre, and it alone may be empty. */
export function printAt<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  centre: Centre<Mesh>,
  settings: DecalSettings<Node, Mesh>,
): PieceGeometry<Mesh>[] {
  const { contact, host, orientation } = centre;
  const cut = aimCut(contact, settings.cut, orientation, reader.isRightHanded(host.mesh));
  const others = findOtherHosts(reader, centre, cut);
  // The hit still says where the decal is, so a mesh that the filter rejects stays, with nothing to print on.
  if (settings.filter && !settings.filter(host.mesh)) contact.mesh.parts.length = 0;
  const hosts = [host, ...others];
  const meshes = hosts.map(({ mesh, instance }, i) =>
    i === 0 ? contact.mesh : reader.meshes.readMesh(createMeshData(), mesh, instance),
  );
  return cutDecal(contact, meshes, cut)
    .map((decal, i) => ({ host: hosts[i], mesh: meshes[i], decal }))
    .filter(({ decal }, i) => i === 0 || decal.indices.length > 0);
}

export function printDecal<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  where: Hit | DecalPoint,
  settings: DecalSettings<Node, Mesh>,
): PieceGeometry<Mesh>[] {
  return printAt(reader, findCentre(reader, fn, where, settings), settings);
}
