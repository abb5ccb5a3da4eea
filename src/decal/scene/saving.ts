/**
 * Saves a decal so that it can be printed again on a fresh load of its model, which may stand, be scaled and be posed
 * otherwise, in either engine. A record (record.ts) therefore holds no vertices and no engine objects, but the inputs of
 * the cut: `saveDecal` takes the centre, the directions and the size from the world into the model's own space.
 * restoring.ts takes them back, finds the nearest surface, and cuts again.
 *
 * An animated model needs two things more. `restPose` is the centre in the coordinates of the unposed vertices, which no
 * pose changes. `cutPose` (cut-pose.ts) is the pose that the decal was cut in, so that the same cut can be repeated.
 */
import { outOfRange, wrongKind } from '../../arguments.js';
import { invertOrThrow, type Mat, mat4, multiply, transformDirection, transformPoint } from '../../math/matrix.js';
import { cross, dot, type Vec, vec3 } from '../../math/vector.js';
import { type Contact, createContact } from '../../mesh/contact.js';
import { checkNotFreed } from '../../mesh/mesh.js';
import { interpolate } from '../../mesh/triangle.js';
import { unproxy } from '../../unproxy.js';
import { aimCut } from '../cut/aim.js';
import type { CutSettings } from '../cut/options.js';
import {
  basisAt,
  carryDirections,
  type Directions,
  findAttachedPoint,
  restingCorners,
  triangleBasis,
  turned,
} from './attachment.js';
import { withoutDecals } from './centre.js';
import { poseToSave } from './cut-pose.js';
import { readMainPiece } from './lookup.js';
import { isDeformable, transformPose } from './pose.js';
import type { DecalReader } from './reader.js';
import { type RecordPlace, type SavedDecal, writeRecord } from './record.js';

/** What an engine supplies, so that a decal can be saved. */
export interface ModelReader<Node, Mesh extends Node, Hit = unknown> {
  readonly reader: DecalReader<Node, Mesh, Hit>;
  /** A node's world matrix, up to date. */
  worldOf(node: Node): ArrayLike<number>;
}

/** The node whose space a record is in. */
export interface Model<Node> {
  readonly node: Node;
  readonly world: Mat;
  readonly inverse: Mat;
  /** The signed scale of `world`: negative if it mirrors. */
  readonly scale: number;
}

/** The cube root of the determinant, which is the scale itself if that is uniform. */
export function scaleOf(m: Mat): number {
  const across = vec3();
  cross(across, m.subarray(0, 3), m.subarray(4, 7));
  return Math.cbrt(dot(across, m.subarray(8, 11)));
}

export function transformed(transform: typeof transformPoint, m: Mat, v: Vec): Vec {
  const out = vec3();
  transform(out, m, v);
  return out;
}

/** Takes the options that are directions into another space. */
export function turnOptions(m: Mat, { up, facing }: CutSettings): Pick<CutSettings, 'up' | 'facing'> {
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
  const [offset, normalRadius] = [inModel(cut.offset, normal), inModel(cut.normalRadius, right)];
  const point = transformed(transformPoint, model.inverse, contact.point);
  const meshesUnder = (nodes: readonly Node[] = []): Mesh[] =>
    reader.meshes.findMeshes(withoutDecals(reader, nodes), 'drawn', {});
  const offered = meshesUnder(main.settings()?.meshes);
  const meshes = [...meshesUnder([model.node]), ...offered];
  const pose = poseToSave(reader, host, attachment.snapshot, sinceCut, meshes, new Set(offered));
  return writeRecord({
    cut: { ...cut, ...turnOptions(model.inverse, cut), size, offset, normalRadius },
    place: { ...carryDirections(directions, model.world, mat4()), point },
    restPose: restPlace(contact, directions),
    cutPose: pose && { ...pose, meshes: pose.meshes.map((each) => transformPose(model.inverse, each)) },
    isWorldUp: cut.up[0] === 0 && cut.up[1] > 0 && cut.up[2] === 0,
    rightHanded: model.scale * scaleOf(sinceCut) > 0 === rightHanded,
  });
}
