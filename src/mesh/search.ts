/** Visits the triangles of a mesh that may answer a query: through its tree once that pays, and else all of them. */
import { vec3 } from '../math/vector.js';
import { isPosed, type MeshData, posePosition } from './mesh.js';
import { type Part, partAt } from './parts.js';
import { boundTriangles, buildTree, countTriangles, type Tree } from './tree.js';

/** What is looked for. Its answer must not depend on the order of the visits, nor on those that `enters` spares it. */
export interface Query {
  /** Whether box number `node` may hold a better answer than the best so far. */
  enters(boxes: Float32Array, node: number): boolean;
  /** Whether box `a` is likelier than box `b` to hold the answer. */
  prefers(boxes: Float32Array, a: number, b: number): boolean;
  /** `positions` are the mesh's as posed. */
  visit(mesh: MeshData, positions: ArrayLike<number>, corner: number, part: Part): void;
}

/** What is known of one range of one revision of a geometry. */
interface Index {
  readonly end: number;
  readonly bounds: Float32Array;
  scans: number;
  tree: Tree | null;
}

/** A build costs about as much as this many scans. Waiting that long costs at most twice what foresight would. */
const SCANS_PER_BUILD = 8;

/** By revision, then by the start of the range: a BatchedMesh has many. */
const indexes = new WeakMap<object, Map<number, Index>>();

function indexOf(mesh: MeshData): Index | null {
  if (!mesh.revision || isPosed(mesh)) return null;
  let ranges = indexes.get(mesh.revision);
  if (!ranges) {
    ranges = new Map();
    indexes.set(mesh.revision, ranges);
  }
  let index = ranges.get(mesh.start);
  if (index?.end !== mesh.end) {
    index = { end: mesh.end, bounds: new Float32Array(6), scans: 0, tree: null };
    boundTriangles(index.bounds, 0, mesh, null, 0, countTriangles(mesh));
    ranges.set(mesh.start, index);
  }
  return index;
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

/** Whether the tree's triangles are the parts' own. A part may start between two of them. */
function inStep({ parts, start }: MeshData): boolean {
  for (let i = 0; i < parts.length; i++) if ((parts[i].start - start) % 3 !== 0) return false;
  return true;
}

export function search(query: Query, mesh: MeshData): void {
  if (countTriangles(mesh) === 0) return;
  const index = inStep(mesh) ? indexOf(mesh) : null;
  if (index && !index.tree) {
    if (!query.enters(index.bounds, 0)) return;
    if (++index.scans > SCANS_PER_BUILD) index.tree = buildTree(mesh);
  }
  if (index?.tree) descend(query, mesh, index.tree, 0);
  else scan(query, mesh);
}
