import { type Intersection, type Mesh, Vector2 } from 'three';
import * as core from '../../../src/decal/scene/pick.js';
import { READER } from './reader.js';

/** A decal at a point. */
export interface DecalHit {
  /** The mesh that `createDecal` returned, or its copy. */
  decal: Mesh;
  /** The point in the image: 0 to 1 from its bottom left, whatever its `region`. */
  uv: Vector2;
}

/**
 * The decals that cover the point of a hit, the top one first. The hit may be on their host or on one of their pieces.
 *
 * A decal covers all of its image, clear parts too. Those that are hidden are left out, and pools are not searched.
 *
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @example
 * const selected = decalsAt(hit)[0]?.decal;
 */
export function decalsAt(hit: Intersection): DecalHit[] {
  return core
    .decalsAt(READER, hit, (host) => host.children)
    .map(({ decal, u, v }) => ({ decal, uv: new Vector2(u, v) }));
}

/**
 * A new array of the meshes that draw a decal: `decal` first, then one for each other mesh or instance that it lies on.
 * `moveDecal` may change them.
 *
 * @throws TypeError if `decal` is not from `createDecal`.
 * @throws RangeError if it has been disposed.
 * @example
 * for (const piece of decalPieces(decal)) piece.userData.sticker = id;
 */
export function decalPieces(decal: Mesh): Mesh[] {
  return core.decalPieces(decal);
}
