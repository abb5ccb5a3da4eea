import { type Mat, transformTransposed } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import { type MeshData, vertexAt } from '../mesh/mesh.js';
import { type Query, search } from '../mesh/search.js';

/** Looks for the vertex that is furthest against a direction of a mesh's own space. */
class LowestQuery implements Query {
  readonly direction = vec3();
  lowest = Infinity;

  private floorOf(boxes: Float32Array, node: number): number {
    let floor = 0;
    for (let i = 0; i < 3; i++) floor += this.direction[i] * boxes[6 * node + (this.direction[i] > 0 ? i : 3 + i)];
    return floor;
  }

  enters(boxes: Float32Array, node: number): boolean {
    return this.floorOf(boxes, node) < this.lowest;
  }

  prefers(boxes: Float32Array, a: number, b: number): boolean {
    return this.floorOf(boxes, a) <= this.floorOf(boxes, b);
  }

  visit(mesh: MeshData, positions: ArrayLike<number>, corner: number): void {
    const d = this.direction;
    for (let i = 0; i < 3; i++) {
      const at = 3 * vertexAt(mesh, corner + i);
      const height = d[0] * positions[at] + d[1] * positions[at + 1] + d[2] * positions[at + 2];
      if (height < this.lowest && height > -Infinity) this.lowest = height;
    }
  }
}

const query = /* @__PURE__ */ new LowestQuery();

/** A scale of zero is how parts and instances are hidden. */
export function isCollapsed(m: Mat): boolean {
  for (let i = 0; i < 11; i++) if (m[i] !== 0) return false;
  return true;
}

/** The least of `direction · (toModel · vertex)` over the mesh's drawn vertices, as posed. Infinity if it has none. */
export function lowestAlong(mesh: MeshData, toModel: Mat, direction: Vec): number {
  if (isCollapsed(toModel)) return Infinity;
  transformTransposed(query.direction, toModel, direction);
  query.lowest = Infinity;
  search(query, mesh);
  return query.lowest + direction[0] * toModel[12] + direction[1] * toModel[13] + direction[2] * toModel[14];
}
