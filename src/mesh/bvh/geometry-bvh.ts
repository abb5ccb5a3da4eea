/** A tree of boxes over a geometry's triangles at rest, in its own space. It takes 20 bytes a triangle at most. */
import { type Box, boxesMeet } from '../../math/box.js';
import { type MeshData, vertexAt } from '../mesh.js';
import { sortAlongCurve } from './morton.js';

/** Node 0 is the root, and a branch's first child is the node after it. */
export interface Tree {
  /** The triangles, leaf by leaf. */
  readonly corners: Uint32Array;
  /** Per node, the least x, y and z, then the greatest. */
  readonly boxes: Float32Array;
  /** Per leaf, its start in `corners` and its length. Per branch, its second child and 0. */
  readonly links: Uint32Array;
}

/** A leaf holds this many triangles or more, and less than twice as many. */
const LEAF = 4;
/** More triangles than this in one cell of the curve are sorted again, as beside a huge one. */
const CROWD = 64;
/** Boxes grow by this share of their size and place: more than float32 rounding, and than a ray's tolerance. */
const MARGIN = 1e-6;
const LARGEST_FLOAT = 3e38;

/** Sets box number `node` around `count` triangles: those of `corners` from `first`, or else the mesh's from its start. */
export function boundTriangles(
  boxes: Float32Array,
  node: number,
  mesh: MeshData,
  corners: Uint32Array | null,
  first: number,
  count: number,
): void {
  const { positions } = mesh;
  let x0 = LARGEST_FLOAT;
  let y0 = LARGEST_FLOAT;
  let z0 = LARGEST_FLOAT;
  let x1 = -LARGEST_FLOAT;
  let y1 = -LARGEST_FLOAT;
  let z1 = -LARGEST_FLOAT;
  for (let i = first; i < first + count; i++) {
    const corner = corners ? corners[i] : mesh.start + 3 * i;
    for (let k = 0; k < 3; k++) {
      const at = 3 * vertexAt(mesh, corner + k);
      const x = positions[at];
      const y = positions[at + 1];
      const z = positions[at + 2];
      if (!Number.isFinite(x + y + z)) continue;
      if (x < x0) x0 = x;
      if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      if (y > y1) y1 = y;
      if (z < z0) z0 = z;
      if (z > z1) z1 = z;
    }
  }
  const size = Math.max(x1 - x0, y1 - y0, z1 - z0, 0);
  boxes[6 * node] = x0 - MARGIN * (size + Math.abs(x0));
  boxes[6 * node + 1] = y0 - MARGIN * (size + Math.abs(y0));
  boxes[6 * node + 2] = z0 - MARGIN * (size + Math.abs(z0));
  boxes[6 * node + 3] = x1 + MARGIN * (size + Math.abs(x1));
  boxes[6 * node + 4] = y1 + MARGIN * (size + Math.abs(y1));
  boxes[6 * node + 5] = z1 + MARGIN * (size + Math.abs(z1));
}

function boundChildren(boxes: Float32Array, node: number, second: number): void {
  for (let i = 0; i < 3; i++) {
    boxes[6 * node + i] = Math.min(boxes[6 * node + 6 + i], boxes[6 * second + i]);
    boxes[6 * node + 3 + i] = Math.max(boxes[6 * node + 9 + i], boxes[6 * second + 3 + i]);
  }
}

/** Where to part a sorted run: at its highest bit that changes, but with a leaf's worth on either side. */
function findSplit(codes: Uint32Array, first: number, end: number): number {
  if (codes[first] === codes[end - 1]) return (first + end) >>> 1;
  const bit = 1 << (31 - Math.clz32(codes[first] ^ codes[end - 1]));
  let low = first + LEAF;
  let high = end - LEAF;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (codes[middle] & bit) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Builds the subtree at `node` over a run of the triangles, and returns the first node after it. */
function grow(tree: Tree, node: number, mesh: MeshData, codes: Uint32Array, first: number, end: number): number {
  const { corners, boxes, links } = tree;
  if (end - first < 2 * LEAF) {
    links[2 * node] = first;
    links[2 * node + 1] = end - first;
    boundTriangles(boxes, node, mesh, corners, first, end - first);
    return node + 1;
  }
  if (node === 0 || (end - first > CROWD && codes[first] === codes[end - 1])) {
    sortAlongCurve(codes.subarray(first, end), corners.subarray(first, end), mesh);
  }
  const split = findSplit(codes, first, end);
  const second = grow(tree, node + 1, mesh, codes, first, split);
  const after = grow(tree, second, mesh, codes, split, end);
  links[2 * node] = second;
  boundChildren(boxes, node, second);
  return after;
}

export function countTriangles({ start, end }: MeshData): number {
  return Math.max(0, Math.floor((end - start) / 3));
}

/** The tree over the mesh's range, which must hold a triangle. */
export function buildTree(mesh: MeshData): Tree {
  const count = countTriangles(mesh);
  const corners = new Uint32Array(count);
  for (let i = 0; i < count; i++) corners[i] = mesh.start + 3 * i;
  const most = 2 * Math.ceil(count / LEAF);
  const roomy = { corners, boxes: new Float32Array(6 * most), links: new Uint32Array(2 * most) };
  const nodes = grow(roomy, 0, mesh, new Uint32Array(count), 0, count);
  return { corners, boxes: roomy.boxes.slice(0, 6 * nodes), links: roomy.links.slice(0, 2 * nodes) };
}

/**
 * Fits the subtree at `node` to the mesh's present positions, and returns how many triangles it had to read.
 * `moved` holds the places that vertices have left: a box that does not meet it held none of them.
 */
export function refitTree(tree: Tree, node: number, mesh: MeshData, moved: Box): number {
  const { corners, boxes, links } = tree;
  if (!boxesMeet(boxes, 6 * node, moved)) return 0;
  const link = links[2 * node];
  const count = links[2 * node + 1];
  if (count > 0) {
    boundTriangles(boxes, node, mesh, corners, link, count);
    return count;
  }
  const read = refitTree(tree, node + 1, mesh, moved) + refitTree(tree, link, mesh, moved);
  boundChildren(boxes, node, link);
  return read;
}

function sizeOf(boxes: Float32Array, node: number): number {
  let size = 0;
  for (let i = 0; i < 3; i++) size += Math.max(0, boxes[6 * node + 3 + i] - boxes[6 * node + i]);
  return size;
}

/** The sizes of the leaves together, over that of the whole. It grows as triangles that share a leaf drift apart. */
export function measureSprawl({ boxes, links }: Tree): number {
  let sum = 0;
  for (let node = 0; 2 * node < links.length; node++) if (links[2 * node + 1] > 0) sum += sizeOf(boxes, node);
  return sum / sizeOf(boxes, 0) || 0;
}
