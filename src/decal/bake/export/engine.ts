/** What an engine supplies for `withBakedDecals`. */
import type { BakedImage, BakeEngine } from '../bake.js';
import type { MaterialMap, UvMapping } from '../material.js';

/** Puts back what a step has changed in the scene, and frees what it has made. */
export type Undo = () => void;

/** A run of corners, which are positions in a mesh's index buffer. `end` is the first that is not in it. */
export type CornerRange = readonly [start: number, end: number];

/** One of a mesh's materials, and the triangles that it draws. */
export interface MaterialSlot<Material> {
  /** Its place in the mesh's list of materials. It is 0 for a mesh with one. */
  readonly index: number;
  readonly material: Material;
  /** Null means the whole mesh. */
  readonly ranges: readonly CornerRange[] | null;
}

/** What a material shows beneath a print. */
export interface BaseColour<Texture> {
  /** Red, green and blue, which multiply the colour of `map`. */
  readonly colour: readonly number[];
  /** Whether that product is linear, and so has yet to be encoded as sRGB. */
  readonly linear: boolean;
  /** Its transform leads from the new base map, whose first row is at v = 0, so it is the identity or `FLIP_V`. */
  readonly map: MaterialMap<Texture> | null;
  /** How the mesh's UVs are to map onto the new base map. `channel` is the UV set. */
  readonly mapping: UvMapping & { readonly channel: number };
  readonly isTransparent: boolean;
  readonly hasVertexColours: boolean;
}

/** The base map for a slot, with the decals in it. */
export interface BakedSlot<Material> {
  readonly slot: MaterialSlot<Material>;
  readonly image: BakedImage;
}

export interface Hierarchy<Node> {
  childrenOf(node: Node): readonly Node[];
}

export interface ExportEngine<Node, Mesh extends Node, Texture, Material>
  extends BakeEngine<Mesh, Texture>,
    Hierarchy<Node> {
  isInstanced(mesh: Mesh): boolean;
  readSlots(mesh: Mesh): MaterialSlot<Material>[];
  /** Returns null if the material has no base map, or would not show one. */
  readBaseColour(mesh: Mesh, material: Material): BaseColour<Texture> | null;
  /** Gives each slot a copy of its material, whose base colour is the image alone. */
  swapMaterials(mesh: Mesh, slots: readonly BakedSlot<Material>[]): Undo;
  /** Takes decal pieces out of the scene. They stay decals, which the app may move, save or dispose of. */
  detachPieces(parent: Node, pieces: readonly Mesh[]): Undo;
}

/** Throws for a mesh whose base map cannot show a print. `cause` completes the sentence "The mesh…". */
export type RefuseMesh = (cause: string) => never;

/** Sorts `list` as its items stand in `order`. Those that are not there go last. */
export function sortAs<T>(list: T[], order: readonly T[]): T[] {
  const ranks = new Map(order.map((item, i) => [item, i]));
  return list.sort((a, b) => (ranks.get(a) ?? order.length) - (ranks.get(b) ?? order.length));
}
