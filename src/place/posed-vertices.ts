/** The vertices of a model's animated parts, posed once for the several directions that a frame asks about. */
import { type Mat, transformPoint } from '../math/matrix.js';
import { isFiniteVector, type Vec, vec3 } from '../math/vector.js';
import { type MeshData, posePosition, vertexAt } from '../mesh/mesh.js';
import { isCollapsed } from './rest.js';

export interface Cloud {
  points: Float64Array;
  /** How many numbers of `points` are in use. */
  length: number;
}

export function createCloud(): Cloud {
  return { points: new Float64Array(0), length: 0 };
}

const point = vec3();
let seen = /* @__PURE__ */ new Uint8Array(0);

/** Adds the drawn vertices of a mesh, as posed and then taken through `toModel`. */
export function addToCloud(cloud: Cloud, mesh: MeshData, toModel: Mat): void {
  if (isCollapsed(toModel)) return;
  const vertices = mesh.positions.length / 3;
  if (seen.length < vertices) seen = new Uint8Array(vertices);
  seen.fill(0, 0, vertices);
  if (cloud.points.length < cloud.length + 3 * vertices) {
    const larger = new Float64Array(2 * cloud.length + 3 * vertices);
    larger.set(cloud.points.subarray(0, cloud.length));
    cloud.points = larger;
  }
  for (const { start, end } of mesh.parts) {
    for (let corner = start; corner < end; corner++) {
      const vertex = vertexAt(mesh, corner);
      if (seen[vertex]) continue;
      seen[vertex] = 1;
      posePosition(point, mesh, vertex);
      transformPoint(point, toModel, point);
      if (isFiniteVector(point)) for (let i = 0; i < 3; i++) cloud.points[cloud.length++] = point[i];
    }
  }
}

/** The least of `direction · point`. Infinity if there is none. */
export function lowestInCloud({ points, length }: Cloud, direction: Vec): number {
  let lowest = Infinity;
  for (let at = 0; at < length; at += 3) {
    lowest = Math.min(
      lowest,
      direction[0] * points[at] + direction[1] * points[at + 1] + direction[2] * points[at + 2],
    );
  }
  return lowest;
}
