import { checkOptions, NO_OPTIONS, outOfRange } from '../arguments.js';
import { checkCount, checkLength, checkNumbers, countRows } from '../batch/rows.js';
import { lengthen } from '../math/lengthen.js';
import { createMeshData, type MeshData } from '../mesh/mesh.js';
import { submeshSlot } from '../mesh/submeshes.js';
import { listDrawnSubmeshes } from './drawn-submeshes.js';
import { PoissonDiskGrid } from './poisson-disk.js';
import { createSurfaceSampler, generateSamples, type SampleOptions } from './sampler.js';

/** Triangles as packed arrays. Without `normals`, a triangle (a, b, c) faces along (b − a) × (c − a). */
export interface SurfaceGeometry {
  /** Three numbers per vertex. */
  positions: ArrayLike<number>;
  /** Three per triangle. Without them, every three vertices are a triangle. */
  indices?: ArrayLike<number> | null;
  /** Three numbers per vertex. */
  normals?: ArrayLike<number> | null;
}

/** Points on a surface: three numbers each in both arrays. `batchAlign` and `alignInstances` take it as it is. */
export interface Samples {
  positions: Float32Array;
  /** Of unit length. */
  normals: Float32Array;
}

function checkIndices(indices: ArrayLike<number>, vertexCount: number, fn: string): void {
  checkNumbers(indices, fn, 'indices');
  if (indices.length % 3 !== 0) outOfRange(fn, 'indices', `3 per triangle, but has ${indices.length}`);
  for (let i = 0; i < indices.length; i++) {
    if (!(Number.isInteger(indices[i]) && indices[i] >= 0 && indices[i] < vertexCount)) {
      outOfRange(fn, `indices[${i}]`, `a whole number below ${vertexCount}, but is ${indices[i]}`);
    }
  }
}

function readSurfaceGeometry(fn: string, geometry: SurfaceGeometry): MeshData {
  checkOptions(geometry, fn, 'geometry');
  const { positions, normals = null, indices = null } = geometry;
  const vertexCount = countRows(positions, fn, 'positions');
  if (normals) checkLength(normals, 3 * vertexCount, fn, 'normals');
  if (indices) checkIndices(indices, vertexCount, fn);
  else if (vertexCount % 3 !== 0) {
    outOfRange(fn, 'positions', `3 vertices per triangle without indices, but has ${vertexCount}`);
  }
  const mesh = { ...createMeshData(), positions, normals: normals || null, indices: indices || null };
  mesh.end = submeshSlot(mesh.submeshes, 0).end = indices ? indices.length : vertexCount;
  return mesh;
}

/**
 * `count` random points on a surface, uniform by area, with interpolated normals.
 *
 * With `spacing` (Poisson-disk sampling) there may be fewer, and a `count` of `undefined` fills the surface.
 * `count` is 16,777,216 at most. Triangles with a vertex that is not finite get no points.
 *
 * @throws RangeError if the lengths do not fit, an index or `count` is out of range, or no surface qualifies for a
 * `count` without `spacing`.
 * @example
 * batchAlign(matrices, sampleSurface({ positions, indices, normals }, 5000, { seed: 7, maxSlope: 0.6 }));
 */
export function sampleSurface(
  geometry: SurfaceGeometry,
  count: number | undefined,
  options: SampleOptions = NO_OPTIONS,
): Samples {
  const fn = 'sampleSurface';
  checkOptions(options, fn);
  const { seed, weights, maxSlope, up, spacing } = options;
  if (spacing === undefined) checkCount(count as number, fn, 'count');
  const submeshes = listDrawnSubmeshes([{ copies: [readSurfaceGeometry(fn, geometry)], uvs: null }], true);
  const sampler = createSurfaceSampler(fn, 'geometry', submeshes, { count, seed, weights, maxSlope, up, spacing });
  const grid = sampler.spacing > 0 ? new PoissonDiskGrid(sampler.spacing) : null;
  let positions = new Float32Array(3 * sampler.initialCapacity);
  let normals = new Float32Array(3 * sampler.initialCapacity);
  let end = 0;
  generateSamples(sampler, ({ point, normal }) => {
    if (grid) {
      // Round first, so that the spacing holds between the float32 points that are returned.
      for (let i = 0; i < 3; i++) point[i] = Math.fround(point[i]);
      if (!grid.hasRoom(point)) return false;
      grid.add(point);
    }
    if (end === positions.length) {
      positions = lengthen(positions, 2 * end);
      normals = lengthen(normals, 2 * end);
    }
    for (let i = 0; i < 3; i++, end++) {
      positions[end] = point[i];
      normals[end] = normal[i];
    }
    return true;
  });
  return end === positions.length
    ? { positions, normals }
    : { positions: positions.slice(0, end), normals: normals.slice(0, end) };
}
