/** Reads the models of `createScatter`, in either engine. */
import { MAGNITUDE, outOfRange, readNumber, wrongKind } from '../arguments.js';
import { throwFreed } from '../batch/freed.js';
import { type Box, createBox, emptyBox, expandBox } from '../math/box.js';
import { invertOrThrow, type Mat, mat4, transformDirection } from '../math/matrix.js';
import type { MeshData } from '../mesh/mesh.js';
import type { MeshReader } from '../mesh/model.js';
import { unproxy } from '../unproxy.js';
import { buildStaticGeometry, type StaticGeometry } from './static-geometry.js';
import { eachDrawnCopy, type NamedNode } from './surface.js';

/** A model, and how often it is picked relative to the others. The default weight is 1. */
type WeightedModel<Node> = { model: Node; weight?: number };

export type ModelsArgument<Node> = Node | readonly (Node | WeightedModel<Node>)[];

/** One mesh of a model, with a snapshot of its geometry in the model's space. */
export interface ModelPart<Mesh> {
  readonly source: Mesh;
  readonly geometry: StaticGeometry;
}

/** A snapshot of a model. `lods` and `bounds`, which covers all LODs, are only read for the option `cell`. */
interface ModelSnapshot<Mesh, Lods> {
  /** The meshes that the model draws now. The option `rest` measures these. */
  readonly parts: readonly ModelPart<Mesh>[];
  readonly lods: Lods | null;
  readonly bounds: Box;
}

/** Returns null for a mesh that draws nothing. `adjust` may change the world matrix of each of its drawn copies. */
export type ModelPartReader<Mesh> = (source: Mesh, adjust?: (copy: MeshData) => void) => ModelPart<Mesh> | null;

/** What an engine supplies to read its nodes as models. `Lods` arranges a model's parts as that engine's LODs need. */
export interface ScatterModelReader<Node, Mesh, Lods> extends MeshReader<Node, Mesh> {
  /** What an error message calls a node, such as "an Object3D". */
  readonly nodeDescription: string;
  isNode(value: unknown): value is Node;
  computeWorldMatrix(node: Node): ArrayLike<number>;
  findDrawnMeshes(model: Node): Mesh[];
  readLods(model: Node, readPart: ModelPartReader<Mesh>): Lods;
  /** Whether any vertex attribute was freed after its upload to the GPU. A model needs them all, unlike a surface. */
  hasFreedAttribute(mesh: Mesh): boolean;
  readTangents(mesh: Mesh): ArrayLike<number> | null;
}

/** Checks the argument `models`, and returns it as a list with weights. */
export function listModels<Node, Mesh, Lods>(
  fn: string,
  { isNode, nodeDescription }: ScatterModelReader<Node, Mesh, Lods>,
  models: ModelsArgument<Node>,
): Required<WeightedModel<Node>>[] {
  const entries = (Array.isArray(models) ? models : [models]) as readonly (Node | WeightedModel<Node>)[];
  const list = entries.map((entry, i) => {
    if (isNode(entry)) return { model: unproxy(entry), weight: 1 };
    if (!isNode(entry?.model))
      wrongKind(fn, 'models', `${nodeDescription}, or an array of them or of { model, weight }`);
    return { model: unproxy(entry.model), weight: readNumber(entry.weight, 1, MAGNITUDE, fn, `models[${i}].weight`) };
  });
  if (!list.some(({ weight }) => weight > 0)) outOfRange(fn, 'models', 'at least one model with a weight above 0');
  return list;
}

/** The matrix from world space to a model's space, in which its root keeps its rotation and scale but is at the origin. */
function worldToModelMatrix(fn: string, rootWorld: ArrayLike<number>, parentWorld: ArrayLike<number> | null): Mat {
  const toModel = mat4();
  if (parentWorld) invertOrThrow(toModel, Float64Array.from(parentWorld), fn, "the transform of a model's parent");
  const origin = Float64Array.of(rootWorld[12], rootWorld[13], rootWorld[14]);
  transformDirection(origin, toModel, origin);
  for (let i = 0; i < 3; i++) toModel[12 + i] = -origin[i];
  return toModel;
}

/** `name` is what error messages call the model. */
export function readScatterModel<Node extends NamedNode<Node>, Mesh extends Node, Lods>(
  fn: string,
  name: string,
  reader: ScatterModelReader<Node, Mesh, Lods>,
  root: Node,
  withLods: boolean,
): ModelSnapshot<Mesh, Lods> {
  const rootWorld = reader.computeWorldMatrix(root);
  const toModel = worldToModelMatrix(fn, rootWorld, root.parent && reader.computeWorldMatrix(root.parent));
  const allParts: ModelPart<Mesh>[] = [];
  const readPart: ModelPartReader<Mesh> = (source, adjust) => {
    if (reader.hasFreedAttribute(source)) throwFreed(fn, name, source);
    const copies = eachDrawnCopy(fn, name, reader, source, adjust);
    const geometry = buildStaticGeometry(copies, toModel, reader.readTangents(source));
    if (!geometry) return null;
    const part = { source, geometry };
    allParts.push(part);
    return part;
  };
  const drawnParts = reader.findDrawnMeshes(root).flatMap((source) => readPart(source) ?? []);
  const reuseOrReadPart: ModelPartReader<Mesh> = (source, adjust) =>
    drawnParts.find((part) => part.source === source) ?? readPart(source, adjust);
  const lods = withLods ? reader.readLods(root, reuseOrReadPart) : null;
  if (allParts.length === 0) outOfRange(fn, name, 'or hold a visible mesh of triangles');
  const bounds = emptyBox(createBox());
  if (withLods) for (const { geometry } of allParts) expandBox(bounds, geometry.positions);
  // The model draws nothing now if it is so far from the camera that it shows an empty LOD.
  return { parts: drawnParts.length > 0 ? drawnParts : allParts, lods, bounds };
}
