import type { Mat } from '../math/matrix.js';
import { type MeshData, vertexAt } from './mesh.js';
import { type Query, search } from './search.js';

/** Whether box number `node`, taken through `m`, may meet the box from −0.5 to 0.5. */
function meetsBox(boxes: Float32Array, node: number, m: Mat): boolean {
  for (let row = 0; row < 3; row++) {
    let low = m[12 + row];
    let high = low;
    for (let axis = 0; axis < 3; axis++) {
      const a = m[4 * axis + row] * boxes[6 * node + axis];
      const b = m[4 * axis + row] * boxes[6 * node + 3 + axis];
      low += Math.min(a, b);
      high += Math.max(a, b);
    }
    if (low > 0.5 || high < -0.5) return false;
  }
  return true;
}

/** Collects the triangles that are not wholly outside one plane of a box. */
class BoxQuery implements Query {
  readonly found: number[] = [];
  private readonly toBox: Mat;

  constructor(toBox: Mat) {
    this.toBox = toBox;
  }

  enters(boxes: Float32Array, node: number): boolean {
    return meetsBox(boxes, node, this.toBox);
  }

  prefers(): boolean {
    return true;
  }

  visit(mesh: MeshData, positions: ArrayLike<number>, corner: number): void {
    const m = this.toBox;
    const i = 3 * vertexAt(mesh, corner);
    const j = 3 * vertexAt(mesh, corner + 1);
    const k = 3 * vertexAt(mesh, corner + 2);
    for (let row = 0; row < 3; row++) {
      const a = m[row] * positions[i] + m[4 + row] * positions[i + 1] + m[8 + row] * positions[i + 2] + m[12 + row];
      const b = m[row] * positions[j] + m[4 + row] * positions[j + 1] + m[8 + row] * positions[j + 2] + m[12 + row];
      const c = m[row] * positions[k] + m[4 + row] * positions[k + 1] + m[8 + row] * positions[k + 2] + m[12 + row];
      if ((a > 0.5 && b > 0.5 && c > 0.5) || (a < -0.5 && b < -0.5 && c < -0.5)) return;
      if (!Number.isFinite(a + b + c)) return;
    }
    this.found.push(corner);
  }
}

/**
 * The drawn triangles of the posed mesh that may meet a box, in order. `toBox` goes from the mesh's own space to one
 * in which the box runs from −0.5 to 0.5.
 */
export function trianglesInBox(mesh: MeshData, toBox: Mat): Uint32Array {
  const query = new BoxQuery(toBox);
  search(query, mesh);
  return Uint32Array.from(query.found).sort();
}
