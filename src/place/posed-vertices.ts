import { lengthen } from '../math/lengthen.js';
import { type Mat, transformPoint } from '../math/matrix.js';
import { isFiniteVector, type Vec, vec3 } from '../math/vector.js';
import { type MeshData, posePosition, vertexAt } from '../mesh/mesh.js';
import { hasZeroScale } from './rest.js';

const point = vec3();
let seen = /* @__PURE__ */ new Uint8Array(0);

/** The vertices of a model's skinned and morphed meshes. They are posed once, then measured in several directions. */
export class PosedVertices {
  /** How many numbers of `points` are in use. */
  length = 0;
  private points = new Float64Array(0);

  /** Adds the drawn vertices of a mesh, posed and then transformed by `toModel`. */
  add(mesh: MeshData, toModel: Mat): void {
    if (hasZeroScale(toModel)) return;
    const vertices = mesh.positions.length / 3;
    if (seen.length < vertices) seen = new Uint8Array(vertices);
    seen.fill(0, 0, vertices);
    const needed = this.length + 3 * vertices;
    if (this.points.length < needed) this.points = lengthen(this.points, this.length + needed);
    for (const { start, end } of mesh.submeshes) {
      for (let corner = start; corner < end; corner++) {
        const vertex = vertexAt(mesh, corner);
        if (seen[vertex]) continue;
        seen[vertex] = 1;
        posePosition(point, mesh, vertex);
        transformPoint(point, toModel, point);
        if (isFiniteVector(point)) for (let i = 0; i < 3; i++) this.points[this.length++] = point[i];
      }
    }
  }

  /** The minimum of `direction · vertex`, or Infinity if there are no vertices. */
  lowestAlong(direction: Vec): number {
    const { points, length } = this;
    let lowest = Infinity;
    for (let at = 0; at < length; at += 3) {
      const height = direction[0] * points[at] + direction[1] * points[at + 1] + direction[2] * points[at + 2];
      lowest = Math.min(lowest, height);
    }
    return lowest;
  }
}
