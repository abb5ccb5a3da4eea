/** From where a decal goes, and its settings, to its vertices on each mesh. Nothing here changes the scene. */
import { copiesInBox } from '../../mesh/copies.js';
import { createMeshData, type MeshData } from '../../mesh/mesh.js';
import type { Copy } from '../../mesh/model.js';
import { cutDecal } from '../build/cut-decal.js';
import type { DecalVertices } from '../build/vertices.js';
import { aimCut } from '../cut/aim.js';
import { reachOf } from '../cut/reach.js';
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

/** The first piece is on the mesh at the centre, and it alone may be empty. */
export function printAt<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  centre: Centre<Mesh>,
  settings: DecalSettings<Node, Mesh>,
): PieceGeometry<Mesh>[] {
  const { contact, host, orientation } = centre;
  const cut = aimCut(contact, settings.cut, orientation, reader.isRightHanded(host.mesh));
  const master = reader.masterOf(host.mesh);
  const others = copiesInBox(reader.meshes, fn, centre.meshes, reachOf(cut)).filter(({ mesh, instance }) =>
    mesh === host.mesh ? instance !== host.instance : mesh !== master,
  );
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

/** As `printAt`, but only for the LOD at the centre. */
export const printLevel = printAt;

/** Those of the centre's `meshes` that are drawn along with its host. */
export function meshesAtLevel<Node, Mesh extends Node, Hit>(
  _reader: DecalReader<Node, Mesh, Hit>,
  centre: Centre<Mesh>,
): readonly Mesh[] {
  return centre.meshes;
}

export function printDecal<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  where: Hit | DecalPoint,
  settings: DecalSettings<Node, Mesh>,
): PieceGeometry<Mesh>[] {
  return printAt(reader, fn, findCentre(reader, fn, where, settings), settings);
}
