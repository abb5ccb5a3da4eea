import type { DrawnSubmesh } from './drawn-submeshes.js';
import type { SlopeLimit } from './slope.js';
import { createSurfaceSample, type SurfaceSample } from './surface-sample.js';
import { AREAS_PER_CALL, createWeightedAreaReader, type WeightedAreaReader } from './weighted-areas.js';

/**
 * The cumulative distribution function (CDF) of a surface's weighted triangle areas, for picking triangles at random.
 *
 * It has one entry per block of triangles. A block is a single triangle, unless geometry is instanced many times: then
 * blocks grow to bound the memory, and each pick recomputes the areas within its block. Instances cannot share entries,
 * because their areas differ by rounding, and that would change the points of a stored seed.
 */
export interface TriangleCdf {
  readonly submeshes: readonly DrawnSubmesh[];
  /** The triangles per block. The last block of a submesh may have fewer. */
  readonly blockSize: number;
  /** The first block of each submesh, followed by the number of blocks. */
  readonly firstBlocks: Uint32Array;
  /** The weighted area before each block, followed by the total. */
  readonly sums: Float64Array;
  readonly total: number;
  /** Divides the total into equal intervals, and holds the block in which each starts. It replaces a binary search. */
  readonly guideTable: Uint32Array;
  readonly readAreas: WeightedAreaReader;
}

/** The CDF may have one block per distinct triangle, plus this many per submesh: as much memory as its two matrices. */
const EXTRA_BLOCKS_PER_SUBMESH = 32;
const BLOCKS_PER_GUIDE_ENTRY = 2;
/** A smaller total is nearly subnormal, where a random fraction of it could round up to the whole. */
const MIN_TOTAL = 1e-300;
/** A search within a block computes this many areas at a time, so that it can stop early. */
const SEARCH_STEP = 8;

function chooseBlockSize(submeshes: readonly DrawnSubmesh[]): number {
  let drawnTriangles = 0;
  let maxBlocks = EXTRA_BLOCKS_PER_SUBMESH * submeshes.length;
  const seen = new Set<ArrayLike<number>>();
  for (const { mesh, triangleCount } of submeshes) {
    const geometry = mesh.indices ?? mesh.positions;
    if (!seen.has(geometry)) maxBlocks += geometry.length / (mesh.indices ? 3 : 9);
    seen.add(geometry);
    drawnTriangles += triangleCount;
  }
  return Math.ceil(drawnTriangles / maxBlocks);
}

/** Adds the blocks of a submesh to `sums`, of which the first is number `block`. */
function accumulateAreas(
  sums: Float64Array,
  block: number,
  blockSize: number,
  submesh: DrawnSubmesh,
  readAreas: WeightedAreaReader,
): void {
  let total = sums[block];
  let at = block + 1;
  let leftInBlock = blockSize;
  for (let first = 0; first < submesh.triangleCount; first += AREAS_PER_CALL) {
    const count = Math.min(AREAS_PER_CALL, submesh.triangleCount - first);
    const areas = readAreas(submesh, first, count);
    for (let i = 0; i < count; i++) {
      total += areas[i];
      sums[at] = total;
      if (--leftInBlock > 0) continue;
      leftInBlock = blockSize;
      at++;
    }
  }
}

function buildGuideTable(sums: Float64Array): Uint32Array {
  const blockCount = sums.length - 1;
  const guideTable = new Uint32Array(Math.ceil(blockCount / BLOCKS_PER_GUIDE_ENTRY));
  const interval = sums[blockCount] / guideTable.length;
  for (let i = 0, block = 0; i < guideTable.length; i++) {
    while (block < blockCount - 1 && sums[block + 1] <= i * interval) block++;
    guideTable[i] = block;
  }
  return guideTable;
}

/** Returns null if there is no area to sample. */
export function buildTriangleCdf(submeshes: readonly DrawnSubmesh[], slope: SlopeLimit | null): TriangleCdf | null {
  if (submeshes.length === 0) return null;
  const blockSize = chooseBlockSize(submeshes);
  const firstBlocks = new Uint32Array(submeshes.length + 1);
  for (const [i, { triangleCount }] of submeshes.entries()) {
    firstBlocks[i + 1] = firstBlocks[i] + Math.ceil(triangleCount / blockSize);
  }
  const sums = new Float64Array(firstBlocks[submeshes.length] + 1);
  const readAreas = createWeightedAreaReader(createSurfaceSample(submeshes[0]), slope);
  for (const [i, submesh] of submeshes.entries()) accumulateAreas(sums, firstBlocks[i], blockSize, submesh, readAreas);
  const total = sums[sums.length - 1];
  if (!(total > MIN_TOTAL && total < Infinity)) return null;
  return { submeshes, blockSize, firstBlocks, sums, total, guideTable: buildGuideTable(sums), readAreas };
}

/** For each of `fractions`, in [0, 1), finds the block in which the CDF passes that fraction of its total. */
export function findBlocks(
  blocks: Uint32Array,
  { sums, guideTable, total }: TriangleCdf,
  fractions: Float64Array,
): void {
  for (let i = 0; i < blocks.length; i++) blocks[i] = guideTable[Math.floor(fractions[i] * guideTable.length)];
  // Two steps without a branch finish most searches, and let the CPU overlap their cache misses.
  for (let step = 0; step < 2; step++) {
    for (let i = 0; i < blocks.length; i++) blocks[i] += +(sums[blocks[i] + 1] <= fractions[i] * total);
  }
  for (let i = 0; i < blocks.length; i++) {
    while (sums[blocks[i] + 1] <= fractions[i] * total) blocks[i]++;
    // Rounding may have put the guide table's entry too far on.
    while (sums[blocks[i]] > fractions[i] * total) blocks[i]--;
  }
}

function findSubmeshOfBlock(firstBlocks: Uint32Array, block: number): number {
  let low = 0;
  let high = firstBlocks.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (firstBlocks[middle] <= block) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Finds the triangle of `block` at which the CDF passes `fraction` of its total, and sets `out.submesh` to its submesh. */
export function findTriangleInBlock(out: SurfaceSample, cdf: TriangleCdf, block: number, fraction: number): number {
  const index = findSubmeshOfBlock(cdf.firstBlocks, block);
  const submesh = cdf.submeshes[index];
  let triangle = (block - cdf.firstBlocks[index]) * cdf.blockSize;
  out.submesh = submesh;
  if (cdf.blockSize === 1) return triangle;
  const last = Math.min(triangle + cdf.blockSize, submesh.triangleCount) - 1;
  let sum = cdf.sums[block];
  let areas!: Float64Array;
  for (let i = 0; triangle < last; i++, triangle++) {
    if (i % SEARCH_STEP === 0) areas = cdf.readAreas(submesh, triangle, Math.min(SEARCH_STEP, last - triangle));
    sum += areas[i % SEARCH_STEP];
    if (sum > fraction * cdf.total) break;
  }
  return triangle;
}
