import { checkFinite, outOfRange, readFlag, readXYZ, wrongKind } from '../arguments.js';
import { invertOrThrow, mat4, transformDirection, transformPoint, transformTransposed } from '../math/matrix.js';
import { copy, dot, isDirection, negate, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import type { XYZ } from '../types.js';
import { createMeshData, isPosed, type MeshData } from './mesh.js';
import {
  blendNormals,
  createCorners,
  faceNormal,
  interpolate,
  loadCorners,
  poseNormals,
  posePoints,
} from './triangle.js';

/** How a hit's normal is found. */
export interface SmoothOptions {
  /** Whether to interpolate the vertex normals or use the face normal. Default: true, or false with `flatShading`. */
  smooth?: boolean;
}

/** A point on a surface. An adapter fills in what the engine's hit reports, and `resolveContact` computes the rest. */
export interface Contact {
  /** The mesh that the point is on. For a plain `{ point, normal }`, only `point` and `normal` are set. */
  readonly mesh: MeshData;
  readonly vertices: Uint32Array;
  /** The barycentric coordinates of the point, one for each of the triangle's `vertices`. */
  readonly barycentric: Vec;
  /** The ray's direction in world space, or zero if it is not known. */
  readonly ray: Vec;
  /** A direction on the side that was hit, in the mesh's local space, or zero if none is known. */
  readonly normalHint: Vec;
  /** 1 if the side of (b − a) × (c − a) was hit, −1 if the other, 0 until that is known. */
  side: number;
  /** The side that is drawn, coded like `side`, and whether the material uses flat shading. */
  front: number;
  flat: boolean;
  /** The point in world space: first as the engine reports it, then moved onto the mesh as it is drawn. */
  readonly point: Vec;
  /** The unit normal in world space, on the side that was hit. */
  readonly normal: Vec;
}

/* @__NO_SIDE_EFFECTS__ */
export function createContact(): Contact {
  return {
    mesh: createMeshData(),
    vertices: new Uint32Array(3),
    barycentric: vec3(),
    ray: vec3(),
    normalHint: vec3(),
    side: 0,
    front: 1,
    flat: false,
    point: vec3(),
    normal: vec3(),
  };
}

/** Zeroes the two vectors that tell which side was hit. It avoids `fill`, which is slow for so few numbers. */
export function clearDirections({ ray, normalHint }: Contact): void {
  ray[0] = ray[1] = ray[2] = normalHint[0] = normalHint[1] = normalHint[2] = 0;
}

const points = createCorners();
const normals = createCorners();
const inverse = mat4();
const posedPoint = vec3();
const face = vec3();
const scratch = vec3();
const gap = vec3();

/** Whether the engine's point lies on the unposed triangle rather than the posed one. Loads the former in `points`. */
function wasHitUnposed(contact: Contact): boolean {
  const { mesh } = contact;
  subtract(gap, posedPoint, contact.point);
  const fromPosed = dot(gap, gap);
  loadCorners(points, mesh.positions, contact.vertices);
  interpolate(scratch, points, contact.barycentric);
  transformPoint(scratch, mesh.world, scratch);
  subtract(gap, scratch, contact.point);
  return dot(gap, gap) < 1e-4 * fromPosed;
}

/** The side that the ray hit. A raycast that ignores the pose hit the unposed triangle, which may face elsewhere. */
function sideOfRay(contact: Contact): number {
  if (isPosed(contact.mesh) && wasHitUnposed(contact)) faceNormal(scratch, points);
  else copy(scratch, face);
  transformDirection(gap, inverse, contact.ray);
  return dot(scratch, gap) > 0 ? -1 : 1;
}

/** Computes the point, the side and the normal of `contact` from its triangle and barycentric coordinates. */
export function resolveContact(contact: Contact, fn: string, options: SmoothOptions): void {
  const smooth = readFlag(options.smooth, !contact.flat, fn, 'smooth');
  const { mesh, normal, barycentric, vertices } = contact;
  invertOrThrow(inverse, mesh.world, fn, 'the transform of the mesh in hit');
  posePoints(points, mesh, vertices);
  poseNormals(normals, mesh, vertices);
  interpolate(posedPoint, points, barycentric);
  transformPoint(posedPoint, mesh.world, posedPoint);
  checkFinite(posedPoint, fn, 'the point of hit');
  faceNormal(face, points);
  const blended = blendNormals(normal, normals, barycentric);

  if (contact.side === 0) {
    if (isDirection(contact.ray)) contact.side = sideOfRay(contact);
    else if (isDirection(contact.normalHint)) contact.side = dot(contact.normalHint, face) < 0 ? -1 : 1;
    else if (blended) contact.side = dot(normal, face) < 0 ? -1 : 1;
    else contact.side = contact.front;
  }
  if (!smooth || !blended) copy(normal, face);
  if (dot(normal, face) * contact.side < 0) negate(normal);
  transformTransposed(normal, inverse, normal);
  if (!normalize(normal, normal)) outOfRange(fn, 'hit', 'on a triangle that has an area');
  copy(contact.point, posedPoint);
}

/** Checks the `point` of a user's object that is not an engine's hit. `name` is what an error calls that point. */
export function readGivenPoint(out: Vec, { point }: { point: XYZ }, fn: string, name: string): void {
  if (point === undefined) wrongKind(fn, name, "a Vector3: pass a hit of the engine's own ray, or { point, normal }");
  readXYZ(out, point, fn, name);
  checkFinite(out, fn, name);
}
