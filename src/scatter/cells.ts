/** Sorts the rows of a plan into the cubes of a grid, so that an engine can cull each by itself. */
import { checkNumber, LIMIT, outOfRange, type Range, readNumber, wrongKind } from '../arguments.js';
import { alignRows } from '../batch/align.js';
import { createJob, readJob } from '../batch/job.js';
import { type Box, createBox, emptyBox, enclose } from '../math/box.js';
import { type Vec, vec3 } from '../math/vector.js';
import { boundOrigins, type Plan, selectRows } from './plan.js';

/** How `createScatter` divides its instances for drawing. The placement is the same with and without these. */
export interface CellOptions {
  /**
   * For `createScatter`: the side of a grid cell, in the world. Each cell gets instanced meshes of its own, which the
   * engine culls, and switches the model's levels of detail by itself. At most 16,384 cells may hold instances.
   */
  cell?: number;
  /** With `cell`: a cell that lies wholly further than this from the camera is not drawn, and casts no shadow. */
  maxDistance?: number;
}

/** {@link CellOptions}, checked. */
export interface Grid {
  readonly side: number;
  readonly maxDistance: number;
}

/** The copies of one model in one cell. All parts and levels of the model share this. */
export interface Cell {
  /** The middle of the copies' origins, from which the rest is measured. */
  readonly anchor: Vec;
  readonly matrices: Float32Array;
  readonly bounds: Box;
}

/** Each is a mesh or more, which the engine visits in every frame. */
const MAX_CELLS = 16_384;
const POSITIVE: Range = [5e-324, 1.7976931348623157e308, 'finite and above 0'];

/** Null without `cell`. */
export function readGrid(fn: string, { cell, maxDistance }: CellOptions): Grid | null {
  if (cell === undefined) {
    return maxDistance === undefined ? null : wrongKind(fn, 'maxDistance', 'left out unless cell is given');
  }
  checkNumber(cell, POSITIVE, fn, 'cell');
  return { side: cell, maxDistance: readNumber(maxDistance, Infinity, LIMIT, fn, 'maxDistance') };
}

/**
 * The rows of each cell that has any. The grid starts at their least corner, and not at the world's origin, where it
 * would slice level ground into two layers.
 */
export function sortIntoCells(fn: string, plan: Plan, side: number): number[][] {
  if (plan.count === 0) return [];
  const box = boundOrigins(plan);
  const across = vec3().map((_, i) => Math.floor((box[3 + i] - box[i]) / side) + 1);
  if (!Number.isSafeInteger(across[0] * across[1] * across[2])) {
    outOfRange(fn, 'cell', `large enough for a grid of fewer than 2^53 cells, but is ${side}`);
  }
  const cells = new Map<number, number[]>();
  for (let row = 0; row < plan.count; row++) {
    let key = 0;
    for (let i = 0; i < 3; i++) key = key * across[i] + Math.floor((plan.positions[3 * row + i] - box[i]) / side);
    const rows = cells.get(key);
    if (rows) rows.push(row);
    else if (cells.size < MAX_CELLS) cells.set(key, [row]);
    else outOfRange(fn, 'cell', `large enough to put the instances in at most ${MAX_CELLS} cells, but is ${side}`);
  }
  return [...cells.values()];
}

function findMiddle({ positions }: Plan, rows: readonly number[]): Vec {
  const box = emptyBox(createBox());
  const origin = vec3();
  for (const row of rows) {
    for (let i = 0; i < 3; i++) origin[i] = positions[3 * row + i];
    enclose(box, origin);
  }
  // Babylon's matrices are float32, and must hold it exactly.
  return vec3().map((_, i) => Math.fround((box[i] + box[3 + i]) / 2));
}

/** The cells in which a species has rows. `model` is the box of one copy. */
export function fillCells(fn: string, plan: Plan, cells: readonly number[][], species: number, model: Box): Cell[] {
  const job = createJob();
  return cells.flatMap((all) => {
    const rows = all.filter((row) => plan.species[row] === species);
    if (rows.length === 0) return [];
    const anchor = findMiddle(plan, rows);
    const matrices = new Float32Array(16 * rows.length);
    readJob(job, fn, selectRows(plan, rows, anchor)).model.set(model);
    alignRows(matrices, job, true);
    return [{ anchor, matrices, bounds: job.bounds.slice() }];
  });
}
