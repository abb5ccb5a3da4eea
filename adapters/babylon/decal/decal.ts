import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { outOfRange, wrongKind } from '../../../src/arguments.js';
import { nextAge } from '../../../src/decal/scene/draw-order.js';
import { type PieceGeometry, printDecal } from '../../../src/decal/scene/print.js';
import { type DecalSettings, readSettings } from '../../../src/decal/scene/settings.js';
import { createPiece } from './decal-mesh.js';
import type { DecalOptions, DecalPlace, MoveDecalOptions } from './options.js';
import { type Piece, pieceOf, setMaterial } from './piece.js';
import { READER } from './reader.js';

type Settings = DecalSettings<Node, AbstractMesh>;
type Print = PieceGeometry<AbstractMesh>;

function readMaterial(fn: string, { material }: MoveDecalOptions): Material | undefined {
  if (material !== undefined && typeof material?.getEffect !== 'function') wrongKind(fn, 'material', 'a Material');
  return material;
}

/** Gives the leader the first print, and a follower each of the others. */
function show(
  leader: Piece,
  prints: readonly Print[],
  settings: Settings,
  material: Material | undefined,
  age: number,
): void {
  const { family, mesh } = leader;
  const spare = leader.followers();
  family.followers = [];
  family.meshes = settings.meshes;
  leader.settings = { ...settings, meshes: undefined, ray: undefined };
  if (material) setMaterial(mesh, material);
  const pieces = prints.map((print, i) => {
    const piece = i === 0 ? leader : (spare.shift() ?? createPiece(mesh.getScene()));
    piece.lookLike(leader);
    piece.settings = leader.settings;
    piece.family.led = i > 0;
    piece.show(print, age);
    return piece.mesh;
  });
  for (const piece of spare) piece.mesh.dispose();
  family.followers = pieces.slice(1);
}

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
  const fn = 'createDecal';
  const settings = readSettings(READER, fn, options);
  const material = readMaterial(fn, options);
  const prints = printDecal(READER, fn, where, settings);
  const leader = createPiece(prints[0].host.mesh.getScene());
  show(leader, prints, settings, material, nextAge());
  return leader.mesh;
}

/**
 * Cuts a decal again elsewhere, which may be on another mesh, and returns it. Options that are not given stay, and so
 * does its place among other decals. It gets a new `geometry`, and the old one is disposed.
 *
 * @throws TypeError if `decal` is not from {@link createDecal}, or as that does. The decal is then as it was.
 * @throws RangeError if `decal` has been disposed, or `where` is in another scene.
 * @example
 * if (pick.hit) moveDecal(decal, pick, { angle: 0.5 });
 */
export function moveDecal(decal: Mesh, where: DecalPlace, options: MoveDecalOptions = {}): Mesh {
  const fn = 'moveDecal';
  const leader = pieceOf(decal);
  if (!leader?.layer || !leader.settings || leader.family.led)
    wrongKind(fn, 'decal', 'a mesh that createDecal returned, or a copy of one');
  if (decal.isDisposed()) outOfRange(fn, 'decal', 'in use, but has been disposed');
  const settings = readSettings(READER, fn, options, { ...leader.settings, meshes: leader.meshes() });
  const material = readMaterial(fn, options);
  const prints = printDecal(READER, fn, where, settings);
  if (prints[0].host.mesh.getScene() !== decal.getScene()) outOfRange(fn, 'where', "in the decal's scene");
  show(leader, prints, settings, material, leader.layer.age);
  return decal;
}
