/** The steps of `createDecal` and `moveDecal`. Each checks and cuts first, and only then changes the scene. */
import { outOfRange, wrongKind } from '../../arguments.js';
import type { Changes } from '../cut/options.js';
import { nextAge } from './draw-order.js';
import type { DecalPiece } from './piece.js';
import { type PieceGeometry, printDecal } from './print.js';
import type { DecalReader } from './reader.js';
import { pieceOf } from './registry.js';
import { type DecalSettings, readSettings, type SceneOptions } from './settings.js';
import type { DecalPoint } from './stored-point.js';

/** What an engine supplies, so that a decal can live in its scenes. */
export interface DecalEngine<Node extends object, Mesh extends Node, Hit, Material> {
  readonly reader: DecalReader<Node, Mesh, Hit>;
  isMaterial(value: Material): boolean;
  /** A piece that could show `geometry`. */
  createPiece(geometry: PieceGeometry<Mesh>): DecalPiece<Node, Mesh>;
  /** Before a leader is shown. Without a `material` it keeps its own, or gets the engine's default. */
  paint(leader: Mesh, material: Material | undefined, fades: boolean): void;
  inSameScene(a: Mesh, b: Mesh): boolean;
}

type Options<Node, Mesh, Material> = SceneOptions<Node, Mesh> & { readonly material?: Material };

function readMaterial<Material>(
  engine: { isMaterial(value: Material): boolean },
  fn: string,
  { material }: { readonly material?: Material },
): Material | undefined {
  if (material !== undefined && !engine.isMaterial(material)) wrongKind(fn, 'material', 'a Material');
  return material;
}

/** The leader that the user's `decal` draws. */
export function readLeader<Node extends object, Mesh extends Node>(fn: string, decal: Mesh): DecalPiece<Node, Mesh> {
  const piece = pieceOf<DecalPiece<Node, Mesh>>(decal);
  if (!piece?.layer || piece.leader) wrongKind(fn, 'decal', 'a mesh that createDecal returned, or a copy of one');
  if (piece.isDisposed()) outOfRange(fn, 'decal', 'in use, but has been disposed');
  return piece;
}

/** Gives the leader the first geometry, and a follower each of the others. */
function show<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  leader: DecalPiece<Node, Mesh>,
  [first, ...others]: readonly PieceGeometry<Mesh>[],
  settings: DecalSettings<Node, Mesh>,
): void {
  const age = leader.layer?.age ?? nextAge();
  // Or they would go and come back with the leader, when it changes its host.
  const spare = [...leader.lead([])];
  leader.show(first, settings, age);
  const followers = others.map((geometry) => spare.shift() ?? engine.createPiece(geometry));
  leader.lead(followers);
  for (const [i, follower] of followers.entries()) follower.show(others[i], settings, age);
  for (const piece of spare) piece.dispose();
}

export function createDecal<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  where: Hit | DecalPoint,
  options: Options<Node, Mesh, Material>,
): Mesh {
  const fn = 'createDecal';
  const settings = readSettings(engine.reader, fn, options);
  const material = readMaterial(engine, fn, options);
  const geometries = printDecal(engine.reader, fn, where, settings);
  const leader = engine.createPiece(geometries[0]);
  engine.paint(leader.mesh, material, settings.cut.fade > 0);
  show(engine, leader, geometries, settings);
  return leader.mesh;
}

export function moveDecal<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  decal: Mesh,
  where: Hit | DecalPoint,
  options: Changes<SceneOptions<Node, Mesh>> & { readonly material?: Material },
): void {
  const fn = 'moveDecal';
  const leader = readLeader<Node, Mesh>(fn, decal);
  const settings = readSettings(engine.reader, fn, options, leader.settings());
  const material = readMaterial(engine, fn, options);
  const geometries = printDecal(engine.reader, fn, where, settings);
  if (!engine.inSameScene(decal, geometries[0].host.mesh)) outOfRange(fn, 'where', "in the decal's scene");
  engine.paint(decal, material, settings.cut.fade > 0);
  show(engine, leader, geometries, settings);
}
