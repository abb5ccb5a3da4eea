/** Locates a hit by its position, for models that have the same wall twice, a rounding error apart. */
import { transformPoint } from '../../math/matrix.js';
import { cross, dot, subtract, type Vec, vec3 } from '../../math/vector.js';
import type { Contact } from '../../mesh/contact.js';
import { isPosed, type MeshData } from '../../mesh/mesh.js';
import { createCorners, faceNormal, interpolate, loadCorners, posePoints } from '../../mesh/triangle.js';
import type { Coverage } from '../build/coverage.js';
import { createTarget, worldNormal } from '../cut/target.js';

/** Two copies of a point differ by a few float32 roundings, which is this fraction of their coordinates. */
export const POINT_ROUNDING = 2e-6;

/** Gives a point's barycentric coordinates in the host triangle under the piece's triangle `row`, or null if off it. */
export type Locator = (coverage: Coverage, row: number) => ArrayLike<number> | null;

const corners = createCorners();
const normal = vec3();
const area = vec3();

/** Locates `contact` on the triangles of `mesh` that pass through its point. With `hasSide` they must face its way. */
export function locateByPoint(contact: Contact, mesh: MeshData, hasSide: boolean): Locator {
  const target = createTarget(mesh);
  const point = vec3();
  transformPoint(point, target.inverse, contact.point);
  // The point at rest rules out most triangles before they are posed. On another posed mesh it is not known.
  let rest: Vec | null = isPosed(mesh) ? null : point;
  let size = Math.hypot(...point);
  if (mesh === contact.mesh) {
    rest = vec3();
    loadCorners(corners, mesh.positions, contact.vertices);
    interpolate(rest, corners, contact.barycentric);
    size = Math.max(...corners.map((corner) => Math.hypot(...corner)));
  } else size = Math.max(size, Math.hypot(...target.inverse.subarray(12, 15)));
  const { positions } = mesh;

  return ({ vertices, sides }, row) => {
    for (let axis = 0; rest && axis < 3; axis++) {
      const a = positions[3 * vertices[3 * row] + axis] - rest[axis];
      const b = positions[3 * vertices[3 * row + 1] + axis] - rest[axis];
      const c = positions[3 * vertices[3 * row + 2] + axis] - rest[axis];
      const slack = 4 * POINT_ROUNDING * size + 1e-3 * (Math.abs(a - b) + Math.abs(a - c));
      if ((a > slack && b > slack && c > slack) || (a < -slack && b < -slack && c < -slack)) return null;
    }
    posePoints(corners, mesh, vertices.subarray(3 * row, 3 * row + 3));
    if (!worldNormal(normal, target, corners, sides[row]) || (hasSide && dot(normal, contact.normal) <= 0)) return null;
    const tolerance = POINT_ROUNDING * Math.max(size, Math.hypot(...corners[0]));
    faceNormal(normal, corners);
    for (const corner of corners) subtract(corner, corner, point);
    const whole = dot(normal, normal);
    if (!(dot(corners[0], normal) ** 2 <= tolerance ** 2 * whole)) return null;
    return corners.map((_, i) => {
      cross(area, corners[(i + 1) % 3], corners[(i + 2) % 3]);
      return dot(area, normal) / whole;
    });
  };
}
