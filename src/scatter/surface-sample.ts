import { transformPoint, transformTransposed } from '../math/matrix.js';
import { normalize, type Vec, vec3 } from '../math/vector.js';
import { vertexAt } from '../mesh/mesh.js';
import {
  blendNormals,
  type Corners,
  createCorners,
  faceNormal,
  interpolate,
  poseNormals,
  posePoints,
} from '../mesh/triangle.js';
import type { DrawnSubmesh } from './drawn-submeshes.js';

/** A point on a surface, with the triangle that it lies on. */
export interface SurfaceSample {
  submesh: DrawnSubmesh;
  /** The triangle's vertex indices (a, b, c), ordered so that (b − a) × (c − a) faces the drawn side in world space. */
  readonly indices: Uint32Array;
  /** The vertex attributes are in local space, after skinning and morphing. */
  readonly vertexPositions: Corners;
  readonly vertexNormals: Corners;
  readonly barycentric: Vec;
  /** The point and its unit normal are in world space. */
  readonly point: Vec;
  readonly normal: Vec;
}

export function createSurfaceSample(submesh: DrawnSubmesh): SurfaceSample {
  return {
    submesh,
    indices: new Uint32Array(3),
    vertexPositions: createCorners(),
    vertexNormals: createCorners(),
    barycentric: vec3(),
    point: vec3(),
    normal: vec3(),
  };
}

/** Puts the sample on a triangle, counted from the start of the submesh. Call `loadSampleVertices` next. */
export function setSampleTriangle(sample: SurfaceSample, submesh: DrawnSubmesh, triangle: number): void {
  const { mesh, range, worldDeterminant } = submesh;
  const start = range.start + 3 * triangle;
  const flip = worldDeterminant * range.front < 0 ? 1 : 0;
  sample.submesh = submesh;
  sample.indices[0] = vertexAt(mesh, start);
  sample.indices[1] = vertexAt(mesh, start + 1 + flip);
  sample.indices[2] = vertexAt(mesh, start + 2 - flip);
}

export function loadSampleVertices({ submesh, indices, vertexPositions, vertexNormals }: SurfaceSample): void {
  posePoints(vertexPositions, submesh.mesh, indices);
  if (submesh.smooth) poseNormals(vertexNormals, submesh.mesh, indices);
}

/** Transforms `normal` to world space in place, times `sign`, and normalizes it. Returns false if it is degenerate. */
export function submeshNormalToWorld(normal: Vec, submesh: DrawnSubmesh, sign: number): boolean {
  transformTransposed(normal, submesh.worldInverse, normal);
  for (let i = 0; i < 3; i++) normal[i] *= sign;
  return normalize(normal, normal);
}

/** The unit normal of the drawn side of the sample's triangle, in world space. */
export function sampleFaceNormal(out: Vec, { submesh, vertexPositions }: SurfaceSample): void {
  faceNormal(out, vertexPositions);
  submeshNormalToWorld(out, submesh, submesh.worldDeterminant < 0 ? -1 : 1);
}

/**
 * Picks barycentric coordinates whose density interpolates the vertex weights. That density is a mixture of three
 * Dirichlet(2, 1, 1) distributions, one per vertex. The first random number picks a vertex by its weight. The other
 * three cut the unit interval into four pieces, of which that vertex gets the middle two.
 */
function pickBarycentric(sample: SurfaceSample, randoms: Float64Array, at: number): void {
  const { indices, barycentric } = sample;
  const { weights } = sample.submesh;
  const sumToA = weights ? weights[indices[0]] : 1;
  const sumToB = weights ? sumToA + weights[indices[1]] : 2;
  const pick = randoms[at] * (weights ? sumToB + weights[indices[2]] : 3);
  const vertex = +(pick >= sumToA) + +(pick >= sumToB);
  const firstPiece = Math.min(randoms[at + 1], randoms[at + 2], randoms[at + 3]);
  const lastPiece = 1 - Math.max(randoms[at + 1], randoms[at + 2], randoms[at + 3]);
  barycentric[vertex] = 1 - firstPiece - lastPiece;
  barycentric[(vertex + 1) % 3] = firstPiece;
  barycentric[(vertex + 2) % 3] = lastPiece;
}

/** Moves the sample to a random point of its triangle, using the four random numbers that start at `at`. */
export function pickPointInTriangle(sample: SurfaceSample, randoms: Float64Array, at: number): void {
  const { submesh, barycentric, point, normal } = sample;
  pickBarycentric(sample, randoms, at);
  interpolate(point, sample.vertexPositions, barycentric);
  transformPoint(point, submesh.world, point);
  if (submesh.smooth && blendNormals(normal, sample.vertexNormals, barycentric)) {
    submeshNormalToWorld(normal, submesh, submesh.range.normalSign);
  } else sampleFaceNormal(normal, sample);
}

/** Sets `out` to the sample's texture coordinates and returns it. Returns undefined if the mesh has none. */
export function readSampleUv<T extends { x: number; y: number }>(out: T, sample: SurfaceSample): T | undefined {
  const { submesh, indices, barycentric } = sample;
  if (!submesh.uvs) return undefined;
  out.x = out.y = 0;
  for (let i = 0; i < 3; i++) {
    out.x += barycentric[i] * submesh.uvs[2 * indices[i]];
    out.y += barycentric[i] * submesh.uvs[2 * indices[i] + 1];
  }
  return out;
}
