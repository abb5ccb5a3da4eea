/** The flow of `createScatter`, up to the meshes that an adapter is to make. */
import { checkOptions } from '../arguments.js';
import type { AlignBatch } from '../batch/job.js';
import type { Box } from '../math/box.js';
import { mat4 } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import type { Nodes } from '../mesh/model.js';
import { type Cell, type CellOptions, fillCells, type Grid, readGrid, sortIntoCells } from './cells.js';
import { listModels, type Model, type ModelPart, type ModelReader, type Models, readModel } from './models.js';
import type { CoverOptions } from './options.js';
import { boundOrigins, type Cover, type Plan, planScatter, selectRows, toBatch } from './plan.js';
import { type MaskArguments, readSurface, type SurfaceOptions, type SurfaceReader, type TreeNode } from './surface.js';

/** One instanced mesh to make. Its rows are measured from `anchor`, where it is to stand. */
export interface Planting<Mesh> extends ModelPart<Mesh> {
  readonly anchor: Vec;
  readonly batch: AlignBatch;
}

/** The copies of one model, cell by cell. */
export interface CelledModel<Levels> {
  readonly levels: Levels;
  /** Around one copy, at any level. */
  readonly box: Box;
  readonly cells: readonly Cell[];
  readonly maxDistance: number;
}

/** What to make: `celled` with the option `cell`, and else `plantings`. A model that got no spot has no mesh. */
export interface Layout<Node, Mesh, Levels> {
  /** The root of each model. */
  readonly roots: readonly Node[];
  readonly plantings: readonly Planting<Mesh>[];
  readonly celled: readonly CelledModel<Levels>[];
}

/** A round point near the rows, from which float32 can tell them apart. It is the origin unless they are far from that. */
function findAnchor(plan: Plan): Vec {
  if (plan.count === 0) return vec3();
  const box = boundOrigins(plan);
  const extent = Math.max(1, box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const step = 2 ** Math.ceil(Math.log2(extent));
  return vec3().map((_, i) => {
    const centre = (box[i] + box[3 + i]) / 2;
    // Babylon's matrices are float32, and must hold it exactly.
    return Math.abs(centre) < 2 * step ? 0 : Math.fround(step * Math.round(centre / step));
  });
}

function findRows({ species, count }: Plan, wanted: number): Uint32Array {
  const rows = new Uint32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) if (species[row] === wanted) rows[found++] = row;
  return rows.subarray(0, found);
}

/** One planting for each part of each species. */
function plantWhole<Mesh>(plan: Plan, species: readonly Model<Mesh, unknown>[]): Planting<Mesh>[] {
  const anchor = findAnchor(plan);
  const takesAll = species.length === 1 && anchor.every((x) => x === 0);
  return species.flatMap(({ parts }, i) => {
    const batch = takesAll ? toBatch(plan) : selectRows(plan, findRows(plan, i), anchor);
    return batch.positions.length === 0 ? [] : parts.map((part) => ({ ...part, anchor, batch }));
  });
}

function plantCells<Levels>(
  fn: string,
  plan: Plan,
  species: readonly Model<unknown, Levels>[],
  { side, maxDistance }: Grid,
): CelledModel<Levels>[] {
  const rows = sortIntoCells(fn, plan, side);
  return species.flatMap(({ levels, box }, i) =>
    levels ? [{ levels, box, cells: fillCells(fn, plan, rows, i, box), maxDistance }] : [],
  );
}

/** Checks every argument and decides on every mesh. It changes nothing, so an error leaves nothing in the scene. */
export function layOut<Node extends TreeNode<Node>, Mesh extends Node, Vectors extends MaskArguments, Levels>(
  surfaceReader: SurfaceReader<Node, Mesh, Vectors>,
  modelReader: ModelReader<Node, Mesh, Levels>,
  models: Models<Node>,
  meshes: Nodes<Node>,
  options: CoverOptions & CellOptions & SurfaceOptions<Mesh, Vectors>,
): Layout<Node, Mesh, Levels> {
  const fn = 'createScatter';
  checkOptions(options, fn);
  const grid = readGrid(fn, options);
  const list = listModels(fn, modelReader, models);
  const roots = list.map(({ model }) => model);
  const surface = readSurface(fn, surfaceReader, meshes, roots, options);
  const species = roots.map((root, i) =>
    readModel(fn, roots.length > 1 ? `models[${i}]` : 'models', modelReader, root, grid !== null),
  );
  const shapes = species.map(({ parts }) => parts.map(({ rigid }) => rigid.mesh));
  const weights = list.map(({ weight }) => weight);
  const cover: Cover = { world: mat4(), capacity: undefined, weights, modelOf: (_, i) => shapes[i] };
  const plan = planScatter(fn, surface, cover, options);
  return grid
    ? { roots, plantings: [], celled: plantCells(fn, plan, species, grid) }
    : { roots, plantings: plantWhole(plan, species), celled: [] };
}
