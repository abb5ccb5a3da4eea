/** The steps of `createDecal`, `moveDecal` and `restoreDecal`. Each checks and cuts first, and only then changes the scene. */
import { checkOptions, outOfRange } from '../../arguments.js';
import { unproxy } from '../../unproxy.js';
import type { Changes } from '../cut/options.js';
import { type Centre, findCentre, findOwnCentre } from './centre.js';
import { type GrabOptions, printGrabbed, readGrab } from './grab.js';
import { nextAge } from './stack-entry.js';
import { readLeader } from './lookup.js';
import type { DecalPiece } from './piece.js';
import { notePlacement } from './attachment.js';
import { type PieceGeometry, printAt } from './print.js';
import { readRecord, type SavedDecal } from './record.js';
import { findSavedPrint, type ModelReader, type RestoreOptions, readModel } from './saving.js';
import { type DecalSettings, readMaterial, readSettings, type SceneOptions } from './settings.js';
import type { DecalPoint } from './stored-point.js';

/** What an engine supplies, so that a decal can live in its scenes. */
export interface DecalEngine<Node extends object, Mesh extends Node, Hit, Material>
  extends ModelReader<Node, Mesh, Hit> {
  /** A piece that could show `geometry`. */
  createPiece(geometry: PieceGeometry<Mesh>): DecalPiece<Node, Mesh>;
  /** Called before a main piece is shown. Without a `material` it keeps its own, or gets the engine's default. */
  paint(leader: Mesh, material: Material | undefined, fades: boolean): void;
  inSameScene(a: Mesh, b: Mesh): boolean;
}

type Options<Node, Mesh, Material> = SceneOptions<Node, Mesh> & { readonly material?: Material };

/** Gives the main piece the first geometry, and a secondary piece each of the others. */
function show<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  leader: DecalPiece<Node, Mesh>,
  { contact, orientation, givenNormal }: Centre<Mesh>,
  [first, ...others]: readonly PieceGeometry<Mesh>[],
  settings: DecalSettings<Node, Mesh>,
): void {
  const age = leader.layer?.age ?? nextAge();
  // Detach the secondary pieces first, so that reparenting the main piece does not remove them.
  const spare = [...leader.lead([])];
  leader.placement = notePlacement(contact, orientation, givenNormal);
  leader.show(first, settings, age);
  // A piece that stays on its host keeps what was set on it.
  const staying = others.map(({ host }) => {
    const at = spare.findIndex((piece) => piece.host === host.mesh && piece.layer?.instance === host.instance);
    return at < 0 ? undefined : spare.splice(at, 1)[0];
  });
  const followers = others.map((geometry, i) => staying[i] ?? spare.shift() ?? engine.createPiece(geometry));
  leader.lead(followers);
  for (const [i, follower] of followers.entries()) follower.show(others[i], settings, age);
  for (const piece of spare) piece.dispose();
}

function addDecal<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  fn: string,
  centre: Centre<Mesh>,
  settings: DecalSettings<Node, Mesh>,
  material: Material | undefined,
): Mesh {
  const geometries = printAt(engine.reader, fn, centre, settings);
  const leader = engine.createPiece(geometries[0]);
  engine.paint(leader.mesh, material, settings.cut.fade > 0);
  show(engine, leader, centre, geometries, settings);
  return leader.mesh;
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
  return addDecal(engine, fn, centre, settings, material);
}

export function restoreDecal<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  saved: SavedDecal,
  model: Node,
  options: RestoreOptions<Node, Mesh> & { readonly material?: Material },
): Mesh {
  const fn = 'restoreDecal';
  const record = readRecord(fn, saved);
  const space = readModel(engine, fn, model);
  checkOptions(options, fn);
  const { meshes = space.node, filter } = options;
  const material = readMaterial(engine.reader, fn, options);
  const { centre, settings } = findSavedPrint(engine.reader, fn, record, space, { meshes, filter });
  return addDecal(engine, fn, centre, settings, material);
}

export function moveDecal<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  decal: Mesh,
  where: Hit | DecalPoint | null,
  options: Changes<SceneOptions<Node, Mesh>> & GrabOptions & { readonly material?: Material },
): void {
  const fn = 'moveDecal';
  const leader = readLeader<Node, Mesh>(fn, unproxy(decal));
  const { reader } = engine;
  const settings = readSettings(reader, fn, options, leader.settings());
  const material = readMaterial(reader, fn, options);
  const grab = readGrab(fn, options);
  if (grab && where === null) outOfRange(fn, 'where', 'a hit or a point when grab is given, but is null');
  const target = where === null ? findOwnCentre(reader, fn, leader, settings) : findCentre(reader, fn, where, settings);
  if (!engine.inSameScene(leader.mesh, target.host.mesh)) outOfRange(fn, 'where', "in the decal's scene");
  const { centre, geometries } = grab
    ? printGrabbed(reader, fn, leader, target, grab, settings)
    : { centre: target, geometries: printAt(reader, fn, target, settings) };
  engine.paint(leader.mesh, material, settings.cut.fade > 0);
  show(engine, leader, centre, geometries, settings);
}
