import { checkOptions, NO_OPTIONS, outOfRange } from '../arguments.js';
import { checkCount, checkLength, checkNumbers, countRows } from '../batch/rows.js';
import { checkWeights, drawSamples, type SampleOptions, type SurfaceGeometry } from './sampler.js';

/** Points on a surface: three numbers each in both arrays. It fits `batchAlign` and `alignInstances`. */
export interface Samples {
  positions: Float32Array;
  /** Unit. */
  normals: Float32Array;
}

function checkIndices(indices: ArrayLike<number>, vertices: number, fn: string): void {
  checkNumbers(indices, fn, 'indices');
  if (indices.length % 3 !== 0) outOfRange(fn, 'indices', `3 per triangle, but has ${indices.length}`);
  for (let i = 0; i < indices.length; i++) {
    if (!(Number.isInteger(indices[i]) && indices[i] >= 0 && indices[i] < vertices)) {
      outOfRange(fn, `indices[${i}]`, `a whole number below ${vertices}, but is ${indices[i]}`);
    }
  }
}

/**
 * Exactly `count` random points on a surface, uniform by area, with interpolated normals.
 *
 * `count` is 16,777,216 at most. Triangles with a corner that is not finite get no points.
 *
 * @throws RangeError if the lengths do not fit, an index or `count` is out of range, or no surface qualifies.
 * @example
 * batchAlign(matrices, sampleSurface({ positions, indices, normals }, 5000, { seed: 7, maxSlope: 0.6 }));
 */
export function sampleSurface(geometry: SurfaceGeometry, count: number, options: SampleOptions = NO_OPTIONS): Samples {
  const fn = 'sampleSurface';
  checkCount(count, fn, 'count');
  checkOptions(geometry, fn, 'geometry');
  checkOptions(options, fn);
  const vertices = countRows(geometry.positions, fn, 'positions');
  if (geometry.normals) checkLength(geometry.normals, 3 * vertices, fn, 'normals');
  if (geometry.indices) checkIndices(geometry.indices, vertices, fn);
  else if (vertices % 3 !== 0)
    outOfRange(fn, 'positions', `3 vertices per triangle without indices, but has ${vertices}`);
  checkWeights(options.weights, vertices, fn);
  const samples = { positions: new Float32Array(3 * count), normals: new Float32Array(3 * count) };
  drawSamples(fn, 'geometry', samples, geometry, options);
  return samples;
}
