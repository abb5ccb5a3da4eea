import { invert, type Mat, mat4, transformDirection, transformPoint } from '../math/matrix.js';
import { cross, dot, loadVector, normalize, subtract, type Vec, vec3 } from '../math/vector.js';
import { type ClosestHit, createClosestHit, winsTie } from './closest-hit.js';
import { type MeshData, vertexAt } from './mesh.js';
import { DISTANCE_ROUNDING } from './ray.js';
import { searchTriangles, type TriangleQuery } from './search.js';
import type { Submesh } from './submeshes.js';
import { type Corners, createCorners, faceNormal, interpolate } from './triangle.js';

const corners = createCorners();
const face = vec3();
const edge = vec3();
const barycentric = vec3();
const gap = vec3();

/** Writes the barycentric coordinates of a triangle's closest point to the origin. `normal` is its unit normal. */
function closestBarycentric(out: Vec, points: Corners, normal: Vec): void {
  for (let i = 0; i < 3; i++) {
    subtract(edge, points[(i + 2) % 3], points[(i + 1) % 3]);
    cross(edge, points[(i + 1) % 3], edge);
    out[i] = dot(edge, normal);
  }
  const area = out[0] + out[1] + out[2];
  if (area > 0 && out[0] >= 0 && out[1] >= 0 && out[2] >= 0) {
    for (let i = 0; i < 3; i++) out[i] /= area;
    return;
  }
  let leastSquared = Infinity;
  for (let i = 0; i < 3; i++) {
    const from = points[i];
    subtract(edge, points[(i + 1) % 3], from);
    const along = Math.min(1, Math.max(0, -dot(from, edge) / dot(edge, edge)));
    for (let axis = 0; axis < 3; axis++) gap[axis] = from[axis] + along * edge[axis];
    if (!(dot(gap, gap) < leastSquared)) continue;
    leastSquared = dot(gap, gap);
    out[i] = 1 - along;
    out[(i + 1) % 3] = along;
    out[(i + 2) % 3] = 0;
  }
}

/** The closest-point search. It works in the mesh's local space, but measures distances in world space. */
class NearestQuery implements TriangleQuery {
  closest = createClosestHit();
  readonly point = vec3();
  /** The world vector that breaks ties; see `findNearest`. */
  outward: Vec | null = null;
  /** −1 if the mesh is mirrored in the world, else 1. */
  parity = 1;
  /** For each local axis, a lower bound on the world distance per local unit. They scale the distances to BVH boxes. */
  private readonly weights = vec3();
  private readonly unitRows = createCorners();

  /**
   * Computes `weights`. Each row of the inverse world matrix is the world normal of two faces of every box. Without
   * shear the rows are perpendicular, and the squared gaps to the faces add up to the squared distance. With shear,
   * that sum is too large by a factor of at most 1 plus the cosines between the rows.
   */
  weighAxes(inverse: Mat): void {
    const { unitRows, weights } = this;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) edge[j] = inverse[4 * j + i];
      normalize(unitRows[i], edge);
      weights[i] = 1 / dot(unitRows[i], edge);
    }
    let excess = 1 + DISTANCE_ROUNDING;
    for (let i = 0; i < 3; i++) excess += Math.abs(dot(unitRows[i], unitRows[(i + 1) % 3]));
    for (let i = 0; i < 3; i++) weights[i] /= Math.sqrt(excess);
  }

  private squaredDistanceToBox(boxes: Float32Array, node: number): number {
    let sum = 0;
    for (let i = 0; i < 3; i++) {
      const outside = Math.max(boxes[6 * node + i] - this.point[i], this.point[i] - boxes[6 * node + 3 + i], 0);
      sum += (outside * this.weights[i]) ** 2;
    }
    return sum;
  }

  intersectsBox(boxes: Float32Array, node: number): boolean {
    return this.squaredDistanceToBox(boxes, node) <= this.closest.distance ** 2;
  }

  visitsFirst(boxes: Float32Array, a: number, b: number): boolean {
    return this.squaredDistanceToBox(boxes, a) <= this.squaredDistanceToBox(boxes, b);
  }

  /** Whether the triangle's own bounding box is too far away. Without a BVH, this rejects most triangles cheaply. */
  private isFar(p: ArrayLike<number>, a: number, b: number, c: number): boolean {
    let sum = 0;
    let size = 0;
    for (let i = 0; i < 3; i++) {
      const at = this.point[i];
      const low = Math.min(p[3 * a + i], p[3 * b + i], p[3 * c + i]);
      const high = Math.max(p[3 * a + i], p[3 * b + i], p[3 * c + i]);
      sum += (Math.max(low - at, at - high, 0) * this.weights[i]) ** 2;
      size += (high - low) * this.weights[i];
    }
    return sum > (this.closest.distance + DISTANCE_ROUNDING * size) ** 2;
  }

  visit(mesh: MeshData, positions: ArrayLike<number>, corner: number, submesh: Submesh): void {
    const { closest } = this;
    if (this.isFar(positions, vertexAt(mesh, corner), vertexAt(mesh, corner + 1), vertexAt(mesh, corner + 2))) return;
    for (let i = 0; i < 3; i++) loadVector(corners[i], positions, vertexAt(mesh, corner + i));
    faceNormal(face, corners);
    // A triangle without area is not drawn, and has no normal to give.
    if (!normalize(face, face)) return;
    subtract(gap, this.point, corners[0]);
    const behind = dot(gap, face) * submesh.front < 0;
    for (let i = 0; i < 3; i++) {
      subtract(corners[i], corners[i], this.point);
      transformDirection(corners[i], mesh.world, corners[i]);
    }
    faceNormal(face, corners);
    if (!normalize(face, face)) return;
    closestBarycentric(barycentric, corners, face);
    interpolate(gap, corners, barycentric);
    let distance = Math.sqrt(dot(gap, gap));
    if (this.outward) {
      const along = dot(face, this.outward) * this.parity * submesh.front;
      const facing = submesh.twoSided ? Math.abs(along) : along;
      distance += Math.max(0, Math.sqrt(dot(this.outward, this.outward)) - facing);
    }
    if (!(distance <= closest.distance)) return;
    if (distance === closest.distance && !winsTie(closest, corner)) return;
    closest.distance = distance;
    closest.corner = corner;
    closest.isOnLastMesh = true;
    closest.side = submesh.twoSided && behind ? -submesh.front : submesh.front;
    closest.barycentric.set(barycentric);
  }
}

const query = /* @__PURE__ */ new NearestQuery();
const inverse = mat4();

/**
 * Sets `closest` to the mesh's nearest point to a world point, if that is within `closest.distance`, and returns
 * whether it did. `closest.side` is the drawn side or, on a two-sided mesh, the one that faces the point.
 *
 * The world vector `outward` breaks ties, as on an edge or between back-to-back walls. A triangle whose normal is at an
 * angle θ to it counts as further away by |outward| (1 − cos θ).
 */
export function findNearest(closest: ClosestHit, mesh: MeshData, point: Vec, outward: Vec | null = null): boolean {
  closest.isOnLastMesh = false;
  query.parity = invert(inverse, mesh.world);
  if (query.parity === 0) return false;
  query.outward = outward;
  transformPoint(query.point, inverse, point);
  query.weighAxes(inverse);
  query.closest = closest;
  searchTriangles(query, mesh);
  return closest.isOnLastMesh;
}
