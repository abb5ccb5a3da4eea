import { invert, mat4, transformDirection, transformPoint } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import { type ClosestHit, createClosestHit, winsTie } from './closest-hit.js';
import { type MeshData, vertexAt } from './mesh.js';
import { searchTriangles, type TriangleQuery } from './search.js';
import type { Submesh } from './submeshes.js';

/** A ray of limited `length`. */
export interface Ray {
  readonly origin: Vec;
  /** In world space this has unit length. */
  readonly direction: Vec;
  length: number;
}

/* @__NO_SIDE_EFFECTS__ */
export function createRay(): Ray {
  return { origin: vec3(), direction: vec3(), length: 0 };
}

/** A ray hits this far outside a triangle, in barycentric coordinates, so that it cannot slip through a seam. */
const TOLERANCE = 1e-7;
/** A triangle is edge-on to the ray if its projected area is below this fraction of its squared distance from it. */
const EDGE_ON = 1e-14;
/** A relative tolerance that covers the rounding of a distance, so that a box is never ruled out in a tie. */
export const DISTANCE_ROUNDING = 1e-9;

/** The slab test, on the box that starts at index `at` of `boxes`. A NaN counts as an intersection. */
export function rayIntersectsBox(ray: Ray, boxes: ArrayLike<number>, at: number): boolean {
  let near = 0;
  let far = ray.length;
  for (let axis = 0; axis < 3; axis++) {
    const low = boxes[at + axis] - ray.origin[axis];
    const high = boxes[at + 3 + axis] - ray.origin[axis];
    const step = ray.direction[axis];
    if (step === 0) {
      if (low > 0 || high < 0) return false;
    } else {
      near = Math.max(near, (step > 0 ? low : high) / step);
      far = Math.min(far, (step > 0 ? high : low) / step);
    }
  }
  return !(near * (1 - DISTANCE_ROUNDING) > far);
}

/** A raycast in a mesh's local space. The direction is not normalized there, so distances stay in world units. */
class RayQuery implements TriangleQuery {
  closest = createClosestHit();
  bothSides = false;
  readonly ray = createRay();
  /** The three axes in cyclic order, with `z` the one along which the ray's direction is largest. */
  private x = 0;
  private y = 1;
  private z = 2;

  chooseAxes(): void {
    const d = this.ray.direction;
    const most = Math.abs(d[0]) > Math.abs(d[1]) ? 0 : 1;
    this.z = Math.abs(d[most]) > Math.abs(d[2]) ? most : 2;
    this.x = (this.z + 1) % 3;
    this.y = (this.z + 2) % 3;
  }

  intersectsBox(boxes: Float32Array, node: number): boolean {
    this.ray.length = this.closest.distance;
    return rayIntersectsBox(this.ray, boxes, 6 * node);
  }

  visitsFirst(boxes: Float32Array, a: number, b: number): boolean {
    let ahead = 0;
    for (let i = 0; i < 6; i++) ahead += (boxes[6 * b + i] - boxes[6 * a + i]) * this.ray.direction[i % 3];
    return ahead >= 0;
  }

  /**
   * The watertight test of Woop, Benthin and Wald (2013). The triangle is sheared so that the ray is the z axis, and u,
   * v and w are the areas between the ray and each edge. Adjacent triangles get the same area for a shared edge.
   */
  visit(mesh: MeshData, p: ArrayLike<number>, corner: number, submesh: Submesh): void {
    const { x, y, z, closest } = this;
    const { origin: o, direction: d } = this.ray;
    const a = 3 * vertexAt(mesh, corner);
    const b = 3 * vertexAt(mesh, corner + 1);
    const c = 3 * vertexAt(mesh, corner + 2);
    const az = p[a + z] - o[z];
    const bz = p[b + z] - o[z];
    const cz = p[c + z] - o[z];
    const shearX = d[x] / d[z];
    const ax = p[a + x] - o[x] - shearX * az;
    const bx = p[b + x] - o[x] - shearX * bz;
    const cx = p[c + x] - o[x] - shearX * cz;
    // In a scan, most triangles are well to one side of the ray and are rejected here.
    const slack = 2 * TOLERANCE * (Math.abs(ax) + Math.abs(bx) + Math.abs(cx));
    if ((ax > slack && bx > slack && cx > slack) || (ax < -slack && bx < -slack && cx < -slack)) return;
    const shearY = d[y] / d[z];
    const ay = p[a + y] - o[y] - shearY * az;
    const by = p[b + y] - o[y] - shearY * bz;
    const cy = p[c + y] - o[y] - shearY * cz;
    const u = bx * cy - by * cx;
    const v = cx * ay - cy * ax;
    const w = ax * by - ay * bx;
    const area = u + v + w;
    if (!(u / area >= -TOLERANCE && v / area >= -TOLERANCE && w / area >= -TOLERANCE)) return;
    if (!(Math.abs(area) > EDGE_ON * (ax * ax + ay * ay + bx * bx + by * by + cx * cx + cy * cy))) return;
    const side = area > 0 === d[z] < 0 ? 1 : -1;
    if (side !== submesh.front && !submesh.twoSided && !this.bothSides) return;
    const distance = (u * az + v * bz + w * cz) / area / d[z];
    if (!(distance >= 0 && distance <= closest.distance)) return;
    if (distance === closest.distance && !winsTie(closest, corner)) return;
    closest.distance = distance;
    closest.corner = corner;
    closest.isOnLastMesh = true;
    closest.side = side;
    closest.barycentric[0] = u / area;
    closest.barycentric[1] = v / area;
    closest.barycentric[2] = w / area;
  }
}

const query = /* @__PURE__ */ new RayQuery();
const inverse = mat4();

/**
 * Sets `closest` to the first hit of a world-space ray on the mesh, if that is within `closest.distance`, and returns
 * whether it did. Without `bothSides` the ray passes through a side that is not drawn.
 */
export function castRay(closest: ClosestHit, mesh: MeshData, ray: Ray, bothSides: boolean): boolean {
  closest.isOnLastMesh = false;
  // The matrix is singular for an instance that is hidden by a scale of zero.
  if (!invert(inverse, mesh.world)) return false;
  transformPoint(query.ray.origin, inverse, ray.origin);
  transformDirection(query.ray.direction, inverse, ray.direction);
  query.chooseAxes();
  query.closest = closest;
  query.bothSides = bothSides;
  searchTriangles(query, mesh);
  return closest.isOnLastMesh;
}
