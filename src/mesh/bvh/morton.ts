/** Sorts triangles along a Morton (Z-order) curve, so that neighbours in the list are near each other in space. */
import { createBox, emptyBox, expandBox } from '../../math/box.js';
import { type MeshData, vertexAt } from '../mesh.js';

const BITS = 10;
const CELLS = 1 << BITS;

/** Inserts two zero bits between each of the ten bits of `cell` and the next. */
function spreadBits(cell: number): number {
  let bits = (cell | (cell << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** The centre of each triangle, or the origin for one that is not finite. */
function findCentres(mesh: MeshData, corners: Uint32Array): Float32Array {
  const { positions } = mesh;
  const centres = new Float32Array(3 * corners.length);
  for (let i = 0; i < corners.length; i++) {
    const a = 3 * vertexAt(mesh, corners[i]);
    const b = 3 * vertexAt(mesh, corners[i] + 1);
    const c = 3 * vertexAt(mesh, corners[i] + 2);
    for (let axis = 0; axis < 3; axis++) {
      const centre = Math.fround((positions[a + axis] + positions[b + axis] + positions[c + axis]) / 3);
      centres[3 * i + axis] = Number.isFinite(centre) ? centre : 0;
    }
  }
  return centres;
}

/** Writes each centre's Morton code. The grid's cells are cubes, so a flat terrain wastes no bits on its height. */
function encode(codes: Uint32Array, centres: Float32Array): void {
  const box = expandBox(emptyBox(createBox()), centres);
  const size = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const scale = size > 0 ? (CELLS - 0.5) / size : 0;
  for (let i = 0; i < codes.length; i++) {
    const x = spreadBits(((centres[3 * i] - box[0]) * scale) | 0);
    const y = spreadBits(((centres[3 * i + 1] - box[1]) * scale) | 0);
    const z = spreadBits(((centres[3 * i + 2] - box[2]) * scale) | 0);
    codes[i] = (x << 2) | (y << 1) | z;
  }
}

/** One stable pass of a radix sort, by the digit at `shift`. */
function sortByDigit(codes: Uint32Array, corners: Uint32Array, shift: number): void {
  const next = new Uint32Array(CELLS + 1);
  for (let i = 0; i < codes.length; i++) next[((codes[i] >> shift) & (CELLS - 1)) + 1]++;
  for (let digit = 1; digit < CELLS; digit++) next[digit] += next[digit - 1];
  const oldCodes = codes.slice();
  const oldCorners = corners.slice();
  for (let i = 0; i < codes.length; i++) {
    const to = next[(oldCodes[i] >> shift) & (CELLS - 1)]++;
    codes[to] = oldCodes[i];
    corners[to] = oldCorners[i];
  }
}

/** Sorts the triangles in `corners` on a grid over their own bounding box, and writes their Morton `codes`. */
export function sortAlongCurve(codes: Uint32Array, corners: Uint32Array, mesh: MeshData): void {
  encode(codes, findCentres(mesh, corners));
  for (let shift = 0; shift < 3 * BITS; shift += BITS) sortByDigit(codes, corners, shift);
}
