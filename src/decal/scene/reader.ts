import type { Vec } from '../../math/vector.js';
import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import type { MeshData } from '../../mesh/mesh.js';
import type { DecalPoint } from './stored-point.js';

/** One drawn copy of a mesh. `instance` is −1 unless the mesh has instances that are no nodes of their own. */
export interface Copy<Mesh> {
  readonly mesh: Mesh;
  readonly instance: number;
}

export interface Filtered<Mesh> {
  readonly filter?: (mesh: Mesh) => boolean;
}

/** What an engine supplies, so that a decal can be cut from its meshes. */
export interface DecalReader<Node, Mesh extends Node, Hit> {
  isHit(where: Hit | DecalPoint): where is Hit;
  /** Checks a hit into `contact`, and returns what it is on. */
  readHit(contact: Contact, fn: string, hit: Hit, options: SmoothOptions): Copy<Mesh>;
  checkMeshes(fn: string, meshes: Node | readonly Node[], options: Filtered<Mesh>): void;
  /** The meshes that are drawn beneath `nodes`, all in their present pose. */
  findMeshes(nodes: readonly Node[], options: Filtered<Mesh>): Mesh[];
  requireMeshes(fn: string, nodes: readonly Node[], options: Filtered<Mesh>): Mesh[];
  readNearest(
    contact: Contact,
    fn: string,
    meshes: readonly Mesh[],
    point: Vec,
    maxDistance: number,
    options: SmoothOptions,
  ): Copy<Mesh> | null;
  readMesh(data: MeshData, mesh: Mesh, instance: number): MeshData;
  readCopies(data: MeshData, mesh: Mesh): Iterable<number>;
  isRightHanded(mesh: Mesh): boolean;
}
