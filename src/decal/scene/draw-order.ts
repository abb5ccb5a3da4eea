/**
 * Keeps the newest decal on top. Draw order alone does so only among transparent decals, since engines draw opaque
 * meshes first. So each decal also gets more depth bias than the older ones that it overlaps.
 */

/** Where a mesh stands among the decals of its host. */
export interface DrawOrder {
  /** The height in the stack, which is greater than that of every older decal that this one overlaps. */
  height: number;
  /** The stacking index sets the depth bias. It is the height, capped so that no decal shows through other meshes. */
  stackIndex: number;
  /** Whether the cap gave a newer decal the same index. This one then writes no depth, so draw order decides. */
  buried: boolean;
}

/** What a mesh lies on, and its place among the decals there. */
export interface Stacked<Mesh> {
  readonly host: Mesh | null;
  drawOrder(): DrawOrder;
}

/** The draw order of a pool, which lies beneath all other decals. */
export const POOL_ORDER: Readonly<DrawOrder> = { height: -1, stackIndex: -1, buried: false };

/** A fraction from 0 to 0.5 that rises with the height, for an engine's sort key. */
export function sortFractionOf({ height }: DrawOrder): number {
  return (height + 2) * 2 ** -20;
}
