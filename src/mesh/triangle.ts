import { invert, type Mat, mat4, transformTransposed } from '../math/matrix.js';
import { cross, dot, isDirection, loadVector, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import { isPosed, type MeshData, type Morph, morphVertex, posePosition, skinNormal } from './mesh.js';

/** One vector per corner of a triangle. */
export type Corners = readonly [Vec, Vec, Vec];

/* @__NO_SIDE_EFFECTS__ */
export function createCorners(): Corners {
  return [vec3(), vec3(), vec3()];
}

/** The vertex indices of a triangle. */
export type VertexIndices = ArrayLike<number>;

const edge = vec3();

/** Writes (b − a) × (c − a): the face normal, whose length is twice the triangle's area. */
export function faceNormal(out: Vec, points: Corners): void {
  subtract(edge, points[1], points[0]);
  subtract(out, points[2], points[0]);
  cross(out, edge, out);
}

export function interpolate(out: Vec, values: Corners, barycentric: Vec): void {
  const a = values[0];
  const b = values[1];
  const c = values[2];
  const u = barycentric[0];
  const v = barycentric[1];
  const w = barycentric[2];
  out[0] = u * a[0] + v * b[0] + w * c[0];
  out[1] = u * a[1] + v * b[1] + w * c[1];
  out[2] = u * a[2] + v * b[2] + w * c[2];
}

/** Interpolated normals that shrink below this fraction of their length have cancelled, leaving only rounding. */
const CANCELLED = 1e-5;

/** Interpolates and normalizes the vertex normals. Returns false if they are zero, not finite, or cancel. */
export function blendNormals(out: Vec, normals: Corners, barycentric: Vec): boolean {
  interpolate(out, normals, barycentric);
  let size = 0;
  for (let i = 0; i < 3; i++) size += Math.abs(barycentric[i]) * dot(normals[i], normals[i]);
  return dot(out, out) > CANCELLED * CANCELLED * size && normalize(out, out);
}

/** Reads the vectors of a triangle's three vertices from a packed array. */
export function loadCorners(out: Corners, rows: ArrayLike<number>, vertices: VertexIndices): void {
  loadVector(out[0], rows, vertices[0]);
  loadVector(out[1], rows, vertices[1]);
  loadVector(out[2], rows, vertices[2]);
}

export function posePoints(out: Corners, mesh: MeshData, vertices: VertexIndices): void {
  if (isPosed(mesh)) for (let i = 0; i < 3; i++) posePosition(out[i], mesh, vertices[i]);
  else loadCorners(out, mesh.positions, vertices);
}

const shape = createCorners();
const height = vec3();
const before = mat4();
const after = mat4();

/** Writes the morphed triangle's two edges and its normal as a matrix's columns. Returns false if it has no area. */
function morphedBasis(out: Mat, mesh: MeshData, vertices: VertexIndices, needsNormals: boolean): boolean {
  for (let i = 0; i < 3; i++) morphVertex(shape[i], mesh, 'positions', vertices[i], needsNormals);
  faceNormal(height, shape);
  const scale = dot(height, height) ** -0.25;
  for (let i = 0; i < 3; i++) {
    out[i] = shape[1][i] - shape[0][i];
    out[4 + i] = shape[2][i] - shape[0][i];
    out[8 + i] = height[i] * scale;
    out[12 + i] = 0;
  }
  return isDirection(height);
}

function hasPositionsOnly({ positions, normals }: Morph): boolean {
  return positions !== null && normals === null;
}

/** Writes the vertex normals after morphing and skinning, in local space, or zeros if the mesh has none. */
export function poseNormals(out: Corners, mesh: MeshData, vertices: VertexIndices): void {
  if (mesh.normals && !isPosed(mesh)) loadCorners(out, mesh.normals, vertices);
  else deformNormals(out, mesh, vertices);
}

function deformNormals(out: Corners, mesh: MeshData, vertices: VertexIndices): void {
  // A morph target without normals still moves the surface, so the normals are deformed as the triangle is.
  const deforms =
    mesh.morphs.some(hasPositionsOnly) &&
    morphedBasis(before, mesh, vertices, true) &&
    morphedBasis(after, mesh, vertices, false) &&
    invert(after, after) !== 0;
  for (let i = 0; i < 3; i++) {
    if (mesh.normals) morphVertex(out[i], mesh, 'normals', vertices[i]);
    else out[i].fill(0);
    if (deforms) {
      transformTransposed(out[i], before, out[i]);
      transformTransposed(out[i], after, out[i]);
    }
    skinNormal(out[i], mesh, vertices[i]);
  }
}
