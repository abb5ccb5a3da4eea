/**
 * Prints a saved decal (see saving.ts) on a model. The cut is repeated in the pose of the first one, where that is known,
 * and its pieces are then refitted to the present pose, as the original's would have been.
 */
import { outOfRange } from '../../arguments.js';
import { mat4, transformPoint } from '../../math/matrix.js';
import { copy, distance, dot, type Vec, vec3 } from '../../math/vector.js';
import { createClosestHit, resolveHit } from '../../mesh/closest-hit.js';
import { type Contact, createContact } from '../../mesh/contact.js';
import { createMeshData, type MeshData } from '../../mesh/mesh.js';
import type { DrawnCopy } from '../../mesh/model.js';
import { findNearest } from '../../mesh/nearest.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import { createCorners } from '../../mesh/triangle.js';
import { Refitter } from '../build/refit.js';
import type { CutSettings } from '../cut/options.js';
import { createTarget, readTriangle, worldNormal } from '../cut/target.js';
import { basisAt, carryDirections, type Directions, restingCorners, triangleBasis } from './attachment.js';
import { type Centre, withoutDecals } from './centre.js';
import { boxAround, type CutPose, matchCutPose, restPoses } from './cut-pose.js';
import { isAnimated, isDeformable, posedReader, reaches, readHosts } from './pose.js';
import { type Print, printAt } from './print.js';
import type { DecalReader, PieceGeometry } from './reader.js';
import type { DecalRecord, RecordPlace } from './record.js';
import { type Model, scaleOf, transformed, turnOptions } from './saving.js';
import type { DecalSettings, SceneOptions } from './settings.js';
import { chooseSide } from './triangle-point.js';

export type RestoreOptions<Node, Mesh> = Pick<SceneOptions<Node, Mesh>, 'meshes' | 'filter'>;

/** One call of `restoreDecal`. `nodes` and `filter` are its options, and `meshes` all that is drawn under `nodes`. */
interface Restoring<Node, Mesh> {
  readonly fn: string;
  readonly record: DecalRecord;
  readonly model: Model<Node>;
  readonly nodes: readonly Node[];
  readonly meshes: readonly Mesh[];
  /** The `meshes` that pass the filter. */
  readonly wanted: readonly Mesh[];
  readonly filter: RestoreOptions<Node, Mesh>['filter'];
}

/** A record's centre and settings on a model, and the reader that shows the model in the pose that they are for. */
interface SavedPrint<Node, Mesh extends Node, Hit> {
  readonly reader: DecalReader<Node, Mesh, Hit>;
  readonly centre: Centre<Mesh>;
  readonly settings: DecalSettings<Node, Mesh>;
}

/** A place that was found on a model, with its directions in the world. */
type Found<Mesh> = { readonly contact: Contact; readonly host: DrawnCopy<Mesh>; readonly directions: Directions };

/** How far from the saved point a surface may be, and how far by rounding, as fractions of the decal's longer side. */
const MAX_DISTANCE = 0.25;
const RECORD_ROUNDING = 1e-3;

/** Whether the posed triangle at `corner` has an area. A scale of 0, of the mesh or of its bones, takes that away. */
function hasArea(mesh: MeshData, corner: number): boolean {
  const points = createCorners();
  readTriangle(new Uint32Array(3), points, mesh, corner);
  return scaleOf(mesh.world) !== 0 && worldNormal(vec3(), createTarget(mesh), points, 1);
}

/** Finds a place of the rest pose in the present one. Of several copies of a shape, the nearest to the world `point` wins. */
function findPosed<Node, Mesh extends Node>(
  reader: DecalReader<Node, Mesh>,
  fn: string,
  meshes: readonly Mesh[],
  rest: RecordPlace,
  point: Vec,
  cut: CutSettings,
): Found<Mesh> | null {
  let best: Found<Mesh> | null = null;
  let least = Infinity;
  const tolerance = 10 * RECORD_ROUNDING * Math.max(cut.size[0], cut.size[1]);
  for (const mesh of meshes.filter((each) => !reader.meshes.isRigid(each))) {
    reader.meshes.refreshSurface(mesh);
    const trial = createContact();
    for (const instance of reader.meshes.readCopies(trial.mesh, mesh)) {
      if (!isDeformable(trial.mesh) || trial.mesh.skinApplied) break;
      const closest = createClosestHit();
      const unposed = { ...trial.mesh, morphs: [], joints: [], weights: [], world: mat4() };
      const outward = rest.normal.map((value) => 1e-6 * Math.hypot(...rest.point) * value);
      if (!findNearest(closest, unposed, rest.point, outward)) continue;
      const contact = createContact();
      if (!hasArea(reader.meshes.readMesh(contact.mesh, mesh, instance), closest.corner)) continue;
      resolveHit(contact, fn, closest, cut);
      const [before, now] = [triangleBasis(restingCorners(contact.mesh, contact.vertices)), basisAt(contact)];
      const miss = closest.distance * Math.abs(scaleOf(now) / scaleOf(before));
      const score = miss + RECORD_ROUNDING * Math.hypot(...point.map((value, i) => value - contact.point[i]));
      if (!(miss <= tolerance && score < least)) continue;
      least = score;
      best = { contact, host: { mesh, instance }, directions: carryDirections(rest, before, now) };
    }
  }
  return best;
}

/** Finds what a record describes, in the pose that `reader` shows. Returns null if no surface is near. */
function findPrint<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  { fn, record, model, nodes, meshes, wanted, filter }: Restoring<Node, Mesh>,
): SavedPrint<Node, Mesh, Hit> | null {
  const scale = Math.abs(model.scale);
  const size = record.cut.size.map((side) => side * scale);
  const [offset, normalRadius] = [record.cut.offset * scale, record.cut.normalRadius * scale];
  const scaled = { ...record.cut, ...turnOptions(model.world, record.cut), size, offset, normalRadius };
  const span = Math.max(size[0], size[1]);
  // The search squares this distance.
  if ((RECORD_ROUNDING * span) ** 2 === Infinity)
    outOfRange(fn, 'saved.size', `small enough to search the model with, but is ${record.cut.size}`);
  const point = transformed(transformPoint, model.world, record.place.point);
  const findOn = (among: readonly Mesh[], reach: number): Found<Mesh> | null => {
    const posed = record.restPose && findPosed(reader, fn, among, record.restPose, point, scaled);
    if (posed) return posed;
    const contact = createContact();
    const directions = carryDirections(record.place, mat4(), model.world);
    const outward = directions.normal.map((value) => RECORD_ROUNDING * span * value);
    const host = readNearest(reader.meshes, contact, fn, among, point, reach * span, scaled, outward);
    return host && { contact, host, directions };
  };
  // The centre may lie on a mesh that the filter rejects, as a hit may.
  const found = (filter && findOn(wanted, 2 * RECORD_ROUNDING)) || findOn(meshes, MAX_DISTANCE);
  if (!found) return null;

  const { contact, host, directions } = found;
  // Babylon's picks also hit the culled side of a mesh, so the decal may be there.
  if (directions.givenNormal) chooseSide(contact, directions.normal);
  else if (dot(contact.normal, directions.normal) < 0) contact.side *= -1;
  copy(contact.normal, directions.normal);
  const isMirrored = (model.scale > 0 === reader.isRightHanded(host.mesh)) !== record.rightHanded;
  const { up } = record.isWorldUp ? record.cut : scaled;
  const cut = { ...scaled, up, angle: isMirrored ? -scaled.angle : scaled.angle };
  return {
    reader,
    centre: { contact, host, orientation: directions, givenNormal: directions.givenNormal, meshes: wanted },
    settings: { cut, meshes: nodes, filter },
  };
}

/** Finds the print in the record's `cutPose`, or else in the present pose if the model has changed around the decal. */
function findInCutPose<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  call: Restoring<Node, Mesh>,
  pose: CutPose,
): SavedPrint<Node, Mesh, Hit> | null {
  const matched = matchCutPose(reader, pose, call.model.world, call.meshes);
  if (!matched) return findPrint(reader, call);
  const present = matched.unknown.length + matched.instanced.length > 0 && findPrint(reader, call);
  if (present) {
    const [box, wanted] = [boxAround(reader, present.centre, present.settings.cut), new Set(call.wanted)];
    const unknown = [...matched.unknown, ...readHosts(reader, matched.instanced, box)];
    if (unknown.some(({ host, data }) => wanted.has(host.mesh) && reaches(data, box))) return present;
  }
  const posed = new Set([...matched.poses.keys()].map(({ host }) => host.master ?? host.mesh));
  const [meshes, wanted] = [call.meshes, call.wanted].map((list) => list.filter((mesh) => posed.has(mesh)));
  return findPrint(posedReader(reader, matched.poses), { ...call, meshes, wanted }) ?? findPrint(reader, call);
}

/** Finds the print of a record with no `cutPose`. Only one other pose can be told from its centre: the rest pose. */
function findWithoutPose<Node, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  call: Restoring<Node, Mesh>,
): SavedPrint<Node, Mesh, Hit> | null {
  const { record, model } = call;
  const point = transformed(transformPoint, model.world, record.place.point);
  const isAsSaved = ({ centre: { contact }, settings: { cut } }: SavedPrint<Node, Mesh, Hit>): boolean =>
    distance(point, contact.point) <= RECORD_ROUNDING * Math.max(cut.size[0], cut.size[1]);
  const present = findPrint(reader, call);
  if (!present || !record.restPose || isAsSaved(present)) return present;
  const atRest = findPrint(posedReader(reader, restPoses(reader, call.meshes)), call);
  if (!atRest || !isAsSaved(atRest)) return present;
  // Rigid parts that bones carry have no rest pose, so a decal that may reach one is cut as the model is now.
  const box = boxAround(reader, present.centre, present.settings.cut);
  const rigid = new Set(call.wanted.filter((mesh) => !isAnimated(reader, [mesh])));
  if (readHosts(reader, [...rigid], box).some(({ data }) => reaches(data, box))) return present;
  return { ...atRest, centre: { ...atRest.centre, meshes: call.wanted.filter((mesh) => !rigid.has(mesh)) } };
}

/** Cuts the decal that a record describes on `model`, and fits its pieces to the model's present pose. */
export function printSaved<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  record: DecalRecord,
  model: Model<Node>,
  { meshes: given = model.node, filter }: RestoreOptions<Node, Mesh>,
): SavedPrint<Node, Mesh, Hit> & Print<Mesh> {
  reader.meshes.checkMeshes(fn, given, { filter });
  const nodes = [given].flat() as Node[];
  const named = withoutDecals(reader, nodes);
  const [wanted, meshes] = [{ filter }, {}].map((options) => reader.meshes.findMeshes(named, 'drawn', options));
  const call = { fn, record, model, nodes, meshes, wanted, filter };
  const print = record.cutPose ? findInCutPose(reader, call, record.cutPose) : findWithoutPose(reader, call);
  if (!print)
    outOfRange(fn, 'model', `a model with a visible surface near saved.point, which is ${record.place.point}`);
  const geometries = printAt({ reader: print.reader, fn, settings: print.settings }, print.centre);
  if (print.reader === reader) return { ...print, geometries };
  const refit = ({ host, mesh: asCut, decal }: PieceGeometry<Mesh>): PieceGeometry<Mesh> => {
    const mesh = reader.readHost(createMeshData(), host);
    Refitter.of(decal, asCut)?.update(decal.positions, mesh);
    if (!decal.positions.every((value) => Number.isFinite(Math.fround(value))))
      outOfRange(fn, 'saved.cutPose', 'a pose that gives float32 vertices');
    return { host, mesh, decal };
  };
  return { ...print, geometries: geometries.map(refit) };
}
