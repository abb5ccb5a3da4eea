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
import { dot, normalize, subtract, type Vec, vec3 } from '../../math/vector.js';
import type { Contact, SmoothOptions } from '../../mesh/contact.js';
import { type MeshData, vertexAt } from '../../mesh/mesh.js';
import { type Corners, createCorners, faceNormal, interpolate, loadCorners, posePoints } from '../../mesh/triangle.js';
import type { Orientation } from '../cut/aim.js';
import type { CutSnapshot } from './cut-pose.js';
import { isDeformable } from './pose.js';
import { hasVertices, setToNearest, setToTriangle, type TrianglePoint } from './triangle-point.js';

/** The directions that aim a decal at its centre. */
export interface Directions extends Orientation {
  /** The normal that the user gave with a point. */
  readonly givenNormal: Vec | null;
  readonly normal: Vec;
}

/** The decal's centre, and the state of its host, when it was cut. Directions are in world space. */
export interface Attachment extends TrianglePoint, Directions {
  /** The result of `basisAt` at the centre. */
  readonly basis: Mat;
  readonly world: Mat;
  /** The triangle in the host's own space, at rest. */
  readonly corners: Corners;
  /** The length of the host's `positions`, which changes with most new geometries. */
  readonly length: number;
  readonly snapshot: CutSnapshot;
}

export function restingCorners({ positions }: MeshData, vertices: ArrayLike<number>): Corners {
  const corners = createCorners();
  loadCorners(corners, positions, vertices);
  return corners;
}

/** A matrix whose columns are two edges of a triangle, and its normal. */
export function triangleBasis(corners: Corners): Mat {
  const [first, second, normal] = createCorners();
  subtract(first, corners[1], corners[0]);
  subtract(second, corners[2], corners[0]);
  faceNormal(normal, corners);
  // Scale the normal to about the edges' length, so that scaling the triangle turns no direction.
  const scale = dot(normal, normal) ** -0.25;
  return Float64Array.of(...first, 0, ...second, 0, ...normal.map((value) => value * scale), 0, 0, 0, 0, 1);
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

export function createAttachment(
  contact: Contact,
  aim: Orientation,
  givenNormal: Vec | null,
  snapshot: CutSnapshot,
): Attachment {
  const { mesh, vertices, barycentric, side, front, flat, normal } = contact;
  const point: TrianglePoint = { vertices, barycentric, side, front, flat };
  const { uprights, facing, isDragged } = aim;
  const directions: Directions = { uprights, facing, isDragged, givenNormal, normal };
  const host = { world: mesh.world, corners: restingCorners(mesh, vertices), length: mesh.positions.length };
  return { ...point, ...directions, ...host, basis: basisAt(contact), snapshot };
}

/** Whether the mesh still has the triangle, perhaps with its vertices moved, and is not another geometry altogether. */
function hasTriangle(mesh: MeshData, { vertices, corners, length }: Attachment): boolean {
  if (mesh.positions.length !== length) return false;
  const now = restingCorners(mesh, vertices);
  if (now.every((corner, i) => corner.every((value, axis) => value === corners[i][axis]))) return true;
  for (let corner = mesh.start; corner < mesh.end; corner += 3) {
    if (hasVertices(vertices, vertexAt(mesh, corner), vertexAt(mesh, corner + 1), vertexAt(mesh, corner + 2)))
      return true;
  }
  return false;
}

/** A new unit vector along `direction` after it is transformed by `matrix`. */
export function turned(matrix: Mat, direction: Vec, transform = transformDirection): Vec {
  const out = vec3();
  transform(out, matrix, direction);
  normalize(out, out);
  return out;
}

/** Transforms directions along with a basis that has moved from `before` to `now`. */
export function carryDirections(directions: Directions, before: Mat, now: Mat): Directions {
  const forward = mat4();
  const backward = mat4();
  // A triangle without an area says nothing of how it has turned.
  if (!invert(backward, before)) return directions;
  multiply(forward, now, backward);
  if (!invert(backward, forward)) return directions;
  const { uprights, facing, isDragged, givenNormal, normal } = directions;
  return {
    isDragged,
    uprights: uprights.map((upright) => turned(forward, upright)),
    facing: facing && turned(forward, facing),
    givenNormal: givenNormal && turned(backward, givenNormal, transformTransposed),
    normal: turned(backward, normal, transformTransposed),
  };
}

/**
 * Sets `contact` to the decal's centre on `contact.mesh`, its host as it is now, and returns the directions there. If
 * the geometry was replaced, it takes the nearest point, or returns null if there is no triangle.
 */
export function findAttachedPoint(
  contact: Contact,
  fn: string,
  attachment: Attachment,
  options: SmoothOptions,
): Directions | null {
  const { mesh } = contact;
  if (hasTriangle(mesh, attachment)) {
    setToTriangle(contact, fn, attachment, options);
    return carryDirections(attachment, attachment.basis, basisAt(contact));
  }
  const carried = carryDirections(attachment, attachment.world, mesh.world);
  const point = vec3();
  interpolate(point, attachment.corners, attachment.barycentric);
  transformPoint(point, mesh.world, point);
  return setToNearest(contact, fn, point, carried.normal, options) ? carried : null;
}
