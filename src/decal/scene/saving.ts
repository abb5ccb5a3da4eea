/** Converts a decal from world space to its model's space for `saveDecal`, and back for `restoreDecal`. */
import { outOfRange, wrongKind } from '../../arguments.js';
import { invertOrThrow, type Mat, mat4, multiply, transformDirection, transformPoint } from '../../math/matrix.js';
import { copy, cross, dot, type Vec, vec3 } from '../../math/vector.js';
import { createClosestHit, resolveHit } from '../../mesh/closest-hit.js';
import { type Contact, createContact } from '../../mesh/contact.js';
import { checkNotFreed } from '../../mesh/mesh.js';
import type { DrawnCopy } from '../../mesh/model.js';
import { findNearest } from '../../mesh/nearest.js';
import { readNearest } from '../../mesh/nearest-copy.js';
import { interpolate } from '../../mesh/triangle.js';
import { unproxy } from '../../unproxy.js';
import { aimCut } from '../cut/aim.js';
import type { CutSettings } from '../cut/options.js';
import {
  basisAt,
  carryDirections,
  type Directions,
  findAttachedPoint,
  isDeformable,
  restingCorners,
  triangleBasis,
  turned,
} from './attachment.js';
import { type Centre, withoutDecals } from './centre.js';
import { readMainPiece } from './lookup.js';
import type { DecalReader } from './reader.js';
import { type DecalRecord, type RecordPlace, type SavedDecal, writeRecord } from './record.js';
import type { DecalSettings, SceneOptions } from './settings.js';
import { chooseSide } from './triangle-point.js';

/** What an engine supplies, so that a decal can be saved. */
export interface ModelReader<Node, Mesh extends Node, Hit = unknown> {
  readonly reader: DecalReader<Node, Mesh, Hit>;
  /** A node's world matrix, up to date. */
  worldOf(node: Node): ArrayLike<number>;
}

export type RestoreOptions<Node, Mesh> = Pick<SceneOptions<Node, Mesh>, 'meshes' | 'filter'>;

/** The node whose space a record is in. */
interface Model<Node> {
  readonly node: Node;
  readonly world: Mat;
  readonly inverse: Mat;
  /** The signed scale of `world`: negative if it mirrors. */
  readonly scale: number;
}

/** A place that was found on a model, with its directions in the world. */
type Found<Mesh> = { readonly contact: Contact; readonly host: DrawnCopy<Mesh>; readonly directions: Directions };

/** How far from the saved point a surface may be, and how far by rounding, as fractions of the decal's longer side. */
const MAX_DISTANCE = 0.25;
const RECORD_ROUNDING = 1e-3;

/** The cube root of the determinant, which is the scale itself if that is uniform. */
function scaleOf(m: Mat): number {
  const across = vec3();
  cross(across, m.subarray(0, 3), m.subarray(4, 7));
  return Math.cbrt(dot(across, m.subarray(8, 11)));
}

function transformed(transform: typeof transformPoint, m: Mat, v: Vec): Vec {
  const out = vec3();
  transform(out, m, v);
  return out;
}

/** Takes the options that are directions into another space. */
function turnOptions(m: Mat, { up, facing }: CutSettings): Pick<CutSettings, 'up' | 'facing'> {
  return { up: turned(m, up), facing: facing && turned(m, facing) };
}

export function readModel<Node, Mesh extends Node>(
  engine: ModelReader<Node, Mesh>,
  fn: string,
  model: Node,
): Model<Node> {
  if (Array.isArray(model)) wrongKind(fn, 'model', 'one node, but is an array');
  const node = unproxy(model);
  engine.reader.meshes.checkMeshes(fn, node, {}, 'model');
  const world = Float64Array.from(engine.worldOf(node));
  const inverse = mat4();
  invertOrThrow(inverse, world, fn, 'the transform of model');
  return { node, world, inverse, scale: scaleOf(world) };
}

/** The decal's place in its host's rest pose. Null if the host cannot be posed, or only posed vertices are kept. */
function restPlace(contact: Contact, directions: Directions): RecordPlace | null {
  if (!isDeformable(contact.mesh) || contact.mesh.skinApplied) return null;
  const corners = restingCorners(contact.mesh, contact.vertices);
  const point = vec3();
  interpolate(point, corners, contact.barycentric);
  return { ...carryDirections(directions, basisAt(contact), triangleBasis(corners)), point };
}

export function saveDecal<Node extends object, Mesh extends Node, Hit>(
  engine: ModelReader<Node, Mesh, Hit>,
  decal: Mesh,
  given: Node,
): SavedDecal {
  const fn = 'saveDecal';
  const { reader } = engine;
  const main = readMainPiece<Node, Mesh>(fn, unproxy(decal));
  const model = readModel(engine, fn, given);
  const [host, attachment, cut] = [main.presentHost(), main.attachment, main.settings()?.cut];
  if (!host || !attachment || !cut) outOfRange(fn, 'decal', 'on a mesh or an instance, but its host is gone');
  let above: Node | null = reader.masterOf(host.mesh);
  while (above && unproxy(above) !== model.node) above = reader.meshes.parentOf(above);
  if (!above) outOfRange(fn, 'model', "the decal's host or an ancestor of it");
  const contact = createContact();
  reader.meshes.refreshSurface(host.mesh);
  checkNotFreed(reader.meshes.readMesh(contact.mesh, host.mesh, host.instance), fn, 'decal');
  if (scaleOf(contact.mesh.world) === 0) outOfRange(fn, 'decal', 'on a host whose scale is not 0');
  const directions = findAttachedPoint(contact, fn, attachment, cut);
  if (!directions) outOfRange(fn, 'decal', 'on a mesh that has a triangle that is drawn');

  // The options hold the size at which the decal was cut, but it has been scaled with its host since.
  const sinceCut = mat4();
  invertOrThrow(sinceCut, attachment.world, fn, "the transform of the decal's host");
  multiply(sinceCut, contact.mesh.world, sinceCut);
  const rightHanded = reader.isRightHanded(host.mesh);
  const asCut = { point: contact.point, normal: attachment.normal };
  const { right, top, normal } = aimCut(asCut, cut, attachment, rightHanded).projector;
  const inModel = (length: number, axis: Vec): number => {
    const exact = (length * Math.hypot(...transformed(transformDirection, sinceCut, axis))) / Math.abs(model.scale);
    const rounded = Number(exact.toPrecision(5));
    // Babylon's matrices are float32, whose rounding would show in a size that the user typed.
    return Math.abs(rounded - exact) < 3e-7 * Math.abs(exact) ? rounded : exact;
  };
  const size = cut.size.map((side, i) => inModel(side, [right, top, normal][i]));
  const point = transformed(transformPoint, model.inverse, contact.point);
  return writeRecord({
    cut: { ...cut, ...turnOptions(model.inverse, cut), size, offset: inModel(cut.offset, normal) },
    place: { ...carryDirections(directions, model.world, mat4()), point },
    restPose: restPlace(contact, directions),
    isWorldUp: cut.up[0] === 0 && cut.up[1] > 0 && cut.up[2] === 0,
    rightHanded: model.scale * scaleOf(sinceCut) > 0 === rightHanded,
  });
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
      if (!findNearest(closest, unposed, rest.point, outward) || scaleOf(trial.mesh.world) === 0) continue;
      const contact = createContact();
      reader.meshes.readMesh(contact.mesh, mesh, instance);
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

/** Finds the centre and the settings that a record describes on `model`, in its current pose. */
export function findSavedPrint<Node extends object, Mesh extends Node, Hit>(
  reader: DecalReader<Node, Mesh, Hit>,
  fn: string,
  record: DecalRecord,
  model: Model<Node>,
  { meshes: given = model.node, filter }: RestoreOptions<Node, Mesh>,
): { centre: Centre<Mesh>; settings: DecalSettings<Node, Mesh> } {
  reader.meshes.checkMeshes(fn, given, { filter });
  const nodes = [given].flat() as Node[];
  const scale = Math.abs(model.scale);
  const size = record.cut.size.map((side) => side * scale);
  const scaled = { ...record.cut, ...turnOptions(model.world, record.cut), size, offset: record.cut.offset * scale };
  const span = Math.max(size[0], size[1]);
  // The search squares this distance.
  if ((RECORD_ROUNDING * span) ** 2 === Infinity)
    outOfRange(fn, 'saved.size', `small enough to search the model with, but is ${record.cut.size}`);
  const point = transformed(transformPoint, model.world, record.place.point);
  const findOn = (meshes: readonly Mesh[], reach: number): Found<Mesh> | null => {
    const posed = record.restPose && findPosed(reader, fn, meshes, record.restPose, point, scaled);
    if (posed) return posed;
    const contact = createContact();
    const directions = carryDirections(record.place, mat4(), model.world);
    const outward = directions.normal.map((value) => RECORD_ROUNDING * span * value);
    const host = readNearest(reader.meshes, contact, fn, meshes, point, reach * span, scaled, outward);
    return host && { contact, host, directions };
  };
  const named = withoutDecals(reader, nodes);
  const meshes = reader.meshes.findMeshes(named, 'drawn', { filter });
  // The centre may lie on a mesh that the filter rejects, as a hit may.
  const found =
    (filter && findOn(meshes, 2 * RECORD_ROUNDING)) ||
    findOn(reader.meshes.findMeshes(named, 'drawn', {}), MAX_DISTANCE);
  if (!found)
    outOfRange(fn, 'model', `a model with a visible surface near saved.point, which is ${record.place.point}`);

  const { contact, host, directions } = found;
  // Babylon's picks also hit the culled side of a mesh, so the decal may be there.
  if (directions.givenNormal) chooseSide(contact, directions.normal);
  else if (dot(contact.normal, directions.normal) < 0) contact.side *= -1;
  copy(contact.normal, directions.normal);
  const isMirrored = (model.scale > 0 === reader.isRightHanded(host.mesh)) !== record.rightHanded;
  const { up } = record.isWorldUp ? record.cut : scaled;
  const cut = { ...scaled, up, angle: isMirrored ? -scaled.angle : scaled.angle };
  return {
    centre: { contact, host, orientation: directions, givenNormal: directions.givenNormal, meshes },
    settings: { cut, meshes: nodes, filter },
  };
}
