import { type Mat, transformTransposed } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import { type MeshData, vertexAt } from '../mesh/mesh.js';
import { searchTriangles, type TriangleQuery } from '../mesh/search.js';

/** Searches a mesh's BVH for the minimum of `direction · vertex`, in the mesh's local space. */
class LowestVertexQuery implements TriangleQuery {
  readonly direction = vec3();
  lowest = Infinity;

  private lowestCorner(boxes: Float32Array, node: number): number {
    let height = 0;
    for (let i = 0; i < 3; i++) height += this.direction[i] * boxes[6 * node + (this.direction[i] > 0 ? i : 3 + i)];
    return height;
  }

  intersectsBox(boxes: Float32Array, node: number): boolean {
    return this.lowestCorner(boxes, node) < this.lowest;
  }

  visitsFirst(boxes: Float32Array, a: number, b: number): boolean {
    return this.lowestCorner(boxes, a) <= this.lowestCorner(boxes, b);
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

const query = /* @__PURE__ */ new LowestVertexQuery();

/** Whether the matrix scales to zero on all axes, which is how apps hide meshes and instances. */
export function hasZeroScale(m: Mat): boolean {
  for (let i = 0; i < 11; i++) if (m[i] !== 0) return false;
  return true;
}

/** The minimum of `direction · (toModel · vertex)` over the mesh's drawn, posed vertices. Infinity if it has none. */
export function lowestAlong(mesh: MeshData, toModel: Mat, direction: Vec): number {
  if (hasZeroScale(toModel)) return Infinity;
  transformTransposed(query.direction, toModel, direction);
  query.lowest = Infinity;
  searchTriangles(query, mesh);
  return query.lowest + direction[0] * toModel[12] + direction[1] * toModel[13] + direction[2] * toModel[14];
}
