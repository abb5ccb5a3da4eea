/** Reads the models of `createScatter`, in either engine. */
import { outOfRange, readNumber, SIZE, wrongKind } from '../arguments.js';
import { refuseFreed } from '../batch/freed.js';
import { invertOrThrow, type Mat, mat4, transformDirection } from '../math/matrix.js';
import type { MeshReader } from '../mesh/model.js';
import { makeRigid, type RigidGeometry } from './rigid.js';
import { eachCopy, type TreeNode } from './surface.js';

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

/** How an engine's nodes are read as models. */
export interface ModelReader<Node, Mesh> extends MeshReader<Node, Mesh> {
  /** What an error calls a node. */
  readonly kind: string;
  isNode(value: unknown): value is Node;
  /** The node's matrix, up to date. */
  worldOf(node: Node): ArrayLike<number>;
  /** The meshes that the model draws now. */
  findParts(model: Node): Mesh[];
  /** Whether any of the arrays that a copy needs were freed after upload. */
  isFreed(mesh: Mesh): boolean;
  readTangents(mesh: Mesh): ArrayLike<number> | null;
}

/** Checks the argument `models`. */
export function listModels<Node, Mesh>(
  fn: string,
  { isNode, kind }: ModelReader<Node, Mesh>,
  models: Models<Node>,
): Required<Weighted<Node>>[] {
  const entries = (Array.isArray(models) ? models : [models]) as readonly (Node | Weighted<Node>)[];
  const list = entries.map((entry, i) => {
    if (isNode(entry)) return { model: entry, weight: 1 };
    if (!isNode(entry?.model)) wrongKind(fn, 'models', `${kind}, or an array of them or of { model, weight }`);
    return { model: entry.model, weight: readNumber(entry.weight, 1, SIZE, fn, `models[${i}].weight`) };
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

/** The parts that a model draws now. `name` is the argument that holds it. */
export function readModel<Node extends TreeNode<Node>, Mesh extends Node>(
  fn: string,
  name: string,
  reader: ModelReader<Node, Mesh>,
  root: Node,
): ModelPart<Mesh>[] {
  const toModel = toModelSpace(fn, reader.worldOf(root), root.parent && reader.worldOf(root.parent));
  const parts = reader.findParts(root).flatMap((source) => {
    if (reader.isFreed(source)) refuseFreed(fn, name, source);
    const rigid = makeRigid(eachCopy(reader, source), toModel, reader.readTangents(source));
    return rigid ? [{ source, rigid }] : [];
  });
  if (parts.length === 0) outOfRange(fn, name, 'or hold a visible mesh of triangles');
  return parts;
}
