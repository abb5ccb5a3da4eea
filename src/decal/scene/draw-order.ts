/**
 * Keeps the newest decal on top. Drawing in order settles that only among blended ones, as an engine draws all that is
 * opaque first. So each decal also gets a level of depth bias above the older ones that it overlaps.
 */

/** Where a mesh stands among the decals of its host. */
export interface DrawOrder {
  /** More than that of each older decal that it overlaps. */
  readonly height: number;
  /** The same but for a bound, since a decal with too much bias shows through what is in front of it. */
  readonly level: number;
  /** Whether the bound left a newer decal on the same level. It then writes no depth, and the order of drawing decides. */
  readonly buried: boolean;
}

/** What a mesh lies on, and its place among the decals there. */
export interface Hosted<Mesh> {
  readonly host: Mesh | null;
  drawOrder(): DrawOrder;
}

/** Of a pool, which lies beneath the decals that are meshes of their own. */
export const BENEATH: DrawOrder = { height: -1, level: -1, buried: false };

/** A fraction from 0 to 0.5 that rises with the height, for an engine's sort key. */
export function rankOf({ height }: DrawOrder): number {
  return (height + 2) * 2 ** -20;
}
