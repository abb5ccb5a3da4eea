import { createScales, RUN, type Scales, weigh } from './masses.js';
import type { Slope } from './slope.js';
import { createSpot, loadTriangle, type Spot } from './spot.js';
import type { Piece } from './surface.js';

/**
 * Picks triangles in proportion to their masses, from running sums over blocks of them.
 *
 * A block is one triangle, unless geometry is drawn many times over. Then blocks grow so that the table does not, and a
 * pick weighs its block again. Copies cannot share sums: even the rounding of their matrices would move a seed's points.
 */
export interface Table {
  readonly pieces: readonly Piece[];
  /** Triangles per block. The last block of a piece may be short. */
  readonly stride: number;
  /** The first block of each piece, and then the number of blocks. */
  readonly firsts: Uint32Array;
  /** The mass before each block, and then the total. */
  readonly sums: Float64Array;
  readonly total: number;
  /** For each of some equal slices of the total, the block in which it starts. */
  readonly guide: Uint32Array;
  readonly scales: Scales;
}

/** The blocks that each piece adds to the table's allowance. Their sums take as much room as its matrices. */
const BLOCKS_PER_PIECE = 32;
const BLOCKS_PER_SLICE = 2;
/** The triangles that a pick weighs before it looks whether it has gone far enough. */
const STEP = 8;

function chooseStride(pieces: readonly Piece[]): number {
  let drawn = 0;
  let allowance = BLOCKS_PER_PIECE * pieces.length;
  const seen = new Set<ArrayLike<number>>();
  for (const { mesh, triangles } of pieces) {
    const geometry = mesh.indices ?? mesh.positions;
    if (!seen.has(geometry)) allowance += geometry.length / (mesh.indices ? 3 : 9);
    seen.add(geometry);
    drawn += triangles;
  }
  return Math.ceil(drawn / allowance);
}

/** Fills the sums that follow those of the blocks from `block` on. */
function accumulate(sums: Float64Array, block: number, stride: number, piece: Piece, scales: Scales): void {
  const { masses } = scales;
  let total = sums[block];
  let at = block + 1;
  let left = stride;
  for (let first = 0; first < piece.triangles; first += RUN) {
    const count = Math.min(RUN, piece.triangles - first);
    weigh(scales, piece, first, count);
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
    while (block < blocks - 1 && sums[block + 1] <= slice * width) block++;
    guide[slice] = block;
  }
  return guide;
}

/** Null if the pieces have no mass. */
export function buildTable(pieces: readonly Piece[], slope: Slope | null): Table | null {
  if (pieces.length === 0) return null;
  const stride = chooseStride(pieces);
  const firsts = new Uint32Array(pieces.length + 1);
  for (const [i, { triangles }] of pieces.entries()) firsts[i + 1] = firsts[i] + Math.ceil(triangles / stride);
  const sums = new Float64Array(firsts[pieces.length] + 1);
  const scales = createScales(createSpot(pieces[0]), slope);
  for (const [i, piece] of pieces.entries()) accumulate(sums, firsts[i], stride, piece, scales);
  const total = sums[sums.length - 1];
  return total > 0 && total < Infinity
    ? { pieces, stride, firsts, sums, total, guide: buildGuide(sums), scales }
    : null;
}

function pieceOf(firsts: Uint32Array, block: number): number {
  let low = 0;
  let high = firsts.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (firsts[middle] <= block) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The first triangle of a block, which starts at `first` after a mass of `before`, to pass `target`. */
function searchBlock({ stride, scales }: Table, piece: Piece, first: number, before: number, target: number): number {
  const end = Math.min(first + stride, piece.triangles);
  let sum = before;
  for (let from = first; from < end; from += STEP) {
    const count = Math.min(STEP, end - from);
    weigh(scales, piece, from, count);
    for (let i = 0; i < count; i++) {
      sum += scales.masses[i];
      if (sum > target) return from + i;
    }
  }
  return end - 1;
}

/** Puts `spot` on the first triangle whose running sum is past a random share of the total. */
export function drawTriangle(spot: Spot, table: Table, random: () => number): void {
  const { sums, guide, firsts, stride } = table;
  const share = random();
  const target = share * table.total;
  let block = guide[Math.floor(share * guide.length)];
  // Rounding may have put the slice's start past the target.
  while (sums[block] > target) block--;
  while (sums[block + 1] <= target && block < sums.length - 2) block++;
  const index = pieceOf(firsts, block);
  const piece = table.pieces[index];
  const first = (block - firsts[index]) * stride;
  loadTriangle(spot, piece, stride === 1 ? first : searchBlock(table, piece, first, sums[block], target));
}
