/**
 * Finds which side of its triangle an engine's hit is on. A hit names its triangle for good, but its ray is in the world
 * as it was. An app may keep the hit while the mesh turns, or reuse the ray, and that ray then tells the wrong side. So the
 * side is remembered from the first reading. If even that comes too late, it is inferred from what has not changed.
 */
import { invert, mat4, transformDirection, transformPoint } from '../math/matrix.js';
import { copy, cross, dot, isDirection, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import type { XYZ } from '../types.js';
import { unproxy } from '../unproxy.js';
import { type Contact, resolveContact, type SmoothOptions } from './contact.js';
import { isPosed, vertexAt } from './mesh.js';
import { createCorners, faceNormal, interpolate, loadCorners, posePoints } from './triangle.js';

/** What both engines' hits have, and three's `face`, whose normal is the triangle's when it was hit, in local space. */
export interface EngineHit {
  readonly distance?: number;
  readonly face?: { readonly normal?: XYZ } | null;
}

/** The side of a hit, and the engine's point and the ray's direction that it was found with. */
interface KnownSide {
  readonly point: number[];
  readonly ray: number[];
  side: number;
}

/** An engine's point is off the triangle by float32 rounding, up to this fraction of its and the ray's coordinates. */
const HIT_ROUNDING = 4e-6;
/** A point that has moved by less than this fraction of its triangle's edges has not moved. */
const STILL = 1e-3;
/** The sine of the angle by which a ray may miss its own hit. Babylon unprojects a pick's ray anew, in float32. */
const MAX_MISS = 0.02;
/** A vertex normal tells the side of a posed triangle only if the cosine between them is at least this. */
const MIN_COSINE = 0.5;

const knownSides = new WeakMap<object, KnownSide>();
const points = createCorners();
const vertices = /* @__PURE__ */ new Uint32Array(3);
const inverse = mat4();
const [point, gap, face, back, origin] = [vec3(), vec3(), vec3(), vec3(), vec3()];

const lengthOf = (v: Vec): number => Math.sqrt(dot(v, v));
const isSame = (a: readonly number[], b: Vec): boolean => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

/** Whether the engine's point is where the triangle in `points` puts it. */
function isOnTriangle(contact: Contact): boolean {
  for (let i = 0; i < 3; i++) transformPoint(points[i], contact.mesh.world, points[i]);
  interpolate(point, points, contact.barycentric);
  subtract(point, point, contact.point);
  subtract(gap, points[1], points[0]);
  subtract(face, points[2], points[0]);
  const edge = Math.min(lengthOf(gap), lengthOf(face));
  return lengthOf(point) <= STILL * edge + HIT_ROUNDING * (lengthOf(contact.point) + lengthOf(origin));
}

/** Whether the ray still leads to the hit, and the triangle is still there, with or without the pose that a raycast may ignore. */
function isFresh(contact: Contact, from: XYZ | undefined): boolean {
  const { mesh } = contact;
  copy(origin, contact.point);
  if (from) [origin[0], origin[1], origin[2]] = [from.x, from.y, from.z];
  subtract(gap, contact.point, origin);
  cross(face, gap, contact.ray);
  const slack = MAX_MISS * lengthOf(gap) + HIT_ROUNDING * lengthOf(origin);
  if (lengthOf(face) > slack * lengthOf(contact.ray)) return false;
  posePoints(points, mesh, contact.vertices);
  if (isOnTriangle(contact)) return true;
  loadCorners(points, mesh.positions, contact.vertices);
  return isPosed(mesh) && isOnTriangle(contact);
}

/** Whether another triangle of the mesh is in the way of the ray, if that is shifted to end at the hit as it is now. */
function isRayBlocked(contact: Contact, distance: number): boolean {
  const { mesh } = contact;
  invert(inverse, mesh.world);
  normalize(back, contact.ray);
  transformDirection(back, inverse, back);
  posePoints(points, mesh, contact.vertices);
  interpolate(point, points, contact.barycentric);
  // A crossing nearer than this is the hit's own triangle, or a neighbour at their edge.
  subtract(gap, points[1], points[0]);
  const near = (STILL * lengthOf(gap)) / lengthOf(back);
  for (let corner = mesh.start; corner + 2 < mesh.end; corner += 3) {
    for (let i = 0; i < 3; i++) vertices[i] = vertexAt(mesh, corner + i);
    posePoints(points, mesh, vertices);
    for (let i = 0; i < 3; i++) subtract(points[i], point, points[i]);
    faceNormal(face, points);
    const along = dot(face, back);
    let isInside = dot(face, points[0]) / along > near && dot(face, points[0]) / along < distance;
    for (let i = 0; isInside && i < 3; i++) {
      cross(gap, points[i], points[(i + 1) % 3]);
      isInside = dot(gap, back) * along >= 0;
    }
    if (isInside) return true;
  }
  return false;
}

/** The side of a hit whose mesh or ray changed before it was first read. 0 leaves it to `resolveContact`. */
function inferSide(contact: Contact, hit: EngineHit, twoSided: boolean): number {
  const { mesh, normalHint, ray, front } = contact;
  if (!twoSided) return isDirection(ray) ? front : 0;
  // The hint is in local space, so it holds wherever the mesh goes, but only against the triangle as it was then posed.
  const then = mesh.morphable || mesh.joints.length > 0 ? hit.face?.normal : undefined;
  posePoints(points, mesh, contact.vertices);
  faceNormal(face, points);
  if (then) [face[0], face[1], face[2]] = [then.x, then.y, then.z];
  const cosine = dot(normalHint, face) / (lengthOf(normalHint) * lengthOf(face));
  if (isDirection(normalHint) && (!then || Math.abs(cosine) > MIN_COSINE)) return cosine < 0 ? -1 : 1;
  // A solid that has turned its back on the ray is in the ray's way. A sheet is not, and gives no sign of a turn.
  return isDirection(ray) && isRayBlocked(contact, hit.distance || Infinity) ? front : 0;
}

/**
 * `resolveContact` for an engine's `hit`, whose ray starts at `from`. If the side is left to that ray,
 * `contact.mesh` must have its indices, unless it is rigid and there is a `normalHint`.
 */
export function resolveEngineHit(
  contact: Contact,
  fn: string,
  options: SmoothOptions,
  hit: EngineHit,
  from: XYZ | undefined,
  twoSided: boolean,
): void {
  const { ray } = contact;
  let known = contact.side === 0 ? knownSides.get(unproxy(hit)) : undefined;
  if (known && !isSame(known.point, contact.point)) known = undefined;
  if (known && (isSame(known.ray, ray) || !isFresh(contact, from))) contact.side = known.side;
  if (contact.side !== 0) {
    resolveContact(contact, fn, options);
    return;
  }
  if (!isFresh(contact, from)) contact.side = inferSide(contact, hit, twoSided);
  known = { point: [contact.point[0], contact.point[1], contact.point[2]], ray: [ray[0], ray[1], ray[2]], side: 0 };
  resolveContact(contact, fn, options);
  known.side = contact.side;
  knownSides.set(unproxy(hit), known);
}
