/** Remembers where on its host a decal is, so that it can be cut again there after the host has moved or changed. */
import {
  invert,
  type Mat,
  mat4,
  multiply,
  transformDirection,
  transformPoint,
  transformTransposed,
} from '../../math/matrix.js';
import { dot, loadVector, normalize, subtract, type Vec, vec3 } from '../../math/vector.js';
import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import { type MeshData, vertexAt } from '../../mesh/mesh.js';
import { type Corners, createCorners, faceNormal, interpolate, posePoints } from '../../mesh/triangle.js';
import type { Orientation } from '../cut/aim.js';
import { hasVertices, type TrianglePoint, touchNearest, touchTriangle } from './triangle-point.js';

/** The directions that aim a decal at its centre. */
export interface Directions extends Orientation {
  /** The normal that the user gave with a point. */
  readonly givenNormal: Vec | null;
  readonly normal: Vec;
}

/** What was so when the decal was cut. Directions are in the world. */
export interface Placement extends TrianglePoint, Directions {
  /** As `basisAt` gave it. */
  readonly basis: Mat;
  readonly world: Mat;
  /** The triangle in the host's own space, at rest. */
  readonly corners: Corners;
  /** Of the host's `positions`. */
  readonly length: number;
}

export function restingCorners({ positions }: MeshData, vertices: Uint32Array): Corners {
  const corners = createCorners();
  for (let i = 0; i < 3; i++) loadVector(corners[i], positions, vertices[i]);
  return corners;
}

/** A matrix whose columns are two edges of a triangle, and its normal. */
export function triangleBasis(corners: Corners): Mat {
  const [first, second, normal] = createCorners();
  subtract(first, corners[1], corners[0]);
  subtract(second, corners[2], corners[0]);
  faceNormal(normal, corners);
  // As long as the edges are, so that a triangle which grows turns no direction.
  const scale = dot(normal, normal) ** -0.25;
  return Float64Array.of(...first, 0, ...second, 0, ...normal.map((value) => value * scale), 0, 0, 0, 0, 1);
}

export function isDeformable(mesh: MeshData): boolean {
  return mesh.morphable || mesh.joints.length > 0;
}

/** A matrix that turns as the surface at `contact` does: with its triangle if the mesh is animated, else with the mesh. */
export function basisAt({ mesh, vertices }: Contact): Mat {
  const basis = mesh.world.slice();
  if (!isDeformable(mesh)) return basis;
  const corners = createCorners();
  posePoints(corners, mesh, vertices);
  multiply(basis, basis, triangleBasis(corners));
  return basis;
}

export function notePlacement(contact: Contact, { uprights, facing }: Orientation, givenNormal: Vec | null): Placement {
  const { mesh, vertices, barycentric, side, front, flat, normal } = contact;
  return {
    vertices,
    barycentric,
    side,
    front,
    flat,
    uprights,
    facing,
    givenNormal,
    normal,
    basis: basisAt(contact),
    world: mesh.world,
    corners: restingCorners(mesh, vertices),
    length: mesh.positions.length,
  };
}

/** Whether the mesh still has the triangle, perhaps with its vertices moved, and is not another geometry altogether. */
function hasTriangle(mesh: MeshData, { vertices, corners, length }: Placement): boolean {
  if (mesh.positions.length !== length) return false;
  const now = restingCorners(mesh, vertices);
  if (now.every((corner, i) => corner.every((value, axis) => value === corners[i][axis]))) return true;
  for (let corner = mesh.start; corner < mesh.end; corner += 3) {
    if (hasVertices(vertices, vertexAt(mesh, corner), vertexAt(mesh, corner + 1), vertexAt(mesh, corner + 2)))
      return true;
  }
  return false;
}

/** Takes directions along with a frame that has moved from `before` to `now`. */
export function carry(directions: Directions, before: Mat, now: Mat): Directions {
  const forward = mat4();
  const backward = mat4();
  // A triangle without an area says nothing of how it has turned.
  if (!invert(backward, before)) return directions;
  multiply(forward, now, backward);
  if (!invert(backward, forward)) return directions;
  const through = (transform: typeof transformDirection, matrix: Mat, direction: Vec): Vec => {
    const out = vec3();
    transform(out, matrix, direction);
    normalize(out, out);
    return out;
  };
  const { uprights, facing, givenNormal, normal } = directions;
  return {
    uprights: uprights.map((upright) => through(transformDirection, forward, upright)),
    facing: facing && through(transformDirection, forward, facing),
    givenNormal: givenNormal && through(transformTransposed, backward, givenNormal),
    normal: through(transformTransposed, backward, normal),
  };
}

/**
 * Makes `contact` the place of the decal on `contact.mesh`, which is its host as it is now, and returns its directions
 * there. On a new geometry the place is the nearest point. Returns null if that has no triangle.
 */
export function revisit(contact: Contact, fn: string, placement: Placement, options: SmoothOptions): Directions | null {
  const { mesh } = contact;
  if (hasTriangle(mesh, placement)) {
    touchTriangle(contact, fn, placement, options);
    return carry(placement, placement.basis, basisAt(contact));
  }
  const carried = carry(placement, placement.world, mesh.world);
  const point = vec3();
  interpolate(point, placement.corners, placement.barycentric);
  transformPoint(point, mesh.world, point);
  return touchNearest(contact, fn, point, carried.normal, options) ? carried : null;
}
