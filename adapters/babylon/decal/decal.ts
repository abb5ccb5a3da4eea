import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import * as core from '../../../src/decal/scene/decal.js';
import type { SavedDecal } from '../../../src/decal/scene/record.js';
import * as saving from '../../../src/decal/scene/saving.js';
import { ENGINE } from './engine.js';
import type { DecalOptions, DecalPlace, MoveDecalOptions, RestoreDecalOptions } from './options.js';

/**
 * Creates a decal, upright and not mirrored, as a child of the mesh under its centre (its host). `where` is a pick, or
 * a world-space `{ point, normal? }`, which puts the decal on the nearest point of `options.meshes`.
 *
 * The decal fits the host's current pose, moves and deforms with it, covers older decals and avoids z-fighting. It is
 * not pickable. It has a secondary piece on each other mesh that it reaches, which is hidden and disposed with it.
 * To remove a decal, call `dispose()`.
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
 * Moves a decal to `where`, which may be on another mesh, and returns it. It keeps its stacking order and any option that
 * you omit. It gets a new `geometry`, and the old one is disposed.
 *
 * Pass null as `where` to rebuild the decal in place: to resize or rotate it, or after editing its host's geometry. Its
 * `up` and `direction` then follow the host's rotation, unless you pass new ones.
 *
 * With `grab`, that point of the image lands on `where` instead of the centre, or as near as the surface allows.
 * `grab` needs a hit or a point: with a null `where` it throws a RangeError.
 *
 * @throws TypeError if `decal` is not from {@link createDecal}, or for input that it rejects. The decal is left unchanged.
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
 * Returns a decal's placement and options as data for `JSON.stringify`. `model` is the decal's host or an ancestor, such as
 * a glTF file's `__root__`, and the record is in its local space. The record has no material, `meshes` or `filter`.
 *
 * @throws TypeError if `decal` is not from {@link createDecal}, or `model` is not a scene node.
 * @throws RangeError if `decal` has been disposed or is not on `model`, or its host is gone or scaled to zero.
 * @example
 * localStorage.label = JSON.stringify({ ...saveDecal(decal, root), image: 'star.png' });
 */
export function saveDecal(decal: Mesh, model: Node): SavedDecal {
  return saving.saveDecal(ENGINE, decal, model);
}

/**
 * Recreates a decal from a {@link saveDecal} record on `model`, which may be a fresh load with any position, rotation and
 * uniform scale. The record may come from either engine. Unknown keys are ignored.
 *
 * @throws TypeError or RangeError, naming the field, if the record is damaged or of a later version. No decal is created.
 * @throws RangeError if `model` has no surface near the saved point.
 * @example
 * const decal = restoreDecal(JSON.parse(localStorage.label), root, { material });
 */
export function restoreDecal(saved: SavedDecal, model: Node, options: RestoreDecalOptions = {}): Mesh {
  return core.restoreDecal(ENGINE, saved, model, options) as Mesh;
}
