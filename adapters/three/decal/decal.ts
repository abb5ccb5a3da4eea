import { type Intersection, type Material, type Mesh, MeshStandardMaterial, type Object3D } from 'three';
import { BASE_BIAS } from '../../../src/decal/scene/bias.js';
import * as core from '../../../src/decal/scene/decal.js';
import { pieceOf } from '../../../src/decal/scene/piece.js';
import type { SavedDecal } from '../../../src/decal/scene/record.js';
import * as saving from '../../../src/decal/scene/saving.js';
import { refreshWorld } from '../align/pose.js';
import { createPiece } from './decal-mesh.js';
import type { DecalOptions, DecalPlace, MoveDecalOptions, RestoreDecalOptions } from './options.js';
import { keepOnePerLevel, keepToLevel } from './per-level.js';
import { READER } from './reader.js';

/** The materials that were made here, and so may be changed. */
const defaults = new WeakSet<object>();

function createMaterial(): Material {
  const bias = { polygonOffset: true, polygonOffsetFactor: BASE_BIAS.factor, polygonOffsetUnits: BASE_BIAS.units };
  const material = new MeshStandardMaterial(bias);
  defaults.add(material);
  return material;
}

const ENGINE: core.DecalEngine<Object3D, Mesh, Intersection, Material> = {
  reader: READER,
  worldOf(node) {
    refreshWorld(node);
    return node.matrixWorld.elements;
  },
  createPiece: ({ decal }) => createPiece(decal.joints.length > 0),
  paint(leader, material, fades) {
    if (material || !pieceOf(leader)?.layer) leader.material = material ?? createMaterial();
    if (fades && defaults.has(leader.material))
      Object.assign(leader.material, { transparent: true, needsUpdate: true });
  },
  inSameScene: () => true,
};

/**
 * Prints a decal, upright and not mirrored, and adds it as a child of the mesh at its centre. `where` is a hit, or, with
 * `meshes`, a `{ point, normal? }` in the world: the decal goes to the nearest point.
 *
 * It fits the present pose, follows its mesh or instance and their animation, does not z-fight, and covers older decals.
 * Rays pass through it. On other `meshes` it has further pieces, which are hidden, removed and disposed with it. To
 * remove it, call `removeFromParent()` and dispose its geometry.
 *
 * @throws TypeError for a miss, a hit on points, lines or a sprite, or a point without `meshes`.
 * @throws RangeError if `size` is zero, negative or not finite, or another option is out of its range.
 * @example
 * createDecal(hit, { size: 0.3, material: new MeshStandardMaterial({ map, transparent: true }) });
 */
export function createDecal(where: DecalPlace, options: DecalOptions): Mesh {
  return keepOnePerLevel(core.createDecal(ENGINE, where, options), where);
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
 * @throws RangeError if `decal` or its geometry has been disposed.
 * @example
 * moveDecal(decal, null, { size: [0.4, 0.2] });
 * moveDecal(decal, hit, { angle: 0.5 });
 * moveDecal(grabbed.decal, hit, { grab: grabbed.uv }); // `grabbed` is from decalsAt
 */
export function moveDecal(decal: Mesh, where: DecalPlace | null, options: MoveDecalOptions = {}): Mesh {
  core.moveDecal(ENGINE, decal, where, options);
  keepToLevel(decal);
  return decal;
}

/**
 * Where and how a decal is printed now, as plain data for `JSON.stringify`. `model` is its host or an ancestor, such as
 * `gltf.scene`, and the record is in that node's space. It holds no material, `meshes` or `filter`.
 *
 * @throws TypeError if `decal` is not from {@link createDecal}, or `model` is no node.
 * @throws RangeError if `decal` has been disposed, or is not on `model`.
 * @example
 * localStorage.label = JSON.stringify({ ...saveDecal(decal, gltf.scene), image: 'star.png' });
 */
export function saveDecal(decal: Mesh, model: Object3D): SavedDecal {
  return saving.saveDecal(ENGINE, decal, model);
}

/**
 * Prints a record from {@link saveDecal} on `model`, or on a fresh load of it, wherever that stands and at any uniform
 * scale. The record may come from either engine. Keys that it does not know are ignored.
 *
 * @throws TypeError or RangeError, naming the field, if the record is damaged or of a later version. Nothing is printed.
 * @throws RangeError if `model` has no surface near the saved point.
 * @example
 * const decal = restoreDecal(JSON.parse(localStorage.label), gltf.scene, { material });
 */
export function restoreDecal(saved: SavedDecal, model: Object3D, options: RestoreDecalOptions = {}): Mesh {
  return core.restoreDecal(ENGINE, saved, model, options);
}
