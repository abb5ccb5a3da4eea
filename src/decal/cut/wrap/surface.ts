/**
 * The triangles of all targets around a decal, as one numbered heap. They are in the projector's frame, in world units:
 * the centre is at 0, x is the image's right, y its top and z the normal. Space is read as far as it is asked for.
 */
import { type Box, createBox, emptyBox } from '../../../math/box.js';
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

/** A side of a triangle is 1 for that of (b − a) × (c − a) in the projector's frame, else −1. */
export interface Facing {
  readonly triangle: number;
  readonly side: number;
}

/** One part of one target. */
interface Source {
  readonly target: CutTarget;
  readonly index: number;
  readonly part: Submesh;
  /** −1 if the mesh is mirrored in the projector's frame, else 1. */
  readonly parity: number;
  /** The side that takes print. */
  front: number;
}

/** The width of a cube around the centre that holds all that a wrapped image may reach. */
export function spanOf({ size }: Projector): number {
  return 1.15 * Math.hypot(size[0], size[1]);
}

/** A wall that has to move goes this share of the box's width further than it must, so that it seldom moves again. */
const HEADROOM = 0.1;
/** Room for this many triangles is kept between calls, as fresh arrays would have a drag wait for the collector. */
const SCRATCH = 32768;

let scratch: { points: Float64Array; boxes: Float64Array } | undefined;

/** Whether box number `node`, taken through `m`, meets `wanted` and is not wholly within `known`. */
function holdsNew(boxes: Float32Array, node: number, m: Mat, wanted: Box, known: Box): boolean {
  let isKnown = true;
  for (let row = 0; row < 3; row++) {
    let low = m[12 + row];
    let high = low;
    for (let axis = 0; axis < 3; axis++) {
      const factor = m[4 * axis + row];
      low += factor * boxes[6 * node + axis + (factor < 0 ? 3 : 0)];
      high += factor * boxes[6 * node + axis + (factor < 0 ? 0 : 3)];
    }
    if (low > wanted[3 + row] || high < wanted[row]) return false;
    isKnown &&= low > known[row] && high < known[3 + row];
  }
  return !isKnown;
}

/** Only one is in use at a time. */
export class Surface {
  /** Nine numbers a triangle, and room for more. */
  points: Float64Array;
  count = 0;
  /** What the contact is on. Null if that is not drawn. */
  readonly hit: Facing | null;
  private readonly targets: readonly CutTarget[];
  private readonly toFrames: Mat[];
  private readonly half: number;
  /** Every triangle whose own box meets this one has been read. */
  private known = emptyBox(createBox());
  private readonly trees: LazyBvh[] = [];
  /** By triangle, where it comes from. */
  private readonly sources: Source[] = [];
  private readonly corners: number[] = [];
  private readonly allSources: Source[][];

  /** Reads `first`, a box around the centre. */
  constructor(targets: readonly CutTarget[], contact: Contact, projector: Projector, first: Box) {
    const frame = { ...projector, size: vec3().fill(1) };
    scratch ??= { points: new Float64Array(9 * SCRATCH), boxes: new Float64Array(6 * SCRATCH) };
    this.points = scratch.points;
    this.targets = targets;
    this.toFrames = targets.map(({ mesh }) => toBoxMatrix(frame, mesh.world));
    this.allSources = targets.map((target, i) => {
      const parity = invert(mat4(), this.toFrames[i]);
      return target.mesh.submeshes.map((part) => ({ target, index: i, part, parity, front: parity * part.front }));
    });
    this.half = spanOf(projector) / 2;
    this.read(first);
    const triangle = this.corners.findIndex(
      (corner, i) => this.sources[i].target.mesh === contact.mesh && isContactAt(contact, corner),
    );
    const source = this.sources[triangle];
    // The part that was hit is printed on the side that was hit.
    if (source) source.front = source.parity * contact.side;
    this.hit = source ? { triangle, side: source.front } : null;
  }

  /** Sees that the triangles in `box` have been read. */
  include(box: Box): void {
    const { known, half } = this;
    let isKnown = true;
    for (let i = 0; i < 3; i++) {
      isKnown &&= Math.max(box[i], -half) >= known[i] && Math.min(box[3 + i], half) <= known[3 + i];
    }
    if (isKnown) return;
    const wider = known.slice();
    for (let i = 0; i < 3; i++) {
      const room = HEADROOM * (known[3 + i] - known[i]);
      if (box[i] < known[i]) wider[i] = box[i] - room;
      if (box[3 + i] > known[3 + i]) wider[3 + i] = box[3 + i] + room;
    }
    this.read(wider);
  }

  /** Searches the triangles that have been read. */
  search(probe: ProximityQuery): void {
    for (const tree of this.trees) tree.search(probe);
  }

  /** A tree over some of the triangles. */
  treeOf(triangles: Uint32Array, boxes: Float64Array = new Float64Array(6 * triangles.length)): LazyBvh {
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
    const { front, part } = this.sources[triangle];
    return front === side || part.twoSided;
  }

  /** Orders triangles as their meshes do. Their numbers depend on whether a mesh had its tree yet. */
  compare(a: number, b: number): number {
    return this.sources[a].index - this.sources[b].index || this.corners[a] - this.corners[b];
  }

  /** Adds a polygon to the `clipped` of the triangle's target. */
  print({ triangle, side }: Facing, polygon: Polygon): void {
    const { target, parity } = this.sources[triangle];
    target.clipped.push({ corner: this.corners[triangle], side: side * parity, polygon });
  }

  private read(wanted: Box): void {
    const { half, count } = this;
    // A mesh that can have no tree is scanned in each search, and perhaps posed too, so it gets only one.
    const atOnce = this.targets.some(({ mesh }) => !mesh.revision || isPosed(mesh));
    const box = wanted.map((wall, i) => (i < 3 ? -1 : 1) * (atOnce ? half : Math.min(Math.abs(wall), half)));
    for (let i = 0; i < this.targets.length; i++) this.readTarget(i, box);
    this.known = box;
    const added = new Uint32Array(this.count - count);
    for (let i = 0; i < added.length; i++) added[i] = count + i;
    const boxes = this.count <= SCRATCH ? scratch?.boxes.subarray(6 * count) : undefined;
    if (added.length > 0) this.trees.push(this.treeOf(added, boxes));
  }

  private readTarget(index: number, box: Box): void {
    const { known } = this;
    const m = this.toFrames[index];
    const sources = this.allSources[index];
    let [source] = sources;
    const visit: TriangleQuery['visit'] = (mesh, p, corner, part) => {
      const { points } = this;
      const i = 3 * vertexAt(mesh, corner);
      const j = 3 * vertexAt(mesh, corner + 1);
      const k = 3 * vertexAt(mesh, corner + 2);
      let isKnown = true;
      for (let row = 0, at = 9 * this.count; row < 3; row++, at++) {
        const a = m[row] * p[i] + m[4 + row] * p[i + 1] + m[8 + row] * p[i + 2] + m[12 + row];
        const b = m[row] * p[j] + m[4 + row] * p[j + 1] + m[8 + row] * p[j + 2] + m[12 + row];
        const c = m[row] * p[k] + m[4 + row] * p[k + 1] + m[8 + row] * p[k + 2] + m[12 + row];
        if (isOutside(a, b, c, box[row], box[3 + row]) || !Number.isFinite(a + b + c)) return;
        isKnown &&= !isOutside(a, b, c, known[row], known[3 + row]);
        points[at] = a;
        points[at + 3] = b;
        points[at + 6] = c;
      }
      if (isKnown) return;
      if (source.part !== part) source = sources[mesh.submeshes.indexOf(part)];
      this.keep(source, corner);
    };
    const intersectsBox: TriangleQuery['intersectsBox'] = (boxes, node) => holdsNew(boxes, node, m, box, known);
    searchTriangles({ intersectsBox, visitsFirst: () => true, visit }, this.targets[index].mesh);
  }

  /** Keeps the triangle that has been written after the last one. */
  private keep(source: Source, corner: number): void {
    this.sources.push(source);
    this.corners.push(corner);
    if (9 * ++this.count === this.points.length) this.points = lengthen(this.points, 3 * this.points.length);
  }
}
