/**
 * The BVH that is cached with a geometry, over its unposed triangles in local space. It is built whole, from Morton
 * codes, is refitted after edits, and takes at most 20 bytes a triangle. For boxes that one call uses, see lazy-bvh.ts.
 */
import { type Box, boxesOverlap } from '../../math/box.js';
import { type MeshData, vertexAt } from '../mesh.js';
import { sortAlongCurve } from './morton.js';

/** Node 0 is the root, and a branch's first child is the node after it. */
export interface GeometryBvh {
  /** The first corner of each triangle (its position in the index buffer), leaf by leaf. */
  readonly corners: Uint32Array;
  /** Each node's bounding box: the x, y and z of its minimum, then of its maximum. */
  readonly boxes: Float32Array;
  /** Two numbers a node: a leaf's start in `corners` and its triangle count, or a branch's second child and 0. */
  readonly links: Uint32Array;
}

/** A leaf holds fewer than twice this many triangles, and no fewer than this unless it is the root. */
const LEAF_SIZE = 4;
/** If more triangles than this share a Morton code, as beside a huge one, they are sorted again on a finer grid. */
const MAX_PER_CODE = 64;
/** Boxes are padded by this fraction of their size and position, to cover float32 rounding and a ray's tolerance. */
const MARGIN = 1e-6;
const LARGEST_FLOAT = 3e38;

/** Sets the box of `node` around `count` triangles from number `first`: of `corners` or, if null, of the mesh. */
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

/** Where to split a sorted range: where its highest differing bit changes, but leaving a full leaf on either side. */
function findSplit(codes: Uint32Array, first: number, end: number): number {
  if (codes[first] === codes[end - 1]) return (first + end) >>> 1;
  const bit = 1 << (31 - Math.clz32(codes[first] ^ codes[end - 1]));
  let low = first + LEAF_SIZE;
  let high = end - LEAF_SIZE;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (codes[middle] & bit) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Builds the subtree at `node` over a range of the triangles, and returns the first node after it. */
function buildNode(
  bvh: GeometryBvh,
  node: number,
  mesh: MeshData,
  codes: Uint32Array,
  first: number,
  end: number,
): number {
  const { corners, boxes, links } = bvh;
  if (end - first < 2 * LEAF_SIZE) {
    links[2 * node] = first;
    links[2 * node + 1] = end - first;
    boundTriangles(boxes, node, mesh, corners, first, end - first);
    return node + 1;
  }
  if (node === 0 || (end - first > MAX_PER_CODE && codes[first] === codes[end - 1])) {
    sortAlongCurve(codes.subarray(first, end), corners.subarray(first, end), mesh);
  }
  const split = findSplit(codes, first, end);
  const second = buildNode(bvh, node + 1, mesh, codes, first, split);
  const after = buildNode(bvh, second, mesh, codes, split, end);
  links[2 * node] = second;
  boundChildren(boxes, node, second);
  return after;
}

export function countTriangles({ start, end }: MeshData): number {
  return Math.max(0, Math.floor((end - start) / 3));
}

/** Builds the BVH over the mesh's range, which must hold at least one triangle. */
export function buildBvh(mesh: MeshData): GeometryBvh {
  const count = countTriangles(mesh);
  const corners = new Uint32Array(count);
  for (let i = 0; i < count; i++) corners[i] = mesh.start + 3 * i;
  const maxNodes = 2 * Math.ceil(count / LEAF_SIZE);
  const oversized = { corners, boxes: new Float32Array(6 * maxNodes), links: new Uint32Array(2 * maxNodes) };
  const nodes = buildNode(oversized, 0, mesh, new Uint32Array(count), 0, count);
  return { corners, boxes: oversized.boxes.slice(0, 6 * nodes), links: oversized.links.slice(0, 2 * nodes) };
}

/**
 * Refits the subtree at `node` to the mesh's current positions, and returns how many triangles it read. `moved` bounds
 * the old positions of the vertices that moved, so a node that does not overlap it is unchanged.
 */
export function refitBvh(bvh: GeometryBvh, node: number, mesh: MeshData, moved: Box): number {
  const { corners, boxes, links } = bvh;
  if (!boxesOverlap(boxes, 6 * node, moved)) return 0;
  const link = links[2 * node];
  const count = links[2 * node + 1];
  if (count > 0) {
    boundTriangles(boxes, node, mesh, corners, link, count);
    return count;
  }
  const read = refitBvh(bvh, node + 1, mesh, moved) + refitBvh(bvh, link, mesh, moved);
  boundChildren(boxes, node, link);
  return read;
}

function sizeOf(boxes: Float32Array, node: number): number {
  let size = 0;
  for (let i = 0; i < 3; i++) size += Math.max(0, boxes[6 * node + 3 + i] - boxes[6 * node + i]);
  return size;
}

/** The total size of the leaves divided by the size of the root. It grows as the triangles of a leaf drift apart. */
export function relativeLeafSize({ boxes, links }: GeometryBvh): number {
  let sum = 0;
  for (let node = 0; 2 * node < links.length; node++) if (links[2 * node + 1] > 0) sum += sizeOf(boxes, node);
  return sum / sizeOf(boxes, 0) || 0;
}
