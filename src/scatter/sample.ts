import { checkOptions, NO_OPTIONS, outOfRange } from '../arguments.js';
import { checkCount, checkLength, checkNumbers, countRows } from '../batch/rows.js';
import { createMeshData, type MeshData } from '../mesh/mesh.js';
import { partSlot } from '../mesh/parts.js';
import { readPartCopies } from './drawn-submeshes.js';
import { lengthen } from './lengthen.js';
import { SpacingGrid } from './poisson-disk.js';
import { createSampler, drawSpots, type SampleOptions } from './sampler.js';

/** Triangles as packed arrays. Without `normals`, a triangle (a, b, c) faces along (b − a) × (c − a). */
export interface SurfaceGeometry {
  /** Three numbers per vertex. */
  positions: ArrayLike<number>;
  /** Three per triangle. Without them, every three vertices are a triangle. */
  indices?: ArrayLike<number> | null;
  /** Three numbers per vertex. */
  normals?: ArrayLike<number> | null;
}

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

function readGeometry(fn: string, geometry: SurfaceGeometry): MeshData {
  checkOptions(geometry, fn, 'geometry');
  const { positions, normals = null, indices = null } = geometry;
  const vertices = countRows(positions, fn, 'positions');
  if (normals) checkLength(normals, 3 * vertices, fn, 'normals');
  if (indices) checkIndices(indices, vertices, fn);
  else if (vertices % 3 !== 0) {
    outOfRange(fn, 'positions', `3 vertices per triangle without indices, but has ${vertices}`);
  }
  const mesh = { ...createMeshData(), positions, normals: normals || null, indices: indices || null };
  mesh.end = partSlot(mesh.parts, 0).end = indices ? indices.length : vertices;
  return mesh;
}

/**
 * `count` random points on a surface, uniform by area, with interpolated normals.
 *
 * With `spacing` there may be fewer, and a `count` of `undefined` fills the surface. `count` is 16,777,216 at most.
 * Triangles with a corner that is not finite get no points.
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
  const partCopies = readPartCopies([{ copies: [readGeometry(fn, geometry)], uvs: null }], true);
  const sampler = createSampler(fn, 'geometry', partCopies, { count, seed, weights, maxSlope, up, spacing });
  const grid = sampler.spacing > 0 ? new SpacingGrid(sampler.spacing) : null;
  let positions = new Float32Array(3 * sampler.room);
  let normals = new Float32Array(3 * sampler.room);
  let end = 0;
  drawSpots(sampler, ({ point, normal }) => {
    if (grid) {
      // The spacing is to hold between the points as they are stored.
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
