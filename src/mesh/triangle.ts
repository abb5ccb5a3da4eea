import { invert, type Mat, mat4, transformTransposed } from '../math/matrix.js';
import { cross, dot, isDirection, load, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import { isPosed, type MeshData, type Morph, morph, posePosition, skinNormal } from './mesh.js';

/** One vector per corner of a triangle. */
export type Corners = readonly [Vec, Vec, Vec];

/* @__NO_SIDE_EFFECTS__ */
export function createCorners(): Corners {
  return [vec3(), vec3(), vec3()];
}

/** The vertex indices of a triangle. */
export type Vertices = ArrayLike<number>;

const edge = vec3();

/** (b − a) × (c − a): the face's normal, as long as twice its area. */
export function faceNormal(out: Vec, points: Corners): void {
  subtract(edge, points[1], points[0]);
  subtract(out, points[2], points[0]);
  cross(out, edge, out);
}

export function interpolate(out: Vec, values: Corners, shares: Vec): void {
  const a = values[0];
  const b = values[1];
  const c = values[2];
  const u = shares[0];
  const v = shares[1];
  const w = shares[2];
  out[0] = u * a[0] + v * b[0] + w * c[0];
  out[1] = u * a[1] + v * b[1] + w * c[1];
  out[2] = u * a[2] + v * b[2] + w * c[2];
}

/** A blend of normals shorter than this share of them is what rounding left of a cancellation. */
const CANCELLED = 1e-5;

/** The unit blend of vertex normals. Returns false if they are zero, not finite, or cancel. */
export function blendNormals(out: Vec, normals: Corners, shares: Vec): boolean {
  interpolate(out, normals, shares);
  let size = 0;
  for (let i = 0; i < 3; i++) size += Math.abs(shares[i]) * dot(normals[i], normals[i]);
  return dot(out, out) > CANCELLED * CANCELLED * size && normalize(out, out);
}

/** Reads the rows of a triangle's vertices from a packed array. */
export function loadCorners(out: Corners, rows: ArrayLike<number>, vertices: Vertices): void {
  load(out[0], rows, vertices[0]);
  load(out[1], rows, vertices[1]);
  load(out[2], rows, vertices[2]);
}

export function posePoints(out: Corners, mesh: MeshData, vertices: Vertices): void {
  if (isPosed(mesh)) for (let i = 0; i < 3; i++) posePosition(out[i], mesh, vertices[i]);
  else loadCorners(out, mesh.positions, vertices);
}

const shape = createCorners();
const height = vec3();
const before = mat4();
const after = mat4();

/** The morphed triangle's two edges and its normal, as a matrix. Returns false if it has no area. */
function triangleBasis(out: Mat, mesh: MeshData, vertices: Vertices, litOnly: boolean): boolean {
  for (let i = 0; i < 3; i++) morph(shape[i], mesh, 'positions', vertices[i], litOnly);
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

function leavesNormalsBehind({ positions, normals }: Morph): boolean {
  return positions !== null && normals === null;
}

/** The vertex normals as posed, in the mesh's own space; zero if it has none. */
export function poseNormals(out: Corners, mesh: MeshData, vertices: Vertices): void {
  if (mesh.normals && !isPosed(mesh)) loadCorners(out, mesh.normals, vertices);
  else deformNormals(out, mesh, vertices);
}

function deformNormals(out: Corners, mesh: MeshData, vertices: Vertices): void {
  // A morph target without normals still moves the surface, so the normals take the deformation of the triangle.
  const carry =
    mesh.morphs.some(leavesNormalsBehind) &&
    triangleBasis(before, mesh, vertices, true) &&
    triangleBasis(after, mesh, vertices, false) &&
    invert(after, after) !== 0;
  for (let i = 0; i < 3; i++) {
    if (mesh.normals) morph(out[i], mesh, 'normals', vertices[i]);
    else out[i].fill(0);
    if (carry) {
      transformTransposed(out[i], before, out[i]);
      transformTransposed(out[i], after, out[i]);
    }
    skinNormal(out[i], mesh, vertices[i]);
  }
}
