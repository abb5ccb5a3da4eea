import { vertexAt } from '../mesh/mesh.js';
import type { PartCopy } from './drawn-submeshes.js';
import { createRandom } from './random.js';
import { createSpot, drawPoint, loadCorners, loadVertices, type Spot } from './surface-sample.js';
import type { Table } from './triangle-cdf.js';
import { weigh } from './weighted-areas.js';

/** The spots that are drawn at a time. */
const HAND = 64;
/** The random numbers of a spot: one for its triangle, then four for its point. Stored seeds depend on that order. */
const DRAWS = 5;
/** The triangles that a pick weighs before it looks whether it has gone far enough. */
const STEP = 8;

function partCopyOf(firsts: Uint32Array, block: number): number {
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
function searchBlock(
  { stride, scales }: Table,
  partCopy: PartCopy,
  first: number,
  before: number,
  target: number,
): number {
  const end = Math.min(first + stride, partCopy.triangles);
  let sum = before;
  for (let from = first; from < end; from += STEP) {
    const count = Math.min(STEP, end - from);
    weigh(scales, partCopy, from, count);
    for (let i = 0; i < count; i++) {
      sum += scales.masses[i];
      if (sum > target) return from + i;
    }
  }
  return end - 1;
}

/**
 * Random spots, in the order of a seed.
 *
 * On a large mesh most of a draw is waiting for memory: for the guide, the sums, the indices and the vertices in turn.
 * So each of those steps is taken for a hand of spots, whose waits the processor can overlap.
 */
export class SpotStream {
  private readonly table: Table;
  private readonly random: () => number;
  private readonly spots: Spot[];
  private readonly randoms = new Float64Array(DRAWS * HAND);
  private readonly targets = new Float64Array(HAND);
  private readonly blocks = new Uint32Array(HAND);
  private readonly triangles = new Uint32Array(HAND);
  /** Takes what is read only to bring it into the cache, so that the compiler keeps the reads. */
  private readonly fetched = new Float64Array(HAND);
  private dealt = HAND;

  constructor(table: Table, seed: number) {
    this.table = table;
    this.random = createRandom(seed);
    this.spots = Array.from({ length: HAND }, () => createSpot(table.partCopies[0]));
  }

  /** The record is reused. */
  next(): Spot {
    if (this.dealt === HAND) this.drawHand();
    return this.spots[this.dealt++];
  }

  private drawHand(): void {
    const { randoms, random, spots } = this;
    for (let i = 0; i < randoms.length; i++) randoms[i] = random();
    this.findBlocks();
    this.findTriangles();
    this.fetchIndices();
    for (let i = 0; i < HAND; i++) loadVertices(spots[i], spots[i].partCopy, this.triangles[i]);
    this.fetchVertices();
    for (let i = 0; i < HAND; i++) loadCorners(spots[i]);
    for (let i = 0; i < HAND; i++) drawPoint(spots[i], randoms, DRAWS * i + 1);
    this.dealt = 0;
  }

  /** For each spot, the first block whose running sum is past a random share of the total. */
  private findBlocks(): void {
    const { randoms, targets, blocks } = this;
    const { sums, guide, total } = this.table;
    for (let i = 0; i < HAND; i++) {
      targets[i] = randoms[DRAWS * i] * total;
      blocks[i] = guide[Math.floor(randoms[DRAWS * i] * guide.length)];
    }
    // A target is below the total, so no step passes the last block. Steps without a branch do most of the way.
    for (let step = 0; step < 2; step++) {
      for (let i = 0; i < HAND; i++) blocks[i] += +(sums[blocks[i] + 1] <= targets[i]);
    }
    for (let i = 0; i < HAND; i++) {
      while (sums[blocks[i] + 1] <= targets[i]) blocks[i]++;
      // Rounding may have put the slice's start past the target.
      while (sums[blocks[i]] > targets[i]) blocks[i]--;
    }
  }

  private findTriangles(): void {
    const { table, targets, blocks, triangles, spots } = this;
    const { partCopies, firsts, sums, stride } = table;
    for (let i = 0; i < HAND; i++) {
      const index = partCopyOf(firsts, blocks[i]);
      const first = (blocks[i] - firsts[index]) * stride;
      spots[i].partCopy = partCopies[index];
      triangles[i] = stride === 1 ? first : searchBlock(table, partCopies[index], first, sums[blocks[i]], targets[i]);
    }
  }

  private fetchIndices(): void {
    const { triangles, spots, fetched } = this;
    for (let i = 0; i < HAND; i++) {
      const { mesh, part } = spots[i].partCopy;
      fetched[i] = vertexAt(mesh, part.start + 3 * triangles[i]);
    }
  }

  private fetchVertices(): void {
    const { spots, fetched } = this;
    for (let i = 0; i < HAND; i++) {
      const { partCopy, vertices } = spots[i];
      const { positions, normals } = partCopy.mesh;
      const a = 3 * vertices[0];
      const b = 3 * vertices[1];
      const c = 3 * vertices[2];
      fetched[i] = positions[a] + positions[b] + positions[c] + (normals ? normals[a] + normals[b] + normals[c] : 0);
    }
  }
}
