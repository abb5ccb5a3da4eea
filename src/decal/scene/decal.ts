/** The steps of `createDecal`, `moveDecal` and `restoreDecal`. Each checks and cuts first, and only then changes the scene. */
import { checkOptions, outOfRange } from '../../arguments.js';
import type { Changes } from '../cut/options.js';
import { createAttachment } from './attachment.js';
import { findCentre, findOwnCentre } from './centre.js';
import { snapshotCut } from './cut-pose.js';
import { type GrabOptions, printGrabbed, readGrab } from './grab.js';
import { readMainPiece } from './lookup.js';
import type { DecalPiece } from './piece.js';
import { type Print, printAt } from './print.js';
import type { PieceGeometry } from './reader.js';
import { readRecord, type SavedDecal } from './record.js';
import { printSaved, type RestoreOptions } from './restoring.js';
import { type ModelReader, readModel } from './saving.js';
import { type DecalCall, type DecalSettings, readMaterial, readSettings, type SceneOptions } from './settings.js';
import type { DecalPoint } from './stored-point.js';

/** What an engine supplies, so that a decal can live in its scenes. */
export interface DecalEngine<Node extends object, Mesh extends Node, Hit, Material>
  extends ModelReader<Node, Mesh, Hit> {
  /** Creates a piece of the right kind for `geometry`, without showing it. */
  createPiece(geometry: PieceGeometry<Mesh>): DecalPiece<Node, Mesh>;
  /** Sets a main piece's material before it is shown. With none given, it keeps its own or gets the default. */
  paint(main: Mesh, material: Material | undefined, fades: boolean): void;
  inSameScene(a: Mesh, b: Mesh): boolean;
  /** Chooses which LODs of a print are kept, and which has the main piece. `main` is null for a new decal. */
  chooseLods?(call: DecalCall<Node, Mesh>, print: Print<Mesh>, main: Mesh | null, isNewPlace: boolean): Print<Mesh>;
  /** The decal that `mesh` is drawn in place of at another LOD, or else `mesh`. A ray may have hit it for the decal. */
  decalBehind?(mesh: Mesh): Mesh;
}

/** The number of decals created so far, which is the `age` of the next. */
let created = 0;

/** Shows a cut decal on its main piece, or on a new one if `existing` is null. Returns the main piece's mesh. */
export function show<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  existing: DecalPiece<Node, Mesh> | null,
  { centre, geometries }: Print<Mesh>,
  settings: DecalSettings<Node, Mesh>,
  material: Material | undefined,
): Mesh {
  const snapshot = snapshotCut(engine.reader, centre, settings.cut);
  const main = existing ?? engine.createPiece(geometries[0]);
  engine.paint(main.mesh, material, settings.cut.fade > 0);
  main.attachment = createAttachment(centre.contact, centre.orientation, centre.givenNormal, snapshot);
  showPieces(engine, main, geometries, settings);
  return main.mesh;
}

/** Makes a decal's pieces draw these geometries, with as many secondary pieces as that takes. */
export function showPieces<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  main: DecalPiece<Node, Mesh>,
  [first, ...others]: readonly PieceGeometry<Mesh>[],
  settings: DecalSettings<Node, Mesh>,
): void {
  const age = main.stackEntry?.age ?? created++;
  // Detach the secondary pieces first, so that reparenting the main piece does not remove them.
  const spare = [...main.setSecondaries([])];
  main.show(first, settings, age);
  // A piece that stays on its host keeps what was set on it.
  const staying = others.map(({ host }) => {
    const at = spare.findIndex((piece) => piece.host === host.mesh && piece.stackEntry?.instance === host.instance);
    return at < 0 ? undefined : spare.splice(at, 1)[0];
  });
  const secondaries = others.map((geometry, i) => staying[i] ?? spare.shift() ?? engine.createPiece(geometry));
  main.setSecondaries(secondaries);
  for (const [i, piece] of secondaries.entries()) piece.show(others[i], settings, age);
  for (const piece of spare) piece.dispose();
}

export function createDecal<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  where: Hit | DecalPoint,
  options: SceneOptions<Node, Mesh> & { readonly material?: Material },
): Mesh {
  const fn = 'createDecal';
  const settings = readSettings(engine.reader, fn, options);
  const material = readMaterial(engine.reader, fn, options);
  const call = { reader: engine.reader, fn, settings };
  const centre = findCentre(call, where);
  const print = { centre, geometries: printAt(call, centre) };
  return show(engine, null, engine.chooseLods?.(call, print, null, true) ?? print, settings, material);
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
  const material = readMaterial(engine.reader, fn, options);
  const { reader, centre, settings, geometries } = printSaved(engine.reader, fn, record, space, options);
  return show({ ...engine, reader }, null, { centre, geometries }, settings, material);
}

export function moveDecal<Node extends object, Mesh extends Node, Hit, Material>(
  engine: DecalEngine<Node, Mesh, Hit, Material>,
  decal: Mesh,
  where: Hit | DecalPoint | null,
  options: Changes<SceneOptions<Node, Mesh>> & GrabOptions & { readonly material?: Material },
): void {
  const fn = 'moveDecal';
  const main = readMainPiece<Node, Mesh>(fn, engine.decalBehind?.(decal) ?? decal);
  const { reader } = engine;
  const settings = readSettings(reader, fn, options, main.settings());
  const material = readMaterial(reader, fn, options);
  const grab = readGrab(fn, options);
  if (grab && where === null) outOfRange(fn, 'where', 'a hit or a point when grab is given, but is null');
  const call = { reader, fn, settings };
  const target = where === null ? findOwnCentre(call, main) : findCentre(call, where);
  if (!engine.inSameScene(main.mesh, target.host.mesh)) outOfRange(fn, 'where', "in the decal's scene");
  const print = grab ? printGrabbed(call, main, target, grab) : { centre: target, geometries: printAt(call, target) };
  show(engine, main, engine.chooseLods?.(call, print, main.mesh, where !== null) ?? print, settings, material);
}
