/** Divides a scatter's instances among the cubic cells of a grid, so that an engine can cull each cell separately. */
import { checkNumber, NON_NEGATIVE, type NumberRange, outOfRange, readNumber, wrongKind } from '../arguments.js';
import { alignRows } from '../batch/align.js';
import { createAlignJob, readAlignJob } from '../batch/job.js';
import { type Box, createBox, emptyBox, expandBox } from '../math/box.js';
import { loadVector, type Vec, vec3 } from '../math/vector.js';
import { boundPlanPositions, type ScatterPlan, subsetToBatch } from './plan.js';

/** How `createScatter` divides its instances for drawing. The placement is the same with and without these. */
export interface CellOptions {
  /**
   * For `createScatter`: the side of a grid cell, in world units. Each cell gets instanced meshes of its own, so it is
   * frustum-culled and switches LOD separately. At most 16,384 cells may hold instances.
   */
  cell?: number;
  /** With `cell`: a cell that lies wholly further than this from the camera is not drawn, and casts no shadow. */
  maxDistance?: number;
}

/** The instances of one model in one cell. All meshes and LODs of the model share them. */
export interface ScatterCell {
  /** The world position of the cell's meshes. The matrices and the bounding box are relative to it. */
  readonly origin: Vec;
  readonly matrices: Float32Array;
  readonly bounds: Box;
}

/** Each cell is at least one mesh, which the engine has to test in every frame. */
const MAX_CELLS = 16_384;
const POSITIVE: NumberRange = [5e-324, 1.7976931348623157e308, 'finite and above 0'];

/** Checks the options and fills in the default. Returns null without `cell`. */
export function readCellOptions(fn: string, { cell, maxDistance }: CellOptions): Required<CellOptions> | null {
  if (cell === undefined) {
    return maxDistance === undefined ? null : wrongKind(fn, 'maxDistance', 'left out unless cell is given');
  }
  checkNumber(cell, POSITIVE, fn, 'cell');
  return { cell, maxDistance: readNumber(maxDistance, Infinity, NON_NEGATIVE, fn, 'maxDistance') };
}

/**
 * The instance indices in each occupied cell. The grid starts at the minimum corner of the instances' bounding box.
 * A grid through the world's origin would split ground at height 0 into two layers of cells.
 */
export function groupByCell(fn: string, plan: ScatterPlan, side: number): number[][] {
  if (plan.count === 0) return [];
  const box = boundPlanPositions(plan);
  const gridSize = vec3().map((_, i) => Math.floor((box[3 + i] - box[i]) / side) + 1);
  if (!Number.isSafeInteger(gridSize[0] * gridSize[1] * gridSize[2])) {
    outOfRange(fn, 'cell', `large enough for a grid of fewer than 2^53 cells, but is ${side}`);
  }
  const cells = new Map<number, number[]>();
  for (let instance = 0; instance < plan.count; instance++) {
    let key = 0;
    for (let i = 0; i < 3; i++)
      key = key * gridSize[i] + Math.floor((plan.positions[3 * instance + i] - box[i]) / side);
    const instances = cells.get(key);
    if (instances) instances.push(instance);
    else if (cells.size < MAX_CELLS) cells.set(key, [instance]);
    else outOfRange(fn, 'cell', `large enough to put the instances in at most ${MAX_CELLS} cells, but is ${side}`);
  }
  return [...cells.values()];
}

function findCellOrigin({ positions }: ScatterPlan, instances: readonly number[]): Vec {
  const box = emptyBox(createBox());
  const position = vec3();
  for (const instance of instances) {
    loadVector(position, positions, instance);
    expandBox(box, position);
  }
  // The centre is rounded so that Babylon's float32 world matrices hold it exactly.
  return vec3().map((_, i) => Math.fround((box[i] + box[3 + i]) / 2));
}

/** Makes a cell of each group of instance indices that is not empty. `modelBounds` is the model's bounding box. */
export function buildScatterCells(fn: string, plan: ScatterPlan, groups: number[][], modelBounds: Box): ScatterCell[] {
  const job = createAlignJob();
  return groups.flatMap((instances) => {
    if (instances.length === 0) return [];
    const origin = findCellOrigin(plan, instances);
    const matrices = new Float32Array(16 * instances.length);
    readAlignJob(job, fn, subsetToBatch(plan, instances, origin)).model.set(modelBounds);
    alignRows(matrices, job, true);
    return [{ origin, matrices, bounds: job.bounds.slice() }];
  });
}
