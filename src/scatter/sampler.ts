import { NEARLY_PARALLEL, readUp } from '../align/options.js';
import { FINITE, LIMIT, outOfRange, readNumber } from '../arguments.js';
import { checkLength } from '../batch/rows.js';
import { dot, load, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import { blendNormals, createCorners, faceNormal, interpolate } from '../mesh/triangle.js';
import type { Direction, NumberArray } from '../types.js';
import { createRandom } from './random.js';

/** Triangles as packed arrays. Without `normals`, a triangle (a, b, c) faces along (b − a) × (c − a). */
export interface SurfaceGeometry {
  /** Three numbers per vertex. */
  positions: ArrayLike<number>;
  /** Three per triangle. Without them, every three vertices are a triangle. */
  indices?: ArrayLike<number> | null;
  /** Three numbers per vertex. */
  normals?: ArrayLike<number> | null;
}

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
}

/** Draws in a row that the slope limit may reject before the surface counts as having no room. */
const PATIENCE = 100_000;

const points = createCorners();
const normals = createCorners();
const weights = vec3();
const face = vec3();
const shares = vec3();
const point = vec3();
const normal = vec3();
const gap = vec3();

export function checkWeights(given: ArrayLike<number> | undefined, vertices: number, fn: string): void {
  if (given === undefined) return;
  checkLength(given, vertices, fn, 'weights');
  for (let i = 0; i < vertices; i++) {
    if (!(given[i] >= 0 && given[i] < Infinity))
      outOfRange(fn, `weights[${i}]`, `finite and 0 or more, but is ${given[i]}`);
  }
}

function loadTriangle(geometry: SurfaceGeometry, densities: ArrayLike<number> | undefined, triangle: number): void {
  for (let i = 0; i < 3; i++) {
    const vertex = geometry.indices ? geometry.indices[3 * triangle + i] : 3 * triangle + i;
    load(points[i], geometry.positions, vertex);
    if (geometry.normals) load(normals[i], geometry.normals, vertex);
    else normals[i].fill(0);
    weights[i] = densities ? densities[vertex] : 1;
  }
  faceNormal(face, points);
}

/** The angle between unit vectors, from their chord. */
function angleTo(a: Vec, b: Vec): number {
  subtract(gap, a, b);
  return 2 * Math.asin(Math.min(1, Math.sqrt(dot(gap, gap)) / 2));
}

/** False only if no normal of the loaded triangle is within `limit` of `up`. */
function mayQualify(up: Vec, limit: number): boolean {
  let nearest = Math.PI;
  let spread = 0;
  for (let i = 0; i < 3; i++) {
    if (!normalize(normals[i], normals[i])) normalize(normals[i], face);
    nearest = Math.min(nearest, angleTo(normals[i], up));
  }
  for (let i = 0; i < 3; i++) spread = Math.max(spread, angleTo(normals[i], normals[(i + 1) % 3]));
  return spread > Math.PI / 2 || nearest - spread <= limit;
}

/** The running sum of each triangle's area times its mean weight. */
function accumulate(
  geometry: SurfaceGeometry,
  densities: ArrayLike<number> | undefined,
  up: Vec,
  limit: number,
): Float64Array {
  const sums = new Float64Array((geometry.indices?.length ?? geometry.positions.length / 3) / 3);
  let total = 0;
  for (let triangle = 0; triangle < sums.length; triangle++) {
    loadTriangle(geometry, densities, triangle);
    const mass = Math.sqrt(dot(face, face)) * (weights[0] + weights[1] + weights[2]);
    if (mass > 0 && mass < Infinity && (limit >= Math.PI || mayQualify(up, limit))) total += mass;
    sums[triangle] = total;
  }
  return sums;
}

/** The first triangle whose running sum is past `share` of the total. */
function findTriangle(sums: Float64Array, share: number): number {
  const target = share * sums[sums.length - 1];
  let low = 0;
  let high = sums.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sums[middle] > target) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Draws `shares` with a density that follows `weights` linearly. That is a mixture of three densities, each in
 * proportion to one share; cutting the unit interval in four, and giving that corner two pieces, draws from it.
 */
function drawShares(random: () => number): void {
  const pick = random() * (weights[0] + weights[1] + weights[2]);
  const corner = pick < weights[0] ? 0 : pick < weights[0] + weights[1] ? 1 : 2;
  const a = random();
  const b = random();
  const c = random();
  const least = Math.min(a, b, c);
  const rest = 1 - Math.max(a, b, c);
  shares[corner] = 1 - least - rest;
  shares[(corner + 1) % 3] = least;
  shares[(corner + 2) % 3] = rest;
}

/** Fills `out` with points of a checked geometry. `name` is the argument that an error blames. */
export function drawSamples(
  fn: string,
  name: string,
  out: { positions: NumberArray; normals: NumberArray },
  geometry: SurfaceGeometry,
  options: SampleOptions,
): void {
  const random = createRandom(readNumber(options.seed, 0, FINITE, fn, 'seed'));
  const limit = readNumber(options.maxSlope, Math.PI, LIMIT, fn, 'maxSlope') + NEARLY_PARALLEL;
  const up = vec3();
  readUp(up, options.up, fn);
  normalize(up, up);
  const noRoom = (): never => outOfRange(fn, name, 'a surface with some area that weights and maxSlope allow');
  const sums = accumulate(geometry, options.weights, up, limit);
  if (out.positions.length > 0 && !(sums[sums.length - 1] > 0)) noRoom();

  for (let at = 0, misses = 0; at < out.positions.length; ) {
    loadTriangle(geometry, options.weights, findTriangle(sums, random()));
    drawShares(random);
    if (!blendNormals(normal, normals, shares)) normalize(normal, face);
    if (limit < Math.PI && angleTo(normal, up) > limit) {
      if (++misses > PATIENCE) noRoom();
      continue;
    }
    misses = 0;
    interpolate(point, points, shares);
    for (let i = 0; i < 3; i++, at++) {
      out.positions[at] = point[i];
      out.normals[at] = normal[i];
    }
  }
}
