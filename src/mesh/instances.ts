/**
 * Finds the instances of a mesh that are near a region.
 *
 * An instance's bounding box is stored as a degenerate triangle from the box's minimum to its maximum, which has the
 * same bounds. The instances are then searched as triangles are: scanned at first, and later through a BVH that is
 * refitted when some of them move.
 */
import { type Box, createBox, transformBox } from '../math/box.js';
import { createMeshData, type MeshData } from './mesh.js';
import type { Region } from './region.js';
import { searchTriangles, type TriangleQuery } from './search.js';
import { submeshSlot } from './submeshes.js';

/** The instances of a mesh, as an engine supplies them. */
export interface Instances {
  /** Every instance id is below this number. */
  readonly count: number;
  /** The matrix from the mesh's local space to world space. */
  readonly world: ArrayLike<number>;
  /** The packed instance matrices, or null if the engine hides them. Then every search remakes the boxes. */
  readonly matrices: ArrayLike<number> | null;
  /** Whether the engine may draw a new matrix with no change to `inputs`. */
  readonly dynamic?: boolean;
  /** The other values that the bounding boxes depend on, including one that changes when the matrices are uploaded. */
  readonly inputs: readonly unknown[];
  /** Writes the bounding box of each drawn instance, in the mesh's local space, at index 6 × its id. */
  bound(boxes: Float64Array): void;
}

export type InstanceCallback = (instance: number) => void;

interface InstanceBoxes {
  readonly triangles: MeshData;
  readonly boxes: Float64Array;
  /** The matrices and the inputs that the boxes were made from. */
  readonly matrices: Float32Array;
  inputs: Instances['inputs'] | null;
  /** How many of the coming searches compare all the matrices. */
  fullChecks: number;
  /** Where in `matrices` the next spot check starts. */
  next: number;
}

/** A spot check compares the numbers of 64 matrices, which adds little to a search. */
const SPOT_CHECK = 64 * 16;

const boxesByMesh = new WeakMap<object, InstanceBoxes>();

function createBoxes(count: number): InstanceBoxes {
  const boxes = new Float64Array(6 * count);
  const indices = new Uint32Array(3 * count);
  for (let id = 0; id < count; id++) {
    indices[3 * id] = 2 * id;
    indices[3 * id + 1] = indices[3 * id + 2] = 2 * id + 1;
  }
  const triangles = Object.assign(createMeshData(), { positions: boxes, indices, end: indices.length });
  submeshSlot(triangles.submeshes, 0).end = indices.length;
  return { triangles, boxes, matrices: new Float32Array(16 * count), inputs: null, fullChecks: 0, next: 0 };
}

/** Brings a range of `copy` up to date, and returns whether any of it had changed. */
function updateCopy(copy: Float32Array, matrices: ArrayLike<number>, start: number, end: number): boolean {
  let changed = false;
  // Every fourth number belongs to a matrix's last row, which no box depends on.
  for (let at = start; at < end; at += 4) {
    if (copy[at] === matrices[at] && copy[at + 1] === matrices[at + 1] && copy[at + 2] === matrices[at + 2]) continue;
    for (let i = at; i < at + 3; i++) {
      changed ||= !Object.is(copy[i], matrices[i]);
      copy[i] = matrices[i];
    }
  }
  return changed;
}

/**
 * Whether the boxes are out of date. Comparing every matrix costs many times a search, so a static buffer is checked a
 * slice at a time. If that finds a move that was not uploaded, all matrices are compared until the next upload.
 */
function isStale(cached: InstanceBoxes, { matrices, dynamic, inputs }: Instances): boolean {
  if (!matrices) return true;
  const { length } = cached.matrices;
  const sameInputs = cached.inputs?.every((input, i) => input === inputs[i]);
  if (sameInputs && !dynamic && cached.fullChecks === 0) {
    const start = cached.next < length ? cached.next : 0;
    cached.next = Math.min(start + SPOT_CHECK, length);
    if (!updateCopy(cached.matrices, matrices, start, cached.next)) return false;
    cached.fullChecks = Infinity;
    updateCopy(cached.matrices, matrices, 0, length);
    return true;
  }
  cached.fullChecks = sameInputs ? Math.max(cached.fullChecks - 1, 0) : 0;
  return updateCopy(cached.matrices, matrices, 0, length) || !sameInputs;
}

/** Makes the next search of a mesh compare all its instance matrices. Calls that do not run every frame ask for it. */
export function recheckInstances(mesh: unknown): void {
  const cached = boxesByMesh.get(mesh as object);
  if (cached) cached.fullChecks ||= 1;
}

function boxesOf(mesh: object, instances: Instances): MeshData {
  let cached = boxesByMesh.get(mesh);
  if (cached?.boxes.length !== 6 * instances.count) {
    cached = createBoxes(instances.count);
    boxesByMesh.set(mesh, cached);
  }
  if (isStale(cached, instances)) {
    instances.bound(cached.boxes.fill(NaN));
    cached.inputs = instances.inputs;
    cached.triangles.revision = { topology: cached };
  }
  return cached.triangles;
}

const inWorld = createBox();

class InstanceQuery implements TriangleQuery {
  private readonly region: Region;
  private readonly world: ArrayLike<number>;
  private readonly found: InstanceCallback;

  constructor(region: Region, world: ArrayLike<number>, found: InstanceCallback) {
    this.region = region;
    this.world = world;
    this.found = found;
  }

  private toWorld(boxes: ArrayLike<number>, row: number): Box {
    return transformBox(inWorld, boxes, this.world, 0, 6 * row);
  }

  intersectsBox(boxes: ArrayLike<number>, node: number): boolean {
    return this.region.intersects(this.toWorld(boxes, node), 0);
  }

  visitsFirst(boxes: Float32Array, a: number, b: number): boolean {
    const { region } = this;
    return (
      !region.distanceTo || region.distanceTo(this.toWorld(boxes, a), 0) <= region.distanceTo(this.toWorld(boxes, b), 0)
    );
  }

  visit(_: MeshData, boxes: ArrayLike<number>, corner: number): void {
    const id = corner / 3;
    if (!Number.isNaN(boxes[6 * id]) && this.intersectsBox(boxes, id)) this.found(id);
  }
}

/** Calls `found`, in any order, with each drawn instance whose box intersects the region, which may be shrinking. */
export function searchInstances(mesh: object, instances: Instances, region: Region, found: InstanceCallback): void {
  searchTriangles(new InstanceQuery(region, instances.world, found), boxesOf(mesh, instances));
}
