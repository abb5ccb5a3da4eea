/**
 * The triangles of all targets around a decal, in one numbered list that grows as more space is asked for. They are in
 * the projector's frame, in world units: the decal's centre is the origin, x is its right, y its top and z its normal.
 */
import { type Box, boxesOverlap, createBox, emptyBox, transformBox } from '../../../math/box.js';
import { lengthen } from '../../../math/lengthen.js';
import { invert, type Mat, mat4 } from '../../../math/matrix.js';
import { loadVector, vec3 } from '../../../math/vector.js';
import { boundTriangle, isOutside, LazyBvh, type ProximityQuery } from '../../../mesh/bvh/lazy-bvh.js';
import type { Contact } from '../../../mesh/contact.js';
import { isPosed, vertexAt } from '../../../mesh/mesh.js';
import { searchTriangles, type TriangleQuery } from '../../../mesh/search.js';
import type { Submesh } from '../../../mesh/submeshes.js';
import type { Corners } from '../../../mesh/triangle.js';
import type { Polygon } from '../clip.js';
import { type Projector, toBoxMatrix } from '../projector.js';
import { type CutTarget, isContactAt } from '../target.js';

/** One side of a triangle (a, b, c). `side` is 1 for the side of (b − a) × (c − a), or −1 for the other. */
export interface TriangleSide {
  readonly triangle: number;
  readonly side: number;
}

/** The submesh that a triangle comes from. `index` is its target's place in the list of targets. */
interface Source {
  readonly target: CutTarget;
  readonly index: number;
  readonly submesh: Submesh;
  /** −1 if the mesh is mirrored in the projector's frame, else 1. */
  readonly parity: number;
  /** The side of its triangles that counts as the front: 1 or −1, as in `TriangleSide`. */
  front: number;
}

/** The width of a cube around the centre that holds all that a wrapped image may reach. */
export function spanOf({ size }: Projector): number {
  return 1.15 * Math.hypot(size[0], size[1]);
}

/** When the loaded box must grow, it grows by this fraction of its width more, so that it seldom grows again. */
const HEADROOM = 0.1;
/** Arrays for this many triangles are reused between calls, so that a drag does not wait for garbage collection. */
const SCRATCH_TRIANGLES = 32768;

const nodeBox = createBox();
let scratch: { points: Float64Array; boxes: Float64Array } | undefined;

/** Only one instance may be in use at a time, because all of them write to the same scratch arrays. */
export class WrapSurface {
  /** The corners of the triangles, nine numbers for each, followed by spare capacity. */
  points: Float64Array;
  count = 0;
  /** The triangle and the side that the decal's centre is on, or null if that triangle is not drawn. */
  readonly hit: TriangleSide | null;
  private readonly targets: readonly CutTarget[];
  private readonly toFrames: Mat[];
  private readonly halfSpan: number;
  /** Every triangle whose bounding box overlaps this box has been loaded. */
  private loaded = emptyBox(createBox());
  private readonly bvhs: LazyBvh[] = [];
  /** For each triangle, its submesh and the position of its first corner in its mesh's index buffer. */
  private readonly sources: Source[] = [];
  private readonly corners: number[] = [];
  private readonly sourcesByTarget: Source[][];

  /** Loads the triangles in `first`, a box around the decal's centre. */
  constructor(targets: readonly CutTarget[], contact: Contact, projector: Projector, first: Box) {
    scratch ??= { points: new Float64Array(9 * SCRATCH_TRIANGLES), boxes: new Float64Array(6 * SCRATCH_TRIANGLES) };
    this.points = scratch.points;
    this.targets = targets;
    this.toFrames = targets.map(({ mesh }) => toBoxMatrix({ ...projector, size: vec3().fill(1) }, mesh.world));
    this.sourcesByTarget = targets.map((target, index) => {
      const parity = invert(mat4(), this.toFrames[index]);
      const { submeshes } = target.mesh;
      return submeshes.map((submesh) => ({ target, index, submesh, parity, front: parity * submesh.front }));
    });
    this.halfSpan = spanOf(projector) / 2;
    this.read(first);
    const triangle = this.corners.findIndex(
      (corner, i) => this.sources[i].target.mesh === contact.mesh && isContactAt(contact, corner),
    );
    const source = this.sources[triangle];
    // The submesh that was hit is printed on the side that was hit.
    if (source) source.front = source.parity * contact.side;
    this.hit = source ? { triangle, side: source.front } : null;
  }

  /** Loads the triangles in `box`, unless they are loaded already. */
  include(box: Box): void {
    const { loaded, halfSpan } = this;
    let isLoaded = true;
    for (let i = 0; i < 3; i++) {
      isLoaded &&= Math.max(box[i], -halfSpan) >= loaded[i] && Math.min(box[3 + i], halfSpan) <= loaded[3 + i];
    }
    if (isLoaded) return;
    const wider = loaded.slice();
    for (let i = 0; i < 3; i++) {
      const room = HEADROOM * (loaded[3 + i] - loaded[i]);
      if (box[i] < loaded[i]) wider[i] = box[i] - room;
      if (box[3 + i] > loaded[3 + i]) wider[3 + i] = box[3 + i] + room;
    }
    this.read(wider);
  }

  /** Runs a query on the triangles that have been loaded so far. */
  search(query: ProximityQuery): void {
    for (const bvh of this.bvhs) bvh.search(query);
  }

  /** Builds a BVH over some of the triangles. `boxes` is the storage for their bounding boxes. */
  bvhOf(triangles: Uint32Array, boxes: Float64Array = new Float64Array(6 * triangles.length)): LazyBvh {
    for (let i = 0; i < triangles.length; i++) boundTriangle(boxes, i, this.points, 9 * triangles[i]);
    return new LazyBvh(triangles, boxes);
  }

  load(out: Corners, triangle: number): void {
    for (let k = 0; k < 3; k++) loadVector(out[k], this.points, 3 * triangle + k);
  }

  isFront(triangle: number, side: number): boolean {
    return this.sources[triangle].front === side;
  }

  takesPrint(triangle: number, side: number): boolean {
    const { front, submesh } = this.sources[triangle];
    return front === side || submesh.twoSided;
  }

  /** Orders triangles as their meshes do. Their numbers here will not do, as they change once a mesh has a BVH. */
  compare(a: number, b: number): number {
    return this.sources[a].index - this.sources[b].index || this.corners[a] - this.corners[b];
  }

  /** Adds a polygon to the `clipped` list of the triangle's target. */
  print({ triangle, side }: TriangleSide, polygon: Polygon): void {
    const { target, parity } = this.sources[triangle];
    target.clipped.push({ corner: this.corners[triangle], side: side * parity, polygon });
  }

  private read(wanted: Box): void {
    const { halfSpan, count } = this;
    // A mesh without a BVH is scanned whole, and perhaps posed, in each search, so load all that it may need at once.
    const atOnce = this.targets.some(({ mesh }) => !mesh.revision || isPosed(mesh));
    const box = wanted.map((bound, i) => (i < 3 ? -1 : 1) * (atOnce ? halfSpan : Math.min(Math.abs(bound), halfSpan)));
    for (let i = 0; i < this.targets.length; i++) this.readTarget(i, box);
    this.loaded = box;
    const added = new Uint32Array(this.count - count);
    for (let i = 0; i < added.length; i++) added[i] = count + i;
    const boxes = this.count <= SCRATCH_TRIANGLES ? scratch?.boxes.subarray(6 * count) : undefined;
    if (added.length > 0) this.bvhs.push(this.bvhOf(added, boxes));
  }

  private readTarget(index: number, box: Box): void {
    const { loaded } = this;
    const m = this.toFrames[index];
    const sources = this.sourcesByTarget[index];
    let [source] = sources;
    const visit: TriangleQuery['visit'] = (mesh, p, corner, submesh) => {
      const { points } = this;
      const i = 3 * vertexAt(mesh, corner);
      const j = 3 * vertexAt(mesh, corner + 1);
      const k = 3 * vertexAt(mesh, corner + 2);
      let isLoaded = true;
      for (let row = 0, at = 9 * this.count; row < 3; row++, at++) {
        const a = m[row] * p[i] + m[4 + row] * p[i + 1] + m[8 + row] * p[i + 2] + m[12 + row];
        const b = m[row] * p[j] + m[4 + row] * p[j + 1] + m[8 + row] * p[j + 2] + m[12 + row];
        const c = m[row] * p[k] + m[4 + row] * p[k + 1] + m[8 + row] * p[k + 2] + m[12 + row];
        if (isOutside(a, b, c, box[row], box[3 + row]) || !Number.isFinite(a + b + c)) return;
        isLoaded &&= !isOutside(a, b, c, loaded[row], loaded[3 + row]);
        points[at] = a;
        points[at + 3] = b;
        points[at + 6] = c;
      }
      if (isLoaded) return;
      if (source.submesh !== submesh) source = sources[mesh.submeshes.indexOf(submesh)];
      this.sources.push(source);
      this.corners.push(corner);
      if (9 * ++this.count === points.length) this.points = lengthen(points, 3 * points.length);
    };
    const intersectsBox: TriangleQuery['intersectsBox'] = (boxes, node) => {
      if (!boxesOverlap(transformBox(nodeBox, boxes, m, 0, 6 * node), 0, box)) return false;
      // A BVH node that lies wholly inside the loaded box holds nothing new.
      for (let i = 0; i < 3; i++) if (!(nodeBox[i] > loaded[i] && nodeBox[3 + i] < loaded[3 + i])) return true;
      return false;
    };
    searchTriangles({ intersectsBox, visitsFirst: () => true, visit }, this.targets[index].mesh);
  }
}
