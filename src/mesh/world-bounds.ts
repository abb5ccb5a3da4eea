/**
 * Keeps each mesh's box in the world. Neither engine tells when a node moves, so every search compares the numbers that
 * place it with those that it had. That costs a small part of computing its matrix, or of reading the mesh.
 */
import { type Box, createBox, transformBox } from '../math/box.js';
import { boundsOf, EVERYWHERE } from './geometry-cache.js';
import type { MeshData, Revision } from './mesh.js';
import type { MeshReader } from './model.js';

/** What a node was last seen as. It holds no node, so it keeps none alive. Times are those of `clock`. */
interface Sighting {
  readonly transform: number[];
  parent: Sighting | null;
  checkedAt: number;
  /** When it, or an ancestor, was last found to have moved. */
  movedAt: number;
  /** Of a mesh: its box in the world, when that was made, and of what. */
  readonly box: Box;
  boundedAt: number;
  revision: Revision | null;
}

const sightings = new WeakMap<object, Sighting>();
let clock = 0;

function sightingOf(node: object): Sighting {
  let seen = sightings.get(node);
  if (!seen) {
    seen = { transform: [], parent: null, checkedAt: 0, movedAt: 0, box: createBox(), boundedAt: 0, revision: null };
    sightings.set(node, seen);
  }
  return seen;
}

/** Makes `known` start with `values`, and returns whether it did not. */
export function noteNumbers(known: number[], values: readonly number[]): boolean {
  let changed = false;
  for (let i = 0; i < values.length; i++) {
    if (i < known.length && known[i] === values[i]) continue;
    known[i] = values[i];
    changed = true;
  }
  return changed;
}

/** Brings `seen.movedAt` up to date. An ancestor is checked once for all the meshes of the search that began at `now`. */
function checkMoved<Node, Mesh>(reader: MeshReader<Node, Mesh>, node: Node | Mesh, seen: Sighting, now: number): void {
  seen.checkedAt = now;
  if (reader.noteTransform(seen.transform, node)) {
    seen.movedAt = ++clock;
    const above = reader.parentOf(node);
    seen.parent = above ? sightingOf(above) : null;
  }
  const { parent } = seen;
  if (!parent) return;
  if (parent.checkedAt !== now) checkMoved(reader, reader.parentOf(node) as Node, parent, now);
  if (parent.movedAt > seen.movedAt) seen.movedAt = parent.movedAt;
}

const UNBOUNDED: Box = /* @__PURE__ */ Float64Array.from(EVERYWHERE);

/** For each mesh, a box in the world that holds it as it is now. `data` is room to work. */
export function boundMeshes<Node, Mesh>(
  reader: MeshReader<Node, Mesh>,
  data: MeshData,
  meshes: readonly Mesh[],
): Box[] {
  // A lone mesh is read in any case, and its own search begins with its bounds.
  if (meshes.length === 1) return [UNBOUNDED];
  const now = ++clock;
  return meshes.map((mesh) => {
    const seen = sightingOf(mesh as object);
    const revision = reader.rigidRevision(mesh, seen.revision);
    if (!revision) return UNBOUNDED;
    checkMoved(reader, mesh, seen, now);
    if (revision !== seen.revision || seen.boundedAt < seen.movedAt) {
      reader.refreshSurface(mesh);
      reader.readMesh(data, mesh, -1);
      transformBox(seen.box, boundsOf(data), data.world);
      seen.revision = revision;
      seen.boundedAt = ++clock;
    }
    return seen.box;
  });
}
