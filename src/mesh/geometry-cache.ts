/** Caches a geometry's bounding box and, once it has been searched often enough, its BVH. Both follow edits. */
import { type Box, createBox, emptyBox } from '../math/box.js';
import {
  boundTriangles,
  buildBvh,
  countTriangles,
  type GeometryBvh,
  refitBvh,
  relativeLeafSize,
} from './bvh/geometry-bvh.js';
import { isPosed, type MeshData, type Revision } from './mesh.js';

/** Building a BVH costs about this many scans of all triangles. Waiting as long at most doubles the best total cost. */
const SCANS_PER_BUILD = 8;
/** Refitting most of a BVH costs about this many scans. */
const SCANS_PER_REFIT = 3;
/** After so large a refit, this many searches may scan instead, before one checks whether the edits are still large. */
const SCANS_BEFORE_RETRY = 32;
/** A refitted BVH is discarded once its leaves have grown to this many times the size that they were built with. */
const MAX_LEAF_GROWTH = 2;

const moved = createBox();

function makeInfinite(box: Box): void {
  box.fill(-Infinity, 0, 3).fill(Infinity, 3);
}

/** Copies `positions` to `old`, and sets `box` around the old places of those that moved. Returns whether any did. */
function findMoved(box: Box, old: Float32Array | Float64Array, positions: ArrayLike<number>): boolean {
  emptyBox(box);
  for (let at = 0; at < old.length; at += 3) {
    if (old[at] === positions[at] && old[at + 1] === positions[at + 1] && old[at + 2] === positions[at + 2]) continue;
    // A vertex that is not finite is in no box of the BVH, so all are refitted when it becomes finite again.
    const wasNotFinite = !Number.isFinite(old[at] + old[at + 1] + old[at + 2]);
    if (wasNotFinite && !Number.isFinite(positions[at] + positions[at + 1] + positions[at + 2])) continue;
    if (wasNotFinite) makeInfinite(box);
    for (let i = 0; i < 3; i++) {
      if (old[at + i] < box[i]) box[i] = old[at + i];
      if (old[at + i] > box[3 + i]) box[3 + i] = old[at + i];
      old[at + i] = positions[at + i];
    }
  }
  return box[0] <= box[3];
}

export class GeometryCache {
  /** The range of the mesh's corners that this cache covers. */
  readonly start: number;
  readonly end: number;
  readonly bounds = new Float32Array(6);
  bvh: GeometryBvh | null = null;

  private revision: Revision | null;
  private scans = 0;
  /** A copy of the positions that the boxes were last fitted to. It is made only once the geometry has been edited. */
  private fitted: Float32Array | Float64Array | null = null;
  private builtLeafSize = 0;
  /** How many triangles were refitted since the size of the leaves was last measured. */
  private refitted = 0;
  /** The revision that was searched last, the number of its searches, and that of the revision before it. */
  private searched: Revision | null = null;
  private searches = 0;
  private searchesBefore = 0;
  private scansLeft = 0;

  constructor(mesh: MeshData) {
    this.start = mesh.start;
    this.end = mesh.end;
    this.revision = mesh.revision;
    this.fit(mesh);
  }

  /** Counts a search that has no BVH to use, and builds one when there have been enough. */
  countScan(mesh: MeshData): void {
    if (++this.scans <= SCANS_PER_BUILD) return;
    this.bvh = buildBvh(mesh);
    this.builtLeafSize = relativeLeafSize(this.bvh);
    this.scans = this.refitted = 0;
  }

  /** Counts a search. Returns false if a scan is cheaper, as for water that changes all over every few searches. */
  isWorthRefitting({ revision }: MeshData): boolean {
    if (revision !== this.searched) {
      this.searched = revision;
      this.searchesBefore = this.searches;
      this.searches = 0;
    }
    const busy = Math.max(++this.searches, this.searchesBefore) > SCANS_PER_REFIT;
    if (busy || revision === this.revision || this.scansLeft === 0) return true;
    this.scansLeft--;
    return false;
  }

  /** Refits the bounding box and the BVH if the mesh's positions have changed. */
  update(mesh: MeshData): void {
    if (this.revision === mesh.revision) return;
    this.revision = mesh.revision;
    this.scansLeft = 0;
    const { positions } = mesh;
    const FloatArray = positions instanceof Float32Array ? Float32Array : Float64Array;
    if (this.fitted?.length !== positions.length || this.fitted.constructor !== FloatArray) {
      this.fitted = new FloatArray(positions);
      makeInfinite(moved);
      this.fit(mesh);
    } else if (findMoved(moved, this.fitted, positions)) {
      if (this.fit(mesh) > countTriangles(mesh) / 2) this.scansLeft = SCANS_BEFORE_RETRY;
    }
  }

  /** Refits the boxes that overlap `moved`, and returns how many triangles of the BVH that took. */
  private fit(mesh: MeshData): number {
    const { bvh, bounds } = this;
    const count = countTriangles(mesh);
    if (!bvh) {
      boundTriangles(bounds, 0, mesh, null, 0, count);
      return 0;
    }
    const read = refitBvh(bvh, 0, mesh, moved);
    for (let i = 0; i < 6; i++) bounds[i] = bvh.boxes[i];
    this.refitted += read;
    if (this.refitted >= count) {
      this.refitted = 0;
      if (relativeLeafSize(bvh) > MAX_LEAF_GROWTH * this.builtLeafSize) this.bvh = null;
    }
    return read;
  }
}

/** The caches, by topology. Each covers one range only, so that an animated draw range does not pile up caches. */
const caches = new WeakMap<object, GeometryCache>();

/** Whether every submesh starts on a triangle of the BVH, that is, a multiple of 3 corners into the mesh's range. */
function areSubmeshesAligned({ submeshes, start }: MeshData): boolean {
  for (let i = 0; i < submeshes.length; i++) if ((submeshes[i].start - start) % 3 !== 0) return false;
  return true;
}

/** The mesh's cache, which may need an `update`. Null if the mesh cannot be cached, as when it is posed. */
export function cacheOf(mesh: MeshData): GeometryCache | null {
  if (!mesh.revision || isPosed(mesh) || !areSubmeshesAligned(mesh)) return null;
  const key = mesh.revision.topology ?? mesh.revision;
  let cache = caches.get(key);
  if (cache?.start !== mesh.start || cache.end !== mesh.end) {
    cache = new GeometryCache(mesh);
    caches.set(key, cache);
  }
  return cache;
}

/** Stands for an unknown bounding box. It is finite, so that it can be transformed like any other box. */
export const EVERYWHERE: Float32Array = /* @__PURE__ */ Float32Array.of(-1e30, -1e30, -1e30, 1e30, 1e30, 1e30);

/** The bounding box of the mesh as it is drawn, in its local space. It is valid until the geometry's next edit. */
export function boundsOf(mesh: MeshData): Float32Array {
  const cache = cacheOf(mesh);
  cache?.update(mesh);
  return mesh.freedBounds ?? cache?.bounds ?? EVERYWHERE;
}
