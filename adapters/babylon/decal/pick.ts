import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import { Vector2 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import * as core from '../../../src/decal/scene/pick.js';
import { masterOf } from './lods.js';
import { READER } from './reader.js';

/** A decal that {@link decalsAt} found. */
export interface DecalHit {
  /** The mesh that `createDecal` returned, or a clone of it. */
  decal: Mesh;
  /** The position in the decal's image, from (0, 0) at the bottom left to (1, 1), regardless of `region`. */
  uv: Vector2;
}

/**
 * Returns the decals that cover the point of a pick, topmost first. The pick may be on a decal or on the mesh under it.
 *
 * Transparent parts of a decal's image count too. Hidden decals and those in a `DecalPool` are not returned.
 *
 * @throws TypeError for a miss, or a hit on points, lines or a sprite.
 * @example
 * const selected = decalsAt(pick)[0]?.decal;
 */
export function decalsAt(hit: PickingInfo): DecalHit[] {
  return core
    .decalsAt(READER, hit, (host) => masterOf(host).getChildren())
    .map(({ decal, u, v }) => ({ decal: decal as Mesh, uv: new Vector2(u, v) }));
}

/**
 * Returns a new array of the meshes that draw a decal: `decal` first, then one for each other mesh, instance or LOD that
 * it lies on. Call this again after `moveDecal`, which may add or remove pieces.
 *
 * @throws TypeError if `decal` is not from `createDecal`.
 * @throws RangeError if it has been disposed.
 * @example
 * for (const piece of decalPieces(decal)) glow.addIncludedOnlyMesh(piece);
 */
export function decalPieces(decal: Mesh): Mesh[] {
  return core.decalPieces(decal);
}
