/** What is kept of a geometry between searches: its bounds and, once that pays, its tree. Both follow edits. */
import { type Box, createBox, emptyBox } from '../math/box.js';
import { boundTriangles, buildTree, countTriangles, measureSprawl, refitTree, type Tree } from './bvh/geometry-bvh.js';
import { isPosed, type MeshData, type Revision } from './mesh.js';

/** A build costs about as much as this many scans. Waiting that long costs at most twice what foresight would. */
const SCANS_PER_BUILD = 8;
/** Refitting most of a tree costs about as much as this many scans. */
const SCANS_PER_REFIT = 3;
/** After such a refit, this many searches may scan instead, before one looks whether the edits are still as large. */
const SCANS_PER_LOOK = 32;
/** A refitted tree is given up once its leaves have grown this many times as large as they were built. */
const MOST_SPRAWL = 2;

const moved = createBox();

function fillSpace(box: Box): void {
  box.fill(-Infinity, 0, 3).fill(Infinity, 3);
}

/** Makes `old` equal to `positions`, and sets `box` around where the vertices that differ were. False if none does. */
function findMoved(box: Box, old: Float32Array | Float64Array, positions: ArrayLike<number>): boolean {
  emptyBox(box);
  for (let at = 0; at < old.length; at += 3) {
    if (old[at] === positions[at] && old[at + 1] === positions[at + 1] && old[at + 2] === positions[at + 2]) continue;
    // A vertex that is not finite is in no box of the tree, so that all must be fitted when it comes back.
    const wasLost = !Number.isFinite(old[at] + old[at + 1] + old[at + 2]);
    if (wasLost && !Number.isFinite(positions[at] + positions[at + 1] + positions[at + 2])) continue;
    if (wasLost) fillSpace(box);
    for (let i = 0; i < 3; i++) {
      if (old[at + i] < box[i]) box[i] = old[at + i];
      if (old[at + i] > box[3 + i]) box[3 + i] = old[at + i];
      old[at + i] = positions[at + i];
    }
  }
  return box[0] <= box[3];
}

export class GeometryCache {
  /** The range of corners that it is of. */
  readonly start: number;
  readonly end: number;
  readonly bounds = new Float32Array(6);
  tree: Tree | null = null;

  private revision: Revision | null;
  private scans = 0;
  /** The positions that the boxes fit. Only a geometry that has been edited pays for this copy. */
  private fitted: Float32Array | Float64Array | null = null;
  private builtSprawl = 0;
  /** How many triangles were refitted since the sprawl was last measured. */
  private refitted = 0;
  /** The revision that was last searched, how often it was, and how often the one before it. */
  private searched: Revision | null = null;
  private searches = 0;
  private searchesBefore = 0;
  private scansInstead = 0;

  constructor(mesh: MeshData) {
    this.start = mesh.start;
    this.end = mesh.end;
    this.revision = mesh.revision;
    this.fit(mesh);
  }

  /** Counts a search that has no tree to use, and builds one when there have been enough. */
  countScan(mesh: MeshData): void {
    if (++this.scans <= SCANS_PER_BUILD) return;
    this.tree = buildTree(mesh);
    this.builtSprawl = measureSprawl(this.tree);
    this.scans = this.refitted = 0;
  }

  /** Counts a search. Returns false if it had better scan, as for water that changes all over between a few searches. */
  isWorthRefitting({ revision }: MeshData): boolean {
    if (revision !== this.searched) {
      this.searched = revision;
      this.searchesBefore = this.searches;
      this.searches = 0;
    }
    const busy = Math.max(++this.searches, this.searchesBefore) > SCANS_PER_REFIT;
    if (busy || revision === this.revision || this.scansInstead === 0) return true;
    this.scansInstead--;
    return false;
  }

  /** Catches up with the mesh's positions. */
  follow(mesh: MeshData): void {
    if (this.revision === mesh.revision) return;
    this.revision = mesh.revision;
    this.scansInstead = 0;
    const { positions } = mesh;
    if (this.fitted?.length !== positions.length || this.fitted.constructor !== copyType(positions)) {
      this.fitted = new (copyType(positions))(positions);
      fillSpace(moved);
      this.fit(mesh);
    } else if (findMoved(moved, this.fitted, positions)) {
      if (this.fit(mesh) > countTriangles(mesh) / 2) this.scansInstead = SCANS_PER_LOOK;
    }
  }

  /** Returns how many triangles of the tree were refitted. */
  private fit(mesh: MeshData): number {
    const { tree, bounds } = this;
    const count = countTriangles(mesh);
    if (!tree) {
      boundTriangles(bounds, 0, mesh, null, 0, count);
      return 0;
    }
    const read = refitTree(tree, 0, mesh, moved);
    for (let i = 0; i < 6; i++) bounds[i] = tree.boxes[i];
    this.refitted += read;
    if (this.refitted >= count) {
      this.refitted = 0;
      if (measureSprawl(tree) > MOST_SPRAWL * this.builtSprawl) this.tree = null;
    }
    return read;
  }
}

/** The least kind of array that holds `values` exactly. */
function copyType(values: ArrayLike<number>): new (values: ArrayLike<number>) => Float32Array | Float64Array {
  return values instanceof Float32Array ? Float32Array : Float64Array;
}

/** By topology. Each keeps one range only, so that a draw range that slides leaves nothing behind. */
const caches = new WeakMap<object, GeometryCache>();

/** Whether the tree's triangles are the parts' own. A part may start between two of them. */
function inStep({ parts, start }: MeshData): boolean {
  for (let i = 0; i < parts.length; i++) if ((parts[i].start - start) % 3 !== 0) return false;
  return true;
}

/** The mesh's cache, which may have edits to `follow`. Null if nothing can be kept of the mesh. */
export function cacheOf(mesh: MeshData): GeometryCache | null {
  if (!mesh.revision || isPosed(mesh) || !inStep(mesh)) return null;
  const key = mesh.revision.topology ?? mesh.revision;
  let cache = caches.get(key);
  if (cache?.start !== mesh.start || cache.end !== mesh.end) {
    cache = new GeometryCache(mesh);
    caches.set(key, cache);
  }
  return cache;
}

/** Stands for bounds that are not known. It is finite, so that it can be transformed like any other box. */
export const EVERYWHERE: Float32Array = /* @__PURE__ */ Float32Array.of(-1e30, -1e30, -1e30, 1e30, 1e30, 1e30);

/** A box that holds the mesh as it is drawn, in its own space. It is good until the geometry's next edit. */
export function boundsOf(mesh: MeshData): Float32Array {
  const cache = cacheOf(mesh);
  cache?.follow(mesh);
  return mesh.freed ?? cache?.bounds ?? EVERYWHERE;
}
