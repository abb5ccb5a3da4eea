import { FINITE, outOfRange, readNumber, SIZE, wrongKind } from '../arguments.js';
import { checkCount, MAX_ROWS } from '../batch/rows.js';
import type { Direction } from '../types.js';
import { applyWeights, type PartCopy } from './drawn-submeshes.js';
import { createStream } from './random.js';
import { SpotStream } from './sample-stream.js';
import { allows, readSlope, type Slope } from './slope.js';
import type { Spot } from './surface-sample.js';
import { buildTable, type Table } from './triangle-cdf.js';

/** Where on a surface points may fall. */
export interface SampleOptions {
  /** The same seed gives the same points, and a larger count adds to them. Default 0. */
  seed?: number;
  /** One density per vertex, 0 or more, interpolated over each triangle. */
  weights?: ArrayLike<number>;
  /** Only where the normal is within this angle of `up`. Default π. */
  maxSlope?: number;
  /** What `maxSlope` is measured from. Default +Y. */
  up?: Direction;
  /** No two points are closer than this, in a straight line. `count` becomes the most; without it they fill the surface. */
  spacing?: number;
}

/** All that decides which spots are drawn. */
export interface Request extends SampleOptions {
  count?: number;
  density?: number;
  mask?: (spot: Spot) => number;
}

/** A {@link Request}, checked, on its surface. */
export interface Sampler {
  readonly fn: string;
  /** The argument that holds the surface. */
  readonly name: string;
  readonly seed: number;
  readonly spacing: number;
  readonly slope: Slope | null;
  readonly mask: Request['mask'];
  readonly table: Table | null;
  /** The most spots to take. */
  readonly count: number;
  /** Whether fewer is an error. With a density or a spacing, a surface that has no room just gets none. */
  readonly mustMeetCount: boolean;
  /** With a density, the count is how many of this many draws pass the slope limit and the mask. */
  readonly trials: number | null;
  /** The rows to set aside at first. */
  readonly room: number;
}

/** Draws that the slope limit and the mask may reject before the surface counts as having no room. */
const PATIENCE = 100_000;
/** Once a spot has passed there is room, however little. Only a mask that changes its mind runs out of this. */
const LONG_PATIENCE = 100 * PATIENCE;
/** A surface is full after this many tries for each spot that it took, and a few more for a small one's corners. */
const TRIES_PER_SPOT = 30;
const SPARE_TRIES = 2000;
/** The spots on a full plane, per square of the spacing. Their discs cover 48 % of it. */
const FULL = 0.61;

function refuseRows(fn: string, name: string, range: string, rows: number): never {
  outOfRange(fn, name, `${range} to give at most ${MAX_ROWS} rows, but would give about ${rows.toPrecision(2)}`);
}

export function createSampler(fn: string, name: string, partCopies: readonly PartCopy[], request: Request): Sampler {
  const { count, density, mask } = request;
  const seed = readNumber(request.seed, 0, FINITE, fn, 'seed');
  const spacing = readNumber(request.spacing, 0, SIZE, fn, 'spacing');
  if (count !== undefined) checkCount(count, fn, 'count');
  if (count !== undefined && density !== undefined) wrongKind(fn, 'count', 'left out when density is given');
  if (count === undefined && density === undefined && request.spacing === undefined) {
    wrongKind(fn, 'count', 'a number, unless density or spacing is given');
  }
  const perArea = readNumber(density, 0, SIZE, fn, 'density');
  const heaviest = applyWeights(partCopies, request.weights, fn);
  const slope = readSlope(fn, request);
  const table = buildTable(partCopies, slope);

  const mass = table?.total ?? 0;
  const trials = density === undefined ? null : Math.round(perArea * mass);
  if (trials !== null && trials > MAX_ROWS) refuseRows(fn, 'density', 'low enough', trials);
  const full = (FULL * mass) / heaviest / spacing ** 2;
  if (count === undefined && trials === null && full > MAX_ROWS) refuseRows(fn, 'spacing', 'wide enough', full);
  const room = Math.min(count ?? trials ?? MAX_ROWS, spacing > 0 ? 1024 : MAX_ROWS);
  const mustMeetCount = count !== undefined && spacing === 0;
  return { fn, name, seed, spacing, slope, mask, table, count: count ?? Infinity, mustMeetCount, trials, room };
}

/** There is no more room, which is an error only if a count must be met. */
function giveUp({ fn, name, slope, mustMeetCount }: Sampler, byMask: boolean): void {
  if (!mustMeetCount) return;
  if (byMask) outOfRange(fn, 'mask', `above 0 on some of the surface, but kept none of ${PATIENCE} spots in a row`);
  const hint = slope ? `; maxSlope is measured from up, which is [${slope.up.join(', ')}]` : '';
  outOfRange(fn, name, `a surface with some area that weights and maxSlope allow${hint}`);
}

function readChance(fn: string, chance: number): number {
  if (typeof chance !== 'number') wrongKind(fn, 'mask', `a function that returns a number, but returned ${chance}`);
  if (Number.isNaN(chance)) outOfRange(fn, 'mask', 'a function that returns 0 to 1, but returned NaN');
  return chance;
}

/** Offers `take` random spots until it has enough, or the surface is full. It returns false for one that is crowded. */
export function drawSpots(sampler: Sampler, take: (spot: Spot) => boolean): void {
  const { fn, table, slope, mask, trials } = sampler;
  if (sampler.count === 0) return;
  if (!table) {
    giveUp(sampler, false);
    return;
  }
  const stream = new SpotStream(table, sampler.seed);
  const luck = createStream(sampler.seed, 'mask');
  let wanted = trials === null ? sampler.count : 0;
  let passed = 0;
  let taken = 0;
  let misses = 0;
  let masked = false;
  for (let draw = 0; taken < wanted || draw < (trials ?? 0); draw++) {
    const spot = stream.next();
    const level = !slope || allows(slope, spot.normal);
    if (!level || (mask && luck() >= readChance(fn, mask(spot)))) {
      masked ||= level;
      if (++misses <= (passed === 0 ? PATIENCE : LONG_PATIENCE) || draw < (trials ?? 0)) continue;
      giveUp(sampler, masked);
      return;
    }
    misses = 0;
    passed++;
    if (draw < (trials ?? 0)) wanted++;
    if (taken < wanted && take(spot)) taken++;
    else if (passed > TRIES_PER_SPOT * taken + SPARE_TRIES) return;
    if (taken > MAX_ROWS) refuseRows(fn, 'spacing', 'wide enough', taken);
  }
}
