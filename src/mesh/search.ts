/** Visits the triangles of a mesh that may answer a query: through its tree once that pays, and else all of them. */
import { vec3 } from '../math/vector.js';
import { countTriangles, type Tree } from './bvh/geometry-bvh.js';
import { cacheOf } from './geometry-cache.js';
import { isPosed, type MeshData, posePosition } from './mesh.js';
import { type Part, partAt } from './parts.js';

/** What is looked for. Its answer must not depend on the order of the visits, nor on those that `enters` spares it. */
export interface Query {
  /** Whether box number `node` may hold a better answer than the best so far. */
  enters(boxes: Float32Array, node: number): boolean;
  /** Whether box `a` is likelier than box `b` to hold the answer. */
  prefers(boxes: Float32Array, a: number, b: number): boolean;
  /** `positions` are the mesh's as posed. */
  visit(mesh: MeshData, positions: ArrayLike<number>, corner: number, part: Part): void;
}

const point = vec3();
let posed = /* @__PURE__ */ new Float64Array(0);

function posePositions(mesh: MeshData): ArrayLike<number> {
  if (posed.length < mesh.positions.length) posed = new Float64Array(mesh.positions.length);
  for (let at = 0; at < mesh.positions.length; at += 3) {
    posePosition(point, mesh, at / 3);
    for (let i = 0; i < 3; i++) posed[at + i] = point[i];
  }
  return posed;
}

function scan(query: Query, mesh: MeshData): void {
  const positions = isPosed(mesh) ? posePositions(mesh) : mesh.positions;
  for (const part of mesh.parts) {
    for (let corner = part.start; corner + 2 < part.end; corner += 3) query.visit(mesh, positions, corner, part);
  }
}

function descend(query: Query, mesh: MeshData, tree: Tree, node: number): void {
  const { corners, boxes, links } = tree;
  if (!query.enters(boxes, node)) return;
  const link = links[2 * node];
  const count = links[2 * node + 1];
  if (count === 0) {
    const inOrder = query.prefers(boxes, node + 1, link);
    descend(query, mesh, tree, inOrder ? node + 1 : link);
    descend(query, mesh, tree, inOrder ? link : node + 1);
  }
  for (let i = link; i < link + count; i++) {
    const part = partAt(mesh.parts, corners[i]);
    if (part) query.visit(mesh, mesh.positions, corners[i], part);
  }
}

export function search(query: Query, mesh: MeshData): void {
  if (countTriangles(mesh) === 0) return;
  const known = cacheOf(mesh);
  const cache = known?.isWorthRefitting(mesh) ? known : null;
  cache?.follow(mesh);
  if (cache && !cache.tree) {
    if (!query.enters(cache.bounds, 0)) return;
    cache.countScan(mesh);
  }
  if (cache?.tree) descend(query, mesh, cache.tree, 0);
  else scan(query, mesh);
}
