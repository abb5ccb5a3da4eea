import { checkFinite, outOfRange, readFlag } from '../arguments.js';
import { invertOrThrow, mat4, transformDirection, transformPoint, transformTransposed } from '../math/matrix.js';
import { copy, dot, isDirection, negate, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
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
  /** Whether to interpolate the vertex normals, or give the face's. Default: true, but under `flatShading`. */
  smooth?: boolean;
}

/** A point on a surface. An adapter fills in what the engine's hit says, and `resolveContact` the rest. */
export interface Contact {
  /** What it is on. A bare `{ point, normal }` sets only those two. */
  readonly mesh: MeshData;
  readonly vertices: Uint32Array;
  /** The barycentric share of each vertex. */
  readonly shares: Vec;
  /** The ray's direction in the world, or zero. */
  readonly ray: Vec;
  /** A direction on the side that was hit, in the mesh's own space, or zero. */
  readonly hint: Vec;
  /** 1 if the side of (b − a) × (c − a) was hit, −1 if the other, 0 until that is known. */
  side: number;
  /** As the triangle's `Part` has them. */
  front: number;
  flat: boolean;
  /** In the world: first as the engine reports it, then on the mesh as it is drawn. */
  readonly point: Vec;
  /** In the world, unit, and on the side that was hit. */
  readonly normal: Vec;
}

/* @__NO_SIDE_EFFECTS__ */
export function createContact(): Contact {
  return {
    mesh: createMeshData(),
    vertices: new Uint32Array(3),
    shares: vec3(),
    ray: vec3(),
    hint: vec3(),
    side: 0,
    front: 1,
    flat: false,
    point: vec3(),
    normal: vec3(),
  };
}

/** Makes the contact's `ray` and `hint` zero. `fill` would be a slow call. */
export function forgetApproach({ ray, hint }: Contact): void {
  ray[0] = ray[1] = ray[2] = hint[0] = hint[1] = hint[2] = 0;
}

const points = createCorners();
const normals = createCorners();
const inverse = mat4();
const drawn = vec3();
const face = vec3();
const other = vec3();
const gap = vec3();

/** Whether the engine reported a point of the triangle at rest. If so, `points` become that triangle. */
function wasMetAtRest(contact: Contact): boolean {
  const { mesh } = contact;
  subtract(gap, drawn, contact.point);
  const fromPosed = dot(gap, gap);
  loadCorners(points, mesh.positions, contact.vertices);
  interpolate(other, points, contact.shares);
  transformPoint(other, mesh.world, other);
  subtract(gap, other, contact.point);
  return dot(gap, gap) < 1e-4 * fromPosed;
}

/** The side that the ray met. A picker that ignores the pose met the triangle at rest, which may face the other way. */
function sideOfRay(contact: Contact): number {
  if (isPosed(contact.mesh) && wasMetAtRest(contact)) faceNormal(other, points);
  else copy(other, face);
  transformDirection(gap, inverse, contact.ray);
  return dot(other, gap) > 0 ? -1 : 1;
}

/** Finds the point, the side and the normal of `contact` on its mesh. */
export function resolveContact(contact: Contact, fn: string, options: SmoothOptions): void {
  const smooth = readFlag(options.smooth, !contact.flat, fn, 'smooth');
  const { mesh, normal, shares, vertices } = contact;
  invertOrThrow(inverse, mesh.world, fn, 'the transform of the mesh in hit');
  posePoints(points, mesh, vertices);
  poseNormals(normals, mesh, vertices);
  interpolate(drawn, points, shares);
  transformPoint(drawn, mesh.world, drawn);
  checkFinite(drawn, fn, 'the point of hit');
  faceNormal(face, points);
  const blended = blendNormals(normal, normals, shares);

  if (contact.side === 0) {
    if (isDirection(contact.ray)) contact.side = sideOfRay(contact);
    else if (isDirection(contact.hint)) contact.side = dot(contact.hint, face) < 0 ? -1 : 1;
    else if (blended) contact.side = dot(normal, face) < 0 ? -1 : 1;
    else contact.side = contact.front;
  }
  if (!smooth || !blended) copy(normal, face);
  if (dot(normal, face) * contact.side < 0) negate(normal);
  transformTransposed(normal, inverse, normal);
  if (!normalize(normal, normal)) outOfRange(fn, 'hit', 'on a triangle that has an area');
  copy(contact.point, drawn);
}
