import { invert, type Mat, mat4, transformTransposed } from '../math/matrix.js';
import { cross, dot, isDirection, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import { type MeshData, type Morph, morph, posePosition, skinNormal } from './mesh.js';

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
  for (let i = 0; i < 3; i++) out[i] = shares[0] * values[0][i] + shares[1] * values[1][i] + shares[2] * values[2][i];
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

export function posePoints(out: Corners, mesh: MeshData, vertices: Vertices): void {
  for (let i = 0; i < 3; i++) posePosition(out[i], mesh, vertices[i]);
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
