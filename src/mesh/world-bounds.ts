/** Caches each mesh's bounding box in world space, until the mesh is moved or edited. */
import { type Box, createBox, emptyBox, expandBox, padBox, transformBox } from '../math/box.js';
import { EVERYWHERE } from './geometry-cache.js';
import type { MeshData, Revision } from './mesh.js';
import type { MeshReader } from './model.js';
import { FIRST_FREE_COLUMN, NodeCursor } from './node-table.js';

// The columns in a mesh's row of the node table: the box, and the stamp and the positions that it was made for.
const BOX = FIRST_FREE_COLUMN;
const BOX_STAMP = BOX + 6;
const SHAPE = BOX_STAMP + 1;

const UNBOUNDED = /* @__PURE__ */ Float64Array.from(EVERYWHERE);
const vertexBounds = new WeakMap<Revision, Box>();

/** The bounding box of all vertices, drawn or not, so that edits of the index or the draw range do not affect it. */
function boundVertices({ freedBounds, revision, positions }: MeshData): ArrayLike<number> {
  if (freedBounds || !revision) return freedBounds ?? EVERYWHERE;
  let bounds = vertexBounds.get(revision);
  if (!bounds) {
    bounds = expandBox(emptyBox(createBox()), positions);
    padBox(bounds);
    vertexBounds.set(revision, bounds);
  }
  return bounds;
}

/**
 * Calls `visit` with each mesh and its current bounding box in world space, which is six `numbers` from `at`. `data` is
 * scratch.
 */
export function boundMeshes<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  meshes: readonly Mesh[],
  visit: (mesh: Mesh, numbers: Float64Array, at: number) => void,
): void {
  const cursor = new NodeCursor<Node | Mesh>(reader);
  for (let i = 0; i < meshes.length; i++) {
    const mesh = meshes[i];
    // A lone mesh is read in any case, and its own search tests its bounding box first.
    if (meshes.length === 1 || !reader.isRigid(mesh)) {
      visit(mesh, UNBOUNDED, 0);
      continue;
    }
    const stamp = cursor.stamp(mesh);
    const { page, at } = cursor;
    if (reader.updateShapeSnapshot(page, at + SHAPE, mesh) || page[at + BOX_STAMP] !== stamp) {
      // Mark the box as stale first: the engine may run the user's code here, which may start a search or throw.
      page[at + BOX_STAMP] = NaN;
      reader.refreshSurface(mesh);
      reader.readMesh(data, mesh, -1);
      transformBox(page, boundVertices(data), data.world, at + BOX);
      page[at + BOX_STAMP] = stamp;
    }
    visit(mesh, page, at + BOX);
  }
}
