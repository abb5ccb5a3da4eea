import type { PartCopy } from './drawn-submeshes.js';
import type { Slope } from './slope.js';
import { createSpot } from './surface-sample.js';
import { createScales, RUN, type Scales, weigh } from './weighted-areas.js';

/**
 * Picks triangles in proportion to their masses, from running sums over blocks of them.
 *
 * A block is one triangle, unless geometry is drawn many times over. Then blocks grow so that the table does not, and a
 * pick weighs its block again. Copies cannot share sums: even the rounding of their matrices would move a seed's points.
 */
export interface Table {
  readonly partCopies: readonly PartCopy[];
  /** Triangles per block. The last block of a part copy may be short. */
  readonly stride: number;
  /** The first block of each part copy, and then the number of blocks. */
  readonly firsts: Uint32Array;
  /** The mass before each block, and then the total. */
  readonly sums: Float64Array;
  readonly total: number;
  /** For each of some equal slices of the total, the block in which it starts. */
  readonly guide: Uint32Array;
  readonly scales: Scales;
}

/** The blocks that each part copy adds to the table's allowance. Their sums take as much room as its matrices. */
const BLOCKS_PER_COPY = 32;
const BLOCKS_PER_SLICE = 2;
/** Not far below this, a share of the total rounds to all of it. */
const LEAST_TOTAL = 1e-300;

function chooseStride(partCopies: readonly PartCopy[]): number {
  let drawn = 0;
  let allowance = BLOCKS_PER_COPY * partCopies.length;
  const seen = new Set<ArrayLike<number>>();
  for (const { mesh, triangles } of partCopies) {
    const geometry = mesh.indices ?? mesh.positions;
    if (!seen.has(geometry)) allowance += geometry.length / (mesh.indices ? 3 : 9);
    seen.add(geometry);
    drawn += triangles;
  }
  return Math.ceil(drawn / allowance);
}

/** Fills the sums that follow those of the blocks from `block` on. */
function accumulate(sums: Float64Array, block: number, stride: number, partCopy: PartCopy, scales: Scales): void {
  const { masses } = scales;
  let total = sums[block];
  let at = block + 1;
  let left = stride;
  for (let first = 0; first < partCopy.triangles; first += RUN) {
    const count = Math.min(RUN, partCopy.triangles - first);
    weigh(scales, partCopy, first, count);
    for (let i = 0; i < count; i++) {
      total += masses[i];
      sums[at] = total;
      if (--left > 0) continue;
      left = stride;
      at++;
    }
  }
}

function buildGuide(sums: Float64Array): Uint32Array {
  const blocks = sums.length - 1;
  const guide = new Uint32Array(Math.ceil(blocks / BLOCKS_PER_SLICE));
  const width = sums[blocks] / guide.length;
  for (let slice = 0, block = 0; slice < guide.length; slice++) {
    const start = slice * width;
    while (block < blocks - 1 && sums[block + 1] <= start) block++;
    guide[slice] = block;
  }
  return guide;
}

/** Null if the part copies have no mass. */
export function buildTable(partCopies: readonly PartCopy[], slope: Slope | null): Table | null {
  if (partCopies.length === 0) return null;
  const stride = chooseStride(partCopies);
  const firsts = new Uint32Array(partCopies.length + 1);
  for (const [i, { triangles }] of partCopies.entries()) firsts[i + 1] = firsts[i] + Math.ceil(triangles / stride);
  const sums = new Float64Array(firsts[partCopies.length] + 1);
  const scales = createScales(createSpot(partCopies[0]), slope);
  for (const [i, partCopy] of partCopies.entries()) accumulate(sums, firsts[i], stride, partCopy, scales);
  const total = sums[sums.length - 1];
  return total > LEAST_TOTAL && total < Infinity
    ? { partCopies, stride, firsts, sums, total, guide: buildGuide(sums), scales }
    : null;
}
