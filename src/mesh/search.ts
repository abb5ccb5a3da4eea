/** Runs a query over a mesh's triangles: through its BVH if it has one, and otherwise by scanning them all. */
import { vec3 } from '../math/vector.js';
import { countTriangles, type GeometryBvh } from './bvh/geometry-bvh.js';
import { cacheOf } from './geometry-cache.js';
import { isPosed, type MeshData, posePosition } from './mesh.js';
import { type Submesh, submeshAt } from './submeshes.js';

/** What a search looks for. The result must not depend on the order of the visits, nor on whether boxes are skipped. */
export interface TriangleQuery {
  /** Whether the box of BVH node `node`, at index 6 × node, may hold a better result than the best so far. */
  intersectsBox(boxes: Float32Array, node: number): boolean;
  /** Whether to visit node `a` before node `b`, because it is likelier to hold the result. */
  visitsFirst(boxes: Float32Array, a: number, b: number): boolean;
  /** Tests the triangle that starts at `corner`. `positions` are the mesh's, after morphing and skinning. */
  visit(mesh: MeshData, positions: ArrayLike<number>, corner: number, submesh: Submesh): void;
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

function scan(query: TriangleQuery, mesh: MeshData): void {
  const positions = isPosed(mesh) ? posePositions(mesh) : mesh.positions;
  for (const submesh of mesh.submeshes) {
    for (let corner = submesh.start; corner + 2 < submesh.end; corner += 3)
      query.visit(mesh, positions, corner, submesh);
  }
}

function descend(query: TriangleQuery, mesh: MeshData, bvh: GeometryBvh, node: number): void {
  const { corners, boxes, links } = bvh;
  if (!query.intersectsBox(boxes, node)) return;
  const link = links[2 * node];
  const count = links[2 * node + 1];
  if (count === 0) {
    const inOrder = query.visitsFirst(boxes, node + 1, link);
    descend(query, mesh, bvh, inOrder ? node + 1 : link);
    descend(query, mesh, bvh, inOrder ? link : node + 1);
  }
  for (let i = link; i < link + count; i++) {
    const submesh = submeshAt(mesh.submeshes, corners[i]);
    if (submesh) query.visit(mesh, mesh.positions, corners[i], submesh);
  }
}

export function searchTriangles(query: TriangleQuery, mesh: MeshData): void {
  if (countTriangles(mesh) === 0) return;
  const cached = cacheOf(mesh);
  const cache = cached?.isWorthRefitting(mesh) ? cached : null;
  cache?.update(mesh);
  if (cache && !cache.bvh) {
    if (!query.intersectsBox(cache.bounds, 0)) return;
    cache.countScan(mesh);
  }
  if (cache?.bvh) descend(query, mesh, cache.bvh, 0);
  else scan(query, mesh);
}
