import { transformPoint, transformTransposed } from '../math/matrix.js';
import { load, normalize, type Vec, vec3 } from '../math/vector.js';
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
import type { PartCopy } from './drawn-submeshes.js';

/** A triangle of a part copy, and a point on it. */
export interface Spot {
  partCopy: PartCopy;
  /** Wound so that, in the world, the drawn side is that of (b − a) × (c − a). */
  readonly vertices: Uint32Array;
  /** As posed, in the mesh's own space. */
  readonly points: Corners;
  readonly normals: Corners;
  /** The barycentric share of each vertex. */
  readonly shares: Vec;
  /** In the world. */
  readonly point: Vec;
  readonly normal: Vec;
}

export function createSpot(partCopy: PartCopy): Spot {
  return {
    partCopy,
    vertices: new Uint32Array(3),
    points: createCorners(),
    normals: createCorners(),
    shares: vec3(),
    point: vec3(),
    normal: vec3(),
  };
}

function isReversed({ volume, part }: PartCopy): boolean {
  return volume * part.front < 0;
}

/** Puts `spot` on a triangle, counted from the start of the part copy. `loadCorners` is to follow. */
export function loadVertices(spot: Spot, partCopy: PartCopy, triangle: number): void {
  const { vertices } = spot;
  const { mesh } = partCopy;
  const corner = partCopy.part.start + 3 * triangle;
  const swap = isReversed(partCopy) ? 1 : 0;
  spot.partCopy = partCopy;
  vertices[0] = vertexAt(mesh, corner);
  vertices[1] = vertexAt(mesh, corner + 1 + swap);
  vertices[2] = vertexAt(mesh, corner + 2 - swap);
}

function gather(out: Corners, values: ArrayLike<number>, vertices: Uint32Array): void {
  load(out[0], values, vertices[0]);
  load(out[1], values, vertices[1]);
  load(out[2], values, vertices[2]);
}

export function loadCorners({ partCopy, vertices, points, normals }: Spot): void {
  const { mesh } = partCopy;
  if (partCopy.posed) {
    posePoints(points, mesh, vertices);
    if (partCopy.smooth) poseNormals(normals, mesh, vertices);
  } else {
    gather(points, mesh.positions, vertices);
    if (partCopy.smooth) gather(normals, mesh.normals as ArrayLike<number>, vertices);
  }
}

/** Carries a normal to the world, times `sign`, and makes it unit. Returns false if it is no direction. */
export function normalToWorld(out: Vec, partCopy: PartCopy, normal: Vec, sign: number): boolean {
  transformTransposed(out, partCopy.inverse, normal);
  for (let i = 0; i < 3; i++) out[i] *= sign;
  return normalize(out, out);
}

/** The unit normal of the drawn side of the spot's triangle, in the world. */
export function worldFace(out: Vec, { partCopy, points }: Spot): void {
  faceNormal(out, points);
  normalToWorld(out, partCopy, out, partCopy.volume < 0 ? -1 : 1);
}

/**
 * Draws `shares` with a density that follows the weights linearly. That is a mixture of three densities, each in
 * proportion to one share; cutting the unit interval in four, and giving that corner two pieces, draws from it.
 */
function drawShares({ partCopy: { weights }, vertices, shares }: Spot, randoms: Float64Array, at: number): void {
  const first = weights ? weights[vertices[0]] : 1;
  const two = weights ? first + weights[vertices[1]] : 2;
  const pick = randoms[at] * (weights ? two + weights[vertices[2]] : 3);
  // Comparisons serve as numbers here, since a branch on a random number is mispredicted half of the time.
  const corner = +(pick >= first) + +(pick >= two);
  const low = at + 1 + +(randoms[at + 2] < randoms[at + 1]);
  const high = 2 * at + 3 - low;
  const least = randoms[low + (at + 3 - low) * +(randoms[at + 3] < randoms[low])];
  const rest = 1 - randoms[high + (at + 3 - high) * +(randoms[at + 3] > randoms[high])];
  shares[corner] = 1 - least - rest;
  shares[(corner + 1) % 3] = least;
  shares[(corner + 2) % 3] = rest;
}

/** Moves `spot` to the point of its triangle that four random numbers, from `at` on, stand for. */
export function drawPoint(spot: Spot, randoms: Float64Array, at: number): void {
  const { partCopy, shares, point, normal } = spot;
  drawShares(spot, randoms, at);
  interpolate(point, spot.points, shares);
  transformPoint(point, partCopy.world, point);
  if (partCopy.smooth && blendNormals(normal, spot.normals, shares)) {
    normalToWorld(normal, partCopy, normal, partCopy.part.normalSign);
  } else worldFace(normal, spot);
}

/** Sets `out` to the texture coordinates of the spot, and returns it; undefined if its mesh has none. */
export function readUv<T extends { x: number; y: number }>(
  out: T,
  { partCopy, vertices, shares }: Spot,
): T | undefined {
  if (!partCopy.uvs) return undefined;
  out.x = out.y = 0;
  for (let i = 0; i < 3; i++) {
    out.x += shares[i] * partCopy.uvs[2 * vertices[i]];
    out.y += shares[i] * partCopy.uvs[2 * vertices[i] + 1];
  }
  return out;
}
