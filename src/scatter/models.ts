/** Reads the models of `createScatter`, in either engine. */
import { outOfRange, readNumber, SIZE, wrongKind } from '../arguments.js';
import { refuseFreed } from '../batch/freed.js';
import { type Box, createBox, emptyBox, enclose } from '../math/box.js';
import { invertOrThrow, type Mat, mat4, transformDirection } from '../math/matrix.js';
import type { MeshData } from '../mesh/mesh.js';
import type { MeshReader } from '../mesh/model.js';
import { unproxy } from '../unproxy.js';
import { makeRigid, type RigidGeometry } from './static-geometry.js';
import { checkCopies, eachCopy, type TreeNode } from './surface.js';

/** A model, and how often it is picked beside the others. The weight's default is 1. */
interface Weighted<Node> {
  model: Node;
  weight?: number;
}

export type Models<Node> = Node | readonly (Node | Weighted<Node>)[];

/** One mesh of a model, and what it draws in the model's space. */
export interface ModelPart<Mesh> {
  readonly source: Mesh;
  readonly rigid: RigidGeometry;
}

/** A model as it was at the time of the call. */
export interface Model<Mesh, Levels> {
  /** What it draws now, which is what `rest` goes by. */
  readonly parts: readonly ModelPart<Mesh>[];
  /** Only for cells. */
  readonly levels: Levels | null;
  /** Around the parts of all levels. Only for cells. */
  readonly box: Box;
}

/** Makes a part of a mesh, or null if it draws nothing. `copies` is where it is drawn, if not by its own matrix. */
export type PartMaker<Mesh> = (source: Mesh, copies?: Iterable<MeshData>) => ModelPart<Mesh> | null;

/** How an engine's nodes are read as models. `Levels` holds a model's parts in the way that its engine switches them. */
export interface ModelReader<Node, Mesh, Levels> extends MeshReader<Node, Mesh> {
  /** What an error calls a node. */
  readonly kind: string;
  isNode(value: unknown): value is Node;
  /** The node's matrix, up to date. */
  worldOf(node: Node): ArrayLike<number>;
  /** The meshes that the model draws now. */
  findParts(model: Node): Mesh[];
  /** The parts of all its levels of detail. */
  readLevels(model: Node, makePart: PartMaker<Mesh>): Levels;
  /** Whether any attribute was freed after upload. A copy needs them all, where a surface does not. */
  isFreed(mesh: Mesh): boolean;
  readTangents(mesh: Mesh): ArrayLike<number> | null;
}

/** Checks the argument `models`. */
export function listModels<Node, Mesh, Levels>(
  fn: string,
  { isNode, kind }: ModelReader<Node, Mesh, Levels>,
  models: Models<Node>,
): Required<Weighted<Node>>[] {
  const entries = (Array.isArray(models) ? models : [models]) as readonly (Node | Weighted<Node>)[];
  const list = entries.map((entry, i) => {
    if (isNode(entry)) return { model: unproxy(entry), weight: 1 };
    if (!isNode(entry?.model)) wrongKind(fn, 'models', `${kind}, or an array of them or of { model, weight }`);
    return { model: unproxy(entry.model), weight: readNumber(entry.weight, 1, SIZE, fn, `models[${i}].weight`) };
  });
  if (!list.some(({ weight }) => weight > 0)) outOfRange(fn, 'models', 'at least one model with a weight above 0');
  return list;
}

/** From the world to the space of a model that keeps its root's rotation and scale, but not its position. */
function toModelSpace(fn: string, root: ArrayLike<number>, parent: ArrayLike<number> | null): Mat {
  const toModel = mat4();
  if (parent) invertOrThrow(toModel, Float64Array.from(parent), fn, "the transform of a model's parent");
  const origin = Float64Array.of(root[12], root[13], root[14]);
  transformDirection(origin, toModel, origin);
  for (let i = 0; i < 3; i++) toModel[12 + i] = -origin[i];
  return toModel;
}

/** `name` is the argument that holds the model. */
export function readModel<Node extends TreeNode<Node>, Mesh extends Node, Levels>(
  fn: string,
  name: string,
  reader: ModelReader<Node, Mesh, Levels>,
  root: Node,
  withLevels: boolean,
): Model<Mesh, Levels> {
  const toModel = toModelSpace(fn, reader.worldOf(root), root.parent && reader.worldOf(root.parent));
  const all: ModelPart<Mesh>[] = [];
  const makePart: PartMaker<Mesh> = (source, copies = eachCopy(reader, source)) => {
    if (reader.isFreed(source)) refuseFreed(fn, name, source);
    const rigid = makeRigid(checkCopies(fn, name, copies), toModel, reader.readTangents(source));
    if (!rigid) return null;
    const part = { source, rigid };
    all.push(part);
    return part;
  };
  const shown = reader.findParts(root).flatMap((source) => makePart(source) ?? []);
  const reusePart: PartMaker<Mesh> = (source, copies) =>
    shown.find((part) => part.source === source) ?? makePart(source, copies);
  const levels = withLevels ? reader.readLevels(root, reusePart) : null;
  if (all.length === 0) outOfRange(fn, name, 'or hold a visible mesh of triangles');
  const box = emptyBox(createBox());
  for (const { rigid } of withLevels ? all : []) enclose(box, rigid.positions);
  // The model itself may be so far from the camera that it shows an empty level.
  return { parts: shown.length > 0 ? shown : all, levels, box };
}
