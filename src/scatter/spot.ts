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
import type { Piece } from './pieces.js';

/** A triangle of a piece, and a point on it. */
export interface Spot {
  piece: Piece;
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

export function createSpot(piece: Piece): Spot {
  return {
    piece,
    vertices: new Uint32Array(3),
    points: createCorners(),
    normals: createCorners(),
    shares: vec3(),
    point: vec3(),
    normal: vec3(),
  };
}

function isReversed({ volume, part }: Piece): boolean {
  return volume * part.front < 0;
}

/** Puts `spot` on a triangle, counted from the start of the piece. `loadCorners` is to follow. */
export function loadVertices(spot: Spot, piece: Piece, triangle: number): void {
  const { vertices } = spot;
  const { mesh } = piece;
  const corner = piece.part.start + 3 * triangle;
  const swap = isReversed(piece) ? 1 : 0;
  spot.piece = piece;
  vertices[0] = vertexAt(mesh, corner);
  vertices[1] = vertexAt(mesh, corner + 1 + swap);
  vertices[2] = vertexAt(mesh, corner + 2 - swap);
}

function gather(out: Corners, values: ArrayLike<number>, vertices: Uint32Array): void {
  load(out[0], values, vertices[0]);
  load(out[1], values, vertices[1]);
  load(out[2], values, vertices[2]);
}

export function loadCorners({ piece, vertices, points, normals }: Spot): void {
  const { mesh } = piece;
  if (piece.posed) {
    posePoints(points, mesh, vertices);
    if (piece.smooth) poseNormals(normals, mesh, vertices);
  } else {
    gather(points, mesh.positions, vertices);
    if (piece.smooth) gather(normals, mesh.normals as ArrayLike<number>, vertices);
  }
}

/** Carries a normal to the world, times `sign`, and makes it unit. Returns false if it is no direction. */
export function normalToWorld(out: Vec, piece: Piece, normal: Vec, sign: number): boolean {
  transformTransposed(out, piece.inverse, normal);
  for (let i = 0; i < 3; i++) out[i] *= sign;
  return normalize(out, out);
}

/** The unit normal of the drawn side of the spot's triangle, in the world. */
export function worldFace(out: Vec, { piece, points }: Spot): void {
  faceNormal(out, points);
  normalToWorld(out, piece, out, piece.volume < 0 ? -1 : 1);
}

/**
 * Draws `shares` with a density that follows the weights linearly. That is a mixture of three densities, each in
 * proportion to one share; cutting the unit interval in four, and giving that corner two pieces, draws from it.
 */
function drawShares({ piece: { weights }, vertices, shares }: Spot, randoms: Float64Array, at: number): void {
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
  const { piece, shares, point, normal } = spot;
  drawShares(spot, randoms, at);
  interpolate(point, spot.points, shares);
  transformPoint(point, piece.world, point);
  if (piece.smooth && blendNormals(normal, spot.normals, shares)) {
    normalToWorld(normal, piece, normal, piece.part.normalSign);
  } else worldFace(normal, spot);
}

/** Sets `out` to the texture coordinates of the spot, and returns it; undefined if its mesh has none. */
export function readUv<T extends { x: number; y: number }>(out: T, { piece, vertices, shares }: Spot): T | undefined {
  if (!piece.uvs) return undefined;
  out.x = out.y = 0;
  for (let i = 0; i < 3; i++) {
    out.x += shares[i] * piece.uvs[2 * vertices[i]];
    out.y += shares[i] * piece.uvs[2 * vertices[i] + 1];
  }
  return out;
}
