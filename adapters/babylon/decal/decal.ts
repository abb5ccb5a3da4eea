import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import * as core from '../../../src/decal/scene/decal.js';
import type { SavedDecal } from '../../../src/decal/scene/record.js';
import * as saving from '../../../src/decal/scene/saving.js';
import { refreshWorld } from '../mesh/nodes.js';
import { createPiece } from './decal-mesh.js';
import type { DecalOptions, DecalPlace, MoveDecalOptions, RestoreDecalOptions } from './options.js';
import { READER } from './reader.js';

const ENGINE: core.DecalEngine<Node, AbstractMesh, PickingInfo, Material> = {
  reader: READER,
  worldOf(node) {
    refreshWorld(node);
    return node.getWorldMatrix().m;
  },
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
 * With `grab`, that point of the image goes to `where` in place of the middle, or as near as the surface allows.
 *
 * @throws TypeError if `decal` is not from {@link createDecal}, or as that does. The decal is then as it was.
 * @throws RangeError if `decal` has been disposed, or `where` is in another scene.
 * @example
 * moveDecal(decal, null, { size: [0.4, 0.2] });
 * if (pick.hit) moveDecal(decal, pick, { angle: 0.5 });
 * moveDecal(grabbed.decal, pick, { grab: grabbed.uv }); // `grabbed` is from decalsAt
 */
export function moveDecal(decal: Mesh, where: DecalPlace | null, options: MoveDecalOptions = {}): Mesh {
  core.moveDecal(ENGINE, decal, where, options);
  return decal;
}

/**
 * Where and how a decal is printed now, as plain data for `JSON.stringify`. `model` is its host or an ancestor, such as
 * a glTF file's `__root__`, and the record is in that node's space. It holds no material, `meshes` or `filter`.
 *
 * @throws TypeError if `decal` is not from {@link createDecal}, or `model` is no node.
 * @throws RangeError if `decal` has been disposed, or is not on `model`.
 * @example
 * localStorage.label = JSON.stringify({ ...saveDecal(decal, root), image: 'star.png' });
 */
export function saveDecal(decal: Mesh, model: Node): SavedDecal {
  return saving.saveDecal(ENGINE, decal, model);
}

/**
 * Prints a record from {@link saveDecal} on `model`, or on a fresh load of it, wherever that stands and at any uniform
 * scale. The record may come from either engine. Keys that it does not know are ignored.
 *
 * @throws TypeError or RangeError, naming the field, if the record is damaged or of a later version. Nothing is printed.
 * @throws RangeError if `model` has no surface near the saved point.
 * @example
 * const decal = restoreDecal(JSON.parse(localStorage.label), root, { material });
 */
export function restoreDecal(saved: SavedDecal, model: Node, options: RestoreDecalOptions = {}): Mesh {
  return core.restoreDecal(ENGINE, saved, model, options) as Mesh;
}
