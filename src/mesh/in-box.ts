import { boxesOverlap, createBox, transformBox } from '../math/box.js';
import type { Mat } from '../math/matrix.js';
import { type MeshData, vertexAt } from './mesh.js';
import { searchTriangles, type TriangleQuery } from './search.js';

const UNIT_BOX = /* @__PURE__ */ Float64Array.of(-0.5, -0.5, -0.5, 0.5, 0.5, 0.5);
const nodeBox = createBox();

/**
 * The drawn triangles of the posed mesh that are not wholly outside one face of a box, in ascending order. The matrix
 * `m` goes from the mesh's local space to one in which the box runs from −0.5 to 0.5.
 */
export function trianglesInBox(mesh: MeshData, m: Mat): Uint32Array {
  const found: number[] = [];
  const intersectsBox: TriangleQuery['intersectsBox'] = (boxes, node) =>
    boxesOverlap(transformBox(nodeBox, boxes, m, 0, 6 * node), 0, UNIT_BOX);
  const visit: TriangleQuery['visit'] = (_, positions, corner) => {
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
    found.push(corner);
  };
  searchTriangles({ intersectsBox, visitsFirst: () => true, visit }, mesh);
  return Uint32Array.from(found).sort();
}
