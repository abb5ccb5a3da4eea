/** Keeps each mesh's box in the world, until the mesh is moved or edited. */
import { type Box, createBox, emptyBox, enclose, padBox, transformBox } from '../math/box.js';
import { EVERYWHERE } from './geometry-cache.js';
import type { MeshData, Revision } from './mesh.js';
import type { MeshReader } from './model.js';
import { FREE_COLUMNS, NodeCursor } from './node-table.js';

// What a mesh keeps in its row: the box, and the stamp and the shape that it was made for.
const BOX = FREE_COLUMNS;
const BOX_STAMP = BOX + 6;
const SHAPE = BOX_STAMP + 1;

const UNBOUNDED = /* @__PURE__ */ Float64Array.from(EVERYWHERE);
const vertexBounds = new WeakMap<Revision, Box>();

/** Drawn or not, so that an edit of the index or of the draw range need not be watched for. */
function boundVertices({ freed, revision, positions }: MeshData): ArrayLike<number> {
  if (freed || !revision) return freed ?? EVERYWHERE;
  let bounds = vertexBounds.get(revision);
  if (!bounds) {
    bounds = enclose(emptyBox(createBox()), positions);
    padBox(bounds);
    vertexBounds.set(revision, bounds);
  }
  return bounds;
}

/**
 * Calls `visit` for each mesh in turn, with a box in the world that holds it as it is now: six `numbers` from `at`.
 * `data` is room to work.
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
    // A lone mesh is read in any case, and its own search begins with its bounds.
    if (meshes.length === 1 || !reader.isRigid(mesh)) {
      visit(mesh, UNBOUNDED, 0);
      continue;
    }
    const stamp = cursor.stamp(mesh);
    const { page, at } = cursor;
    if (reader.noteShape(page, at + SHAPE, mesh) || page[at + BOX_STAMP] !== stamp) {
      // The engine may run the user's code here, which may search too, or throw.
      page[at + BOX_STAMP] = NaN;
      reader.refreshSurface(mesh);
      reader.readMesh(data, mesh, -1);
      transformBox(page, boundVertices(data), data.world, at + BOX);
      page[at + BOX_STAMP] = stamp;
    }
    visit(mesh, page, at + BOX);
  }
}
