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

/** Reads the current bounding boxes of a list of meshes, in world space. No node may move until it is closed. */
export class WorldBounds<Node, Mesh> {
  /** The box that was read last is six `numbers` from `at`. */
  numbers: Float64Array = UNBOUNDED;
  at = 0;

  private readonly reader: MeshReader<Node, Mesh>;
  private readonly cursor: NodeCursor<Node | Mesh>;

  constructor(reader: MeshReader<Node, Mesh>) {
    this.reader = reader;
    this.cursor = new NodeCursor<Node | Mesh>(reader);
  }

  /** Reads the box of `meshes[index]`. `data` is scratch. */
  read(data: MeshData, meshes: readonly Mesh[], index: number): void {
    const { reader, cursor } = this;
    const mesh = meshes[index];
    // A lone mesh is read in any case, and its own search tests its bounding box first.
    if (meshes.length === 1 || !reader.isRigid(mesh)) {
      this.numbers = UNBOUNDED;
      this.at = 0;
      return;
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
    this.numbers = page;
    this.at = at + BOX;
  }

  close(): void {
    this.cursor.close();
  }
}
