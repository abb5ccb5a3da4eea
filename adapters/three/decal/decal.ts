import { type Material, type Mesh, MeshStandardMaterial, type Object3D } from 'three';
import { outOfRange, wrongKind } from '../../../src/arguments.js';
import { DEPTH_BIAS, nextAge } from '../../../src/decal/scene/draw-order.js';
import { type PieceGeometry, printDecal } from '../../../src/decal/scene/print.js';
import { type DecalSettings, readSettings } from '../../../src/decal/scene/settings.js';
import { createPiece, refashion } from './decal-mesh.js';
import type { DecalOptions, DecalPlace, MoveDecalOptions } from './options.js';
import { type Piece, pieceOf } from './piece.js';
import { READER } from './reader.js';

type Settings = DecalSettings<Object3D, Mesh>;
type Print = PieceGeometry<Mesh>;

/** The materials that were made here, and so may be changed. */
const defaults = new WeakSet<object>();

function createMaterial(): Material {
  const bias = { polygonOffset: true, polygonOffsetFactor: DEPTH_BIAS, polygonOffsetUnits: DEPTH_BIAS };
  const material = new MeshStandardMaterial(bias);
  defaults.add(material);
  return material;
}

function readMaterial(fn: string, { material }: MoveDecalOptions): Material | undefined {
  if (material !== undefined && !material?.isMaterial) wrongKind(fn, 'material', 'a Material');
  return material;
}

function isOnSkin({ decal }: Print): boolean {
  return decal.joints.length > 0;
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
  // Or they would go and come back with the leader, when it changes its host.
  family.followers = [];
  family.meshes = settings.meshes;
  leader.settings = { ...settings, meshes: undefined, ray: undefined };
  if (material) mesh.material = material;
  if (settings.cut.fade && defaults.has(mesh.material))
    Object.assign(mesh.material, { transparent: true, needsUpdate: true });
  const pieces = prints.map((print, i) => {
    const piece = i === 0 ? leader : (spare.shift() ?? createPiece(isOnSkin(print), mesh.material));
    if (piece.layer) refashion(piece.mesh, isOnSkin(print), print.decal.alphas !== null);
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
  const fn = 'createDecal';
  const settings = readSettings(READER, fn, options);
  const material = readMaterial(fn, options);
  const prints = printDecal(READER, fn, where, settings);
  const leader = createPiece(isOnSkin(prints[0]), material ?? createMaterial());
  show(leader, prints, settings, material, nextAge());
  return leader.mesh;
}

/**
 * Cuts a decal again elsewhere, which may be on another mesh, and returns it. Options that are not given stay, and so
 * does its place among other decals. It gets a new `geometry`, and the old one is disposed.
 *
 * @throws TypeError if `decal` is not from {@link createDecal}, or as that does. The decal is then as it was.
 * @throws RangeError if `decal` or its geometry has been disposed.
 * @example
 * moveDecal(decal, hit, { angle: 0.5 });
 */
export function moveDecal(decal: Mesh, where: DecalPlace, options: MoveDecalOptions = {}): Mesh {
  const fn = 'moveDecal';
  const leader = pieceOf(decal);
  if (!leader?.layer || !leader.settings || leader.family.led)
    wrongKind(fn, 'decal', 'a mesh that createDecal returned, or a copy of one');
  if (leader.disposed) outOfRange(fn, 'decal', 'in use, but has been disposed');
  leader.family.gather(leader.host);
  const settings = readSettings(READER, fn, options, { ...leader.settings, meshes: leader.family.meshes });
  const material = readMaterial(fn, options);
  show(leader, printDecal(READER, fn, where, settings), settings, material, leader.layer.age);
  return decal;
}
