import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import type { MeshData } from '../../mesh/mesh.js';
import type { DrawnCopy, MeshReader } from '../../mesh/model.js';
import type { DecalPoint } from './stored-point.js';

/** A drawn copy of a mesh, and when it is drawn. */
export interface Host<Mesh> extends DrawnCopy<Mesh> {
  /** A digit for each LOD that switches it, the outermost first. '0' is the finest level. */
  readonly level?: string;
  /** Where the engine draws a level in the place of another mesh: that mesh. */
  readonly master?: Mesh;
}

/** What an engine supplies, so that a decal can be cut from its meshes. */
export interface DecalReader<Node, Mesh extends Node, Hit> {
  /** Its `findMeshes` gives the meshes of all LODs, whichever is shown. */
  readonly meshes: MeshReader<Node, Mesh>;
  isHit(where: Hit | DecalPoint): where is Hit;
  /** Checks a hit into `contact`, and returns what it is on. */
  readHit(contact: Contact, fn: string, hit: Hit, options: SmoothOptions): DrawnCopy<Mesh>;
  /** Whether a node is a piece of a decal or a pool's mesh. */
  isDecal(node: Node): boolean;
  isMaterial(value: unknown): boolean;
  /** The host with its `level`, and then any levels that it is the master of. */
  levelsOf(host: Host<Mesh>): Host<Mesh>[];
  /** The meshes of the host's LOD that a decal may be centred on: of all levels, or of those that are `wanted`, if any is. */
  standInsFor(host: Host<Mesh>, wanted: readonly Mesh[]): Mesh[];
  /** The meshes that the last camera showed in place of `mesh`, if that is at a hidden level. */
  shownFor(mesh: Mesh): Mesh[];
  /** As `meshes.readMesh`, but in the place of the host's `master`. */
  readHost(data: MeshData, host: Host<Mesh>): MeshData;
  /** The visible meshes that have decals, in the scene of `mesh` and on one of its layers. */
  hostsInSceneOf(mesh: Mesh): Mesh[];
  /** The mesh that `mesh` is a level of detail of, where the engine has such. Else itself. */
  masterOf(mesh: Mesh): Mesh;
  isRightHanded(mesh: Mesh): boolean;
}
