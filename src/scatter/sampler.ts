/** Rejection sampling of a surface: random candidates are tested against the slope limit, the mask and the spacing. */
import { FINITE, MAGNITUDE, outOfRange, readNumber, wrongKind } from '../arguments.js';
import { checkCount, MAX_ROWS } from '../batch/rows.js';
import type { Direction } from '../types.js';
import { assignWeights, type DrawnSubmesh } from './drawn-submeshes.js';
import { createRandomFor } from './random.js';
import { createSampleStream } from './sample-stream.js';
import { isWithinSlope, readSlopeLimit, type SlopeLimit } from './slope.js';
import type { SurfaceSample } from './surface-sample.js';
import { buildTriangleCdf, type TriangleCdf } from './triangle-cdf.js';

/** Where on a surface points may fall. */
export interface SampleOptions {
  /** The same seed gives the same points, and a larger count adds to them. Default 0. */
  seed?: number;
  /** One density per vertex, 0 or more, interpolated over each triangle. */
  weights?: ArrayLike<number>;
  /** Points fall only where the normal is within this angle of `up`. Default π. */
  maxSlope?: number;
  /** The direction that `maxSlope` is measured from. Default +Y. */
  up?: Direction;
  /**
   * The minimum straight-line distance between points (Poisson-disk sampling). `count` is then an upper limit, and
   * without it the points fill the surface.
   */
  spacing?: number;
}

/** Returns the probability that a sample is kept. */
export type SampleMask = (sample: SurfaceSample) => number;

/** The checked sampling options, and the surface that they apply to. */
export interface SurfaceSampler {
  /** The public function and its surface argument, as errors name them. */
  readonly fn: string;
  readonly name: string;
  readonly seed: number;
  readonly spacing: number;
  readonly slope: SlopeLimit | null;
  readonly mask: SampleMask | undefined;
  readonly cdf: TriangleCdf | null;
  /** The number of samples to accept. With a density it is undefined, and `densityTrials` decides. */
  readonly count: number | undefined;
  /** With a density, the count is however many of this many candidates pass the slope limit and the mask. */
  readonly densityTrials: number | null;
  /** How many samples the caller should allocate for at first. */
  readonly initialCapacity: number;
}

/** The surface counts as empty if the slope limit and the mask reject this many candidates before any passes. */
const MAX_REJECTIONS = 100_000;
/** Once a candidate has passed, some area is known to qualify. This limit only stops a mask whose answers change. */
const MAX_REJECTIONS_AFTER_PASS = 100 * MAX_REJECTIONS;
/** Poisson-disk sampling ends after this many attempts per accepted sample, plus some to fill a small surface's corners. */
const ATTEMPTS_PER_SAMPLE = 30;
const EXTRA_ATTEMPTS = 2000;
/** The samples per spacing² on a plane that has been filled. Their disks cover 48 % of it. */
const FILLED_DENSITY = 0.61;

function throwTooManySamples(fn: string, option: string, advice: string, count: number): never {
  outOfRange(fn, option, `${advice} to give at most ${MAX_ROWS} rows, but would give about ${count.toPrecision(2)}`);
}

export function createSurfaceSampler(
  fn: string,
  name: string,
  submeshes: DrawnSubmesh[],
  options: SampleOptions & { count?: number; density?: number; mask?: SampleMask },
): SurfaceSampler {
  const { count, density, mask } = options;
  const seed = readNumber(options.seed, 0, FINITE, fn, 'seed');
  const spacing = readNumber(options.spacing, 0, MAGNITUDE, fn, 'spacing');
  if (count !== undefined) checkCount(count, fn, 'count');
  if (count !== undefined && density !== undefined) wrongKind(fn, 'count', 'left out when density is given');
  const fillsSurface = count === undefined && density === undefined;
  if (fillsSurface && options.spacing === undefined)
    wrongKind(fn, 'count', 'a number, unless density or spacing is given');
  const samplesPerArea = readNumber(density, 0, MAGNITUDE, fn, 'density');
  const maxWeight = assignWeights(submeshes, options.weights, fn);
  const slope = readSlopeLimit(fn, options);
  const cdf = buildTriangleCdf(submeshes, slope);

  const weightedArea = cdf?.total ?? 0;
  const densityTrials = density === undefined ? null : Math.round(samplesPerArea * weightedArea);
  if (densityTrials && densityTrials > MAX_ROWS) throwTooManySamples(fn, 'density', 'low enough', densityTrials);
  const countIfFilled = (FILLED_DENSITY * weightedArea) / maxWeight / spacing ** 2;
  if (fillsSurface && countIfFilled > MAX_ROWS) throwTooManySamples(fn, 'spacing', 'wide enough', countIfFilled);
  const initialCapacity = Math.min(count ?? densityTrials ?? MAX_ROWS, spacing > 0 ? 1024 : MAX_ROWS);
  return { fn, name, seed, spacing, slope, mask, cdf, count, densityTrials, initialCapacity };
}

/** Running out of surface is an error only for an exact count. With a density or a spacing, there are just fewer samples. */
function throwIfCountIsExact({ fn, name, slope, count, spacing }: SurfaceSampler, blameMask: boolean): void {
  if (count === undefined || spacing > 0) return;
  if (blameMask)
    outOfRange(fn, 'mask', `above 0 on some of the surface, but kept none of ${MAX_REJECTIONS} samples in a row`);
  const hint = slope ? `; maxSlope is measured from up, which is [${slope.up.join(', ')}]` : '';
  outOfRange(fn, name, `a surface with some area that weights and maxSlope allow${hint}`);
}

function checkMaskResult(fn: string, result: number): number {
  if (typeof result !== 'number') wrongKind(fn, 'mask', `a function that returns a number, but returned ${result}`);
  if (Number.isNaN(result)) outOfRange(fn, 'mask', 'a function that returns 0 to 1, but returned NaN');
  return result;
}

/**
 * Calls `accept` with samples that pass the slope limit and the mask, until it has accepted enough or the surface is
 * full. `accept` returns false for a sample that is too close to an earlier one.
 */
export function generateSamples(sampler: SurfaceSampler, accept: (sample: SurfaceSample) => boolean): void {
  const { fn, cdf, slope, mask, densityTrials } = sampler;
  if (sampler.count === 0) return;
  if (!cdf) {
    throwIfCountIsExact(sampler, false);
    return;
  }
  const nextCandidate = createSampleStream(cdf, sampler.seed);
  const random = createRandomFor('mask', sampler.seed);
  let wanted = densityTrials === null ? (sampler.count ?? Infinity) : 0;
  let passed = 0;
  let accepted = 0;
  let rejectedInARow = 0;
  let maskHasRejected = false;
  for (let trial = 0; accepted < wanted || trial < (densityTrials ?? 0); trial++) {
    const isDensityTrial = trial < (densityTrials ?? 0);
    const sample = nextCandidate();
    const slopeAllows = !slope || isWithinSlope(slope, sample.normal);
    if (!slopeAllows || (mask && random() >= checkMaskResult(fn, mask(sample)))) {
      maskHasRejected ||= slopeAllows;
      if (++rejectedInARow <= (passed === 0 ? MAX_REJECTIONS : MAX_REJECTIONS_AFTER_PASS) || isDensityTrial) continue;
      throwIfCountIsExact(sampler, maskHasRejected);
      return;
    }
    rejectedInARow = 0;
    passed++;
    if (isDensityTrial) wanted++;
    if (accepted < wanted && accept(sample)) accepted++;
    else if (passed > ATTEMPTS_PER_SAMPLE * accepted + EXTRA_ATTEMPTS) return;
    if (accepted > MAX_ROWS) throwTooManySamples(fn, 'spacing', 'wide enough', accepted);
  }
}
