import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import * as core from '../../../src/decal/scene/decal.js';
import { createPiece } from './decal-mesh.js';
import type { DecalOptions, DecalPlace, MoveDecalOptions } from './options.js';
import { READER } from './reader.js';

const ENGINE: core.DecalEngine<Node, AbstractMesh, PickingInfo, Material> = {
  reader: READER,
  createPiece: ({ host }) => createPiece(host.mesh.getScene()),
  paint(leader, material) {
    if (!material || material === leader.material) return;
    // A mesh that has a material may clear the `sideOrientation` of the next, which is the user's.
    leader.material = null;
    leader.material = material;
  },
  inSameScene: (a, b) => a.getScene() === b.getScene(),
};

/**
 * Prints a decal, upright and not mirrored, as a child of the mesh at its centre. `where` is a pick, or, with `meshes`, a
 * `{ point, normal? }` in the world: the decal goes to the nearest point.
 *
 * It fits the present pose, follows its mesh or instance and their animation, does not z-fight, and covers older decals.
 * It is not pickable. On other `meshes` it has further pieces, which are hidden and disposed with it. To remove it, call
 * `dispose()`.
 *
 * @throws TypeError for a miss, a hit on points, lines or a sprite, or a point without `meshes`.
 * @throws RangeError if `size` is zero, negative or not finite, or another option is out of its range.
 * @example
 * if (pick.hit) createDecal(pick, { size: 0.3, material });
 */
export function createDecal(where: DecalPlace, options: DecalOptions): Mesh {
  return core.createDecal(ENGINE, where, options) as Mesh;
}

/**
 * Cuts a decal again elsewhere, which may be on another mesh, and returns it. Options that are not given stay, and so
 * does its place among other decals. It gets a new `geometry`, and the old one is disposed.
 *
 * With a `where` of null it is cut again where it is on its host now: to size or turn it, or after the host's geometry was
 * edited. Its `up` and `direction` have then turned with the host, unless you give new ones.
 *
 * @throws TypeError if `decal` is not from {@link createDecal}, or as that does. The decal is then as it was.
 * @throws RangeError if `decal` has been disposed, or `where` is in another scene.
 * @example
 * moveDecal(decal, null, { size: [0.4, 0.2] });
 * if (pick.hit) moveDecal(decal, pick, { angle: 0.5 });
 */
export function moveDecal(decal: Mesh, where: DecalPlace | null, options: MoveDecalOptions = {}): Mesh {
  core.moveDecal(ENGINE, decal, where, options);
  return decal;
}
