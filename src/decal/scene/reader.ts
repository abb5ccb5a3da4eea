import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import type { Copy, MeshReader } from '../../mesh/model.js';
import type { DecalPoint } from './stored-point.js';

/** What an engine supplies, so that a decal can be cut from its meshes. */
export interface DecalReader<Node, Mesh extends Node, Hit> {
  readonly meshes: MeshReader<Node, Mesh>;
  isHit(where: Hit | DecalPoint): where is Hit;
  /** Checks a hit into `contact`, and returns what it is on. */
  readHit(contact: Contact, fn: string, hit: Hit, options: SmoothOptions): Copy<Mesh>;
  /** Whether a node is a piece of a decal or a pool's mesh. */
  isDecal(node: Node): boolean;
  isMaterial(value: unknown): boolean;
  /** The level of detail that is drawn in place of the one that `mesh` belongs to, or null. A `wanted` level stays. */
  levelShownFor(mesh: Mesh, wanted: boolean): Node | null;
  /** The mesh that `mesh` is a level of detail of, where the engine has such. Else itself. */
  masterOf(mesh: Mesh): Mesh;
  isRightHanded(mesh: Mesh): boolean;
}
