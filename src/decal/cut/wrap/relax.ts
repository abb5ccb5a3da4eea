/**
 * Closes the gaps between tiles and keeps each as rigid as possible (Liu, Zhang, Xu, Gotsman and Gortler, 2008):
 * in turn, find the rotation that is nearest to each tile's map, and the places that best fit all those rotations.
 */
import type { Vec } from '../../../math/vector.js';
import { areaOf } from '../clip.js';
import { comb } from './comb.js';
import { gatherNodes, moveTiles, type Nodes } from './nodes.js';
import type { Sheet } from './sheet.js';
import { Springs } from './solve.js';
import { clipTile, longestEdge, SLIVER, signedArea, type Tile } from './tile.js';

const ITERATIONS = 10;
/** The share of its imbalance that a solve may leave. The first must wipe out the unfolding; the others only adjust. */
const FIRST_ACCURACY = 1e-4;
const ACCURACY = 0.1;
/** The imbalance that is let stand, as a share of the image. */
const SLACK = 1e-5;
/** The weight of a tile outside the image, where one inside has 1. */
const LEAST_WEIGHT = 0.001;

/** A tile counts by how much of it shows, so one that slides into the image changes nothing suddenly. */
export function shareShown({ at }: Tile, size: Vec): number {
  let inside = true;
  for (let i = 0; i < 6; i++) inside &&= 2 * Math.abs(at[i]) <= size[i & 1];
  if (inside) return 1;
  const polygon = clipTile(at, size);
  return polygon ? Math.min(1, (2 * areaOf(polygon) * size[0] * size[1]) / Math.abs(signedArea(at)) || 0) : 0;
}

/** Puts a spring on each edge, by its cotangent. Returns, for each edge of each tile, its true x and y times that. */
function addSprings(springs: Springs, { slots }: Nodes, tiles: readonly Tile[], weights: Float64Array): Float64Array {
  const rest = new Float64Array(6 * tiles.length);
  for (let t = 0; t < tiles.length; t++) {
    const { shape } = tiles[t];
    const weight = weights[t] / Math.max(Math.abs(signedArea(shape)), SLIVER * longestEdge(shape) ** 2);
    for (let k = 0; k < 3; k++) {
      const a = 2 * k;
      const b = (a + 2) % 6;
      const c = (a + 4) % 6;
      const along = (shape[a] - shape[c]) * (shape[b] - shape[c]);
      const stiffness = weight * (along + (shape[a + 1] - shape[c + 1]) * (shape[b + 1] - shape[c + 1]));
      springs.add(slots[3 * t + k], slots[3 * t + b / 2], stiffness);
      rest[6 * t + a] = stiffness * (shape[a] - shape[b]);
      rest[6 * t + a + 1] = stiffness * (shape[a + 1] - shape[b + 1]);
    }
  }
  return rest;
}

/** Fills `turns` with the cosine and sine that bring each tile's true shape nearest to how it lies. */
function fitTurns(turns: Float64Array, tiles: readonly Tile[], rest: Float64Array): void {
  for (let t = 0; t < tiles.length; t++) {
    const { at } = tiles[t];
    let cos = 0;
    let sin = 0;
    for (let a = 0, b = 2; a < 6; a += 2, b = a === 4 ? 0 : a + 2) {
      const x = at[a] - at[b];
      const y = at[a + 1] - at[b + 1];
      cos += rest[6 * t + a] * x + rest[6 * t + a + 1] * y;
      sin += rest[6 * t + a] * y - rest[6 * t + a + 1] * x;
    }
    const length = Math.sqrt(cos * cos + sin * sin) || 1;
    turns[2 * t] = cos / length;
    turns[2 * t + 1] = sin / length;
  }
}

/** The forces on the nodes that would give each tile its true shape, so turned. */
function findForces(
  xs: Float64Array,
  ys: Float64Array,
  slots: Int32Array,
  rest: Float64Array,
  turns: Float64Array,
): void {
  xs.fill(0);
  ys.fill(0);
  for (let t = 0; 3 * t < slots.length; t++) {
    for (let k = 0; k < 3; k++) {
      const edge = 3 * t + k;
      const x = turns[2 * t] * rest[2 * edge] - turns[2 * t + 1] * rest[2 * edge + 1];
      const y = turns[2 * t + 1] * rest[2 * edge] + turns[2 * t] * rest[2 * edge + 1];
      const end = slots[k === 2 ? 3 * t : edge + 1];
      xs[slots[edge]] += x;
      ys[slots[edge]] += y;
      xs[end] -= x;
      ys[end] -= y;
    }
  }
}

export function relax(sheet: Sheet, tiles: readonly Tile[], size: Vec): void {
  const nodes = gatherNodes(sheet, tiles);
  const weights = new Float64Array(tiles.length);
  for (let t = 0; t < tiles.length; t++) weights[t] = LEAST_WEIGHT + shareShown(tiles[t], size);
  const springs = new Springs(nodes.xs.length, nodes.slots.length);
  const rest = addSprings(springs, nodes, tiles, weights);
  const turns = new Float64Array(2 * tiles.length);
  const forceXs = new Float64Array(nodes.xs.length);
  const forceYs = new Float64Array(nodes.xs.length);
  const slack = SLACK * Math.min(size[0], size[1]);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    fitTurns(turns, tiles, rest);
    if (iteration === 0) comb(turns, sheet, tiles, weights);
    findForces(forceXs, forceYs, nodes.slots, rest, turns);
    const accuracy = iteration === 0 ? FIRST_ACCURACY : ACCURACY;
    const movedX = springs.balance(nodes.xs, forceXs, accuracy, slack);
    const movedY = springs.balance(nodes.ys, forceYs, accuracy, slack);
    moveTiles(tiles, nodes);
    if (iteration > 0 && !movedX && !movedY) return;
  }
}
