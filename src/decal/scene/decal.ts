/** The steps of `createDecal` and `moveDecal`. Each checks and cuts first, and only then changes the scene. */
import { outOfRange } from '../../arguments.js';
import type { Changes } from '../cut/options.js';
import { type Centre, findCentre, findOwnCentre } from './centre.js';
import { nextAge } from './layer.js';
import { readLeader } from './lookup.js';
import type { DecalPiece } from './piece.js';
import { notePlacement } from './placement.js';
import { type PieceGeometry, printAt } from './print.js';
import type { DecalReader } from './reader.js';
import { type DecalSettings, readMaterial, readSettings, type SceneOptions } from './settings.js';
import type { DecalPoint } from './stored-point.js';

/** What an engine supplies, so that a decal can live in its scenes. */
export interface DecalEngine<Node extends object, Mesh extends Node, Hit, Material> {
  readonly reader: DecalReader<Node, Mesh, Hit>;
  /** A piece that could show `geometry`. */
  createPiece(geometry: PieceGeometry<Mesh>): DecalPiece<Node, Mesh>;
  /** Before a leader is shown. Without a `material` it keeps its own, or gets the engine's default. */
  paint(leader: Mesh, material: Material | undefined, fades: boolean): void;
  inSameScene(a: Mesh, b: Mesh): boolean;
}

type Options<Node, Mesh, Material> = SceneOptions<Node, Mesh> & { readonly material?: Material };

/** Gives the leader the first geometry, and a follower each of the others. */
function show<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  leader: DecalPiece<Node, Mesh>,
  { contact, orientation, givenNormal }: Centre<Mesh>,
  [first, ...others]: readonly PieceGeometry<Mesh>[],
  settings: DecalSettings<Node, Mesh>,
): void {
  const age = leader.layer?.age ?? nextAge();
  // Or they would go and come back with the leader, when it changes its host.
  const spare = [...leader.lead([])];
  leader.placement = notePlacement(contact, orientation, givenNormal);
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
  const material = readMaterial(engine.reader, fn, options);
  const centre = findCentre(engine.reader, fn, where, settings);
  const geometries = printAt(engine.reader, fn, centre, settings);
  const leader = engine.createPiece(geometries[0]);
  engine.paint(leader.mesh, material, settings.cut.fade > 0);
  show(engine, leader, centre, geometries, settings);
  return leader.mesh;
}

export function moveDecal<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  decal: Mesh,
  where: Hit | DecalPoint | null,
  options: Changes<SceneOptions<Node, Mesh>> & { readonly material?: Material },
): void {
  const fn = 'moveDecal';
  const leader = readLeader<Node, Mesh>(fn, decal);
  const { reader } = engine;
  const settings = readSettings(reader, fn, options, leader.settings());
  const material = readMaterial(reader, fn, options);
  const centre = where === null ? findOwnCentre(reader, fn, leader, settings) : findCentre(reader, fn, where, settings);
  if (!engine.inSameScene(decal, centre.host.mesh)) outOfRange(fn, 'where', "in the decal's scene");
  const geometries = printAt(reader, fn, centre, settings);
  engine.paint(decal, material, settings.cut.fade > 0);
  show(engine, leader, centre, geometries, settings);
}
