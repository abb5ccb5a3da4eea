/** The engine-independent part of `createScatter`: from its arguments to a description of the meshes to create. */
import { checkOptions } from '../arguments.js';
import type { AlignBatch } from '../batch/job.js';
import type { Box } from '../math/box.js';
import { mat4 } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import type { Nodes } from '../mesh/model.js';
import { buildScatterCells, type CellOptions, groupByCell, readCellOptions, type ScatterCell } from './cells.js';
import {
  listModels,
  type ModelPart,
  type ModelsArgument,
  readScatterModel,
  type ScatterModelReader,
} from './models.js';
import type { CommonScatterOptions } from './options.js';
import { boundPlanPositions, planScatter, planToBatch, type ScatterPlan, subsetToBatch } from './plan.js';
import {
  type MaskArguments,
  type NamedNode,
  readScatterSurface,
  type ScatterSurfaceOptions,
  type ScatterSurfaceReader,
} from './surface.js';

/** All instances of one mesh of a model. Their positions are relative to `origin`, where the instanced mesh goes. */
export interface InstancedPart<Mesh> extends ModelPart<Mesh> {
  readonly origin: Vec;
  readonly batch: AlignBatch;
}

/** All instances of one model, divided into cells. */
export interface ModelCells<Lods> {
  readonly lods: Lods;
  /** The bounding box of the model, over all its LODs. */
  readonly modelBounds: Box;
  readonly cells: readonly ScatterCell[];
  readonly maxDistance: number;
}

/** `modelCells` is filled if the option `cell` is given, and `instancedParts` if not. */
export interface ScatterLayout<Node, Mesh, Lods> {
  readonly modelRoots: readonly Node[];
  readonly instancedParts: readonly InstancedPart<Mesh>[];
  readonly modelCells: readonly ModelCells<Lods>[];
}

/** A mesh position that keeps float32 instance matrices precise. It is zero unless the instances are far away. */
function chooseMeshOrigin(plan: ScatterPlan): Vec {
  if (plan.count === 0) return vec3();
  const box = boundPlanPositions(plan);
  const extent = Math.max(1, box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const step = 2 ** Math.ceil(Math.log2(extent));
  return vec3().map((_, i) => {
    const centre = (box[i] + box[3 + i]) / 2;
    // It is rounded so that Babylon's float32 world matrices hold it exactly.
    return Math.abs(centre) < 2 * step ? 0 : Math.fround(step * Math.round(centre / step));
  });
}

function findInstancesOfModel({ modelIndices, count }: ScatterPlan, modelIndex: number): Uint32Array {
  const instances = new Uint32Array(count);
  let found = 0;
  for (let i = 0; i < count; i++) if (modelIndices[i] === modelIndex) instances[found++] = i;
  return instances.subarray(0, found);
}

/** A model that got no instances gets no meshes. */
function instanceParts<Mesh>(plan: ScatterPlan, partsByModel: (readonly ModelPart<Mesh>[])[]): InstancedPart<Mesh>[] {
  const origin = chooseMeshOrigin(plan);
  const usesPlanAsItIs = partsByModel.length === 1 && origin.every((x) => x === 0);
  return partsByModel.flatMap((parts, i) => {
    const batch = usesPlanAsItIs ? planToBatch(plan) : subsetToBatch(plan, findInstancesOfModel(plan, i), origin);
    return batch.positions.length === 0 ? [] : parts.map((part) => ({ ...part, origin, batch }));
  });
}

/** Checks every argument and decides on every mesh. It changes nothing, so an error leaves nothing in the scene. */
export function layOutScatter<Node extends NamedNode<Node>, Mesh extends Node, Vectors extends MaskArguments, Lods>(
  surfaceReader: ScatterSurfaceReader<Node, Mesh, Vectors>,
  modelReader: ScatterModelReader<Node, Mesh, Lods>,
  modelsArgument: ModelsArgument<Node>,
  surfaceNodes: Nodes<Node>,
  options: CommonScatterOptions & CellOptions & ScatterSurfaceOptions<Mesh, Vectors>,
): ScatterLayout<Node, Mesh, Lods> {
  const fn = 'createScatter';
  checkOptions(options, fn);
  const grid = readCellOptions(fn, options);
  const entries = listModels(fn, modelReader, modelsArgument);
  const modelRoots = entries.map(({ model }) => model);
  const modelWeights = entries.map(({ weight }) => weight);
  const surface = readScatterSurface(fn, surfaceReader, surfaceNodes, modelRoots, options);
  const models = modelRoots.map((root, i) =>
    readScatterModel(fn, modelRoots.length > 1 ? `models[${i}]` : 'models', modelReader, root, grid !== null),
  );
  const partsByModel = models.map(({ parts }) => parts);
  const shapes = partsByModel.map((parts) => parts.map(({ geometry }) => geometry.meshData));
  const plan = planScatter(fn, surface, { world: mat4(), modelWeights, shapeOf: (_, i) => shapes[i] }, options);
  if (!grid) return { modelRoots, instancedParts: instanceParts(plan, partsByModel), modelCells: [] };

  const groups = groupByCell(fn, plan, grid.cell);
  const modelCells = models.map(({ lods, bounds }, modelIndex) => {
    const ownGroups = groups.map((instances) => instances.filter((i) => plan.modelIndices[i] === modelIndex));
    const cells = buildScatterCells(fn, plan, ownGroups, bounds);
    return { lods: lods as Lods, modelBounds: bounds, cells, maxDistance: grid.maxDistance };
  });
  return { modelRoots, instancedParts: [], modelCells };
}
