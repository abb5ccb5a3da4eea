import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import type { MeshData, Morph } from '../../mesh/mesh.js';
import type { DrawnCopy, MeshReader } from '../../mesh/model.js';
import type { DecalVertices } from '../build/vertices.js';
import type { DecalPoint } from './stored-point.js';

/** A mesh or an instance that a decal can lie on, and the LOD at which it is drawn. */
export interface Host<Mesh> extends DrawnCopy<Mesh> {
  /** The LOD, as one digit for each LOD group that the mesh is in, the outermost first. '0' is the finest. */
  readonly lod?: string;
  /** In Babylon, the mesh in whose place this LOD mesh is drawn. */
  readonly master?: Mesh;
}

/** The vertices of a decal on one host. */
export interface PieceGeometry<Mesh> {
  readonly host: Host<Mesh>;
  /** The host's geometry and pose when the decal was cut. */
  readonly mesh: MeshData;
  readonly decal: DecalVertices;
}

/** What an engine supplies, so that a decal can be cut from its meshes. */
export interface DecalReader<Node, Mesh extends Node, Hit = unknown> {
  /** Its `findMeshes` gives the meshes of all LODs, whichever is shown. */
  readonly meshes: MeshReader<Node, Mesh>;
  isHit(where: Hit | DecalPoint): where is Hit;
  /** Validates a hit, writes it to `contact`, and returns the mesh and instance that were hit. */
  readHit(contact: Contact, fn: string, hit: Hit, options: SmoothOptions): DrawnCopy<Mesh>;
  /** Fills in all of a morph target but its weight. Its arrays are null if the mesh has no such target. */
  readMorphTarget(out: Morph, mesh: Mesh, index: number): void;
  /** Whether a node is a piece of a decal or a pool's mesh. */
  isDecal(node: Node): boolean;
  isMaterial(value: unknown): boolean;
  /** Returns the host with its `lod` filled in, followed by any LOD meshes that it is the master of. */
  lodsOf(host: Host<Mesh>): Host<Mesh>[];
  /** The meshes of the host's LOD group that a decal may be centred on. If some are `wanted`, only their LODs count. */
  lodMeshesOf(host: Host<Mesh>, wanted: readonly Mesh[]): Mesh[];
  /** The meshes that the last camera showed in place of `mesh`, if its LOD is hidden. */
  shownInPlaceOf(mesh: Mesh): Mesh[];
  /** Reads the host as `meshes.readMesh` does, but with the transform of its `master`. */
  readHost(data: MeshData, host: Host<Mesh>): MeshData;
  /** The visible meshes that have decals, in the scene of `mesh` and on one of its layers. */
  hostsInSceneOf(mesh: Mesh): Mesh[];
  /** In Babylon, the mesh that `mesh` is a LOD of. Any other mesh is its own master. */
  masterOf(mesh: Mesh): Mesh;
  isRightHanded(mesh: Mesh): boolean;
}
