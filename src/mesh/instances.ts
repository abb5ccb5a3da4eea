/**
 * Finds the instances of a mesh that are near a region.
 *
 * An instance's box is stored as a triangle without area, from its least corner to its greatest, which has that box as
 * its bounds. The instances are then searched as triangles are: scanned at first, and later through a BVH that is
 * refitted when some of them move.
 */
import { type Box, createBox, transformBox } from '../math/box.js';
import { createMeshData, type MeshData } from './mesh.js';
import { partSlot } from './parts.js';
import type { Region } from './region.js';
import { type Query, search } from './search.js';

/** The instances of a mesh, as an engine supplies them. */
export interface Instances {
  /** Their ids are below this. */
  readonly count: number;
  /** From the mesh's own space to the world. */
  readonly world: ArrayLike<number>;
  /** Their packed matrices. Null if the engine does not give them out: then every search bounds the instances again. */
  readonly matrices: ArrayLike<number> | null;
  /** Whether the engine may draw a new matrix with no change to `inputs`. */
  readonly dynamic?: boolean;
  /** What else their bounding boxes depend on, and any value that changes when the matrices are uploaded. */
  readonly inputs: readonly unknown[];
  /** Writes the box of each instance that is drawn, in the mesh's own space, to the row of its id. */
  bound(boxes: Float64Array): void;
}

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

const kept = new WeakMap<object, InstanceBoxes>();

function createBoxes(count: number): InstanceBoxes {
  const boxes = new Float64Array(6 * count);
  const indices = new Uint32Array(3 * count);
  for (let id = 0; id < count; id++) {
    indices[3 * id] = 2 * id;
    indices[3 * id + 1] = indices[3 * id + 2] = 2 * id + 1;
  }
  const triangles = Object.assign(createMeshData(), { positions: boxes, indices, end: indices.length });
  partSlot(triangles.parts, 0).end = indices.length;
  return { triangles, boxes, matrices: new Float32Array(16 * count), inputs: null, fullChecks: 0, next: 0 };
}

/** Brings a range of `copy` up to date, and returns whether any of it had changed. */
function updateCopy(copy: Float32Array, matrices: ArrayLike<number>, start: number, end: number): boolean {
  let changed = false;
  // Every fourth number is of a matrix's last row, which no box depends on.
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
 * Whether the boxes are out of date. Comparing every matrix would cost a follower many times its search, so static ones
 * are spot-checked in turn. If that finds a move that was not uploaded, all are compared until the next upload.
 */
function isStale(known: InstanceBoxes, { matrices, dynamic, inputs }: Instances): boolean {
  if (!matrices) return true;
  const { length } = known.matrices;
  const sameInputs = known.inputs?.every((input, i) => input === inputs[i]);
  if (sameInputs && !dynamic && known.fullChecks === 0) {
    const start = known.next < length ? known.next : 0;
    known.next = Math.min(start + SPOT_CHECK, length);
    if (!updateCopy(known.matrices, matrices, start, known.next)) return false;
    known.fullChecks = Infinity;
    updateCopy(known.matrices, matrices, 0, length);
    return true;
  }
  known.fullChecks = sameInputs ? Math.max(known.fullChecks - 1, 0) : 0;
  return updateCopy(known.matrices, matrices, 0, length) || !sameInputs;
}

/** Has the next search of a mesh compare all its instances' matrices. Calls that are not made every frame do so. */
export function recheckInstances(mesh: unknown): void {
  const known = kept.get(mesh as object);
  if (known) known.fullChecks ||= 1;
}

function boxesOf(mesh: object, instances: Instances): MeshData {
  let known = kept.get(mesh);
  if (known?.boxes.length !== 6 * instances.count) {
    known = createBoxes(instances.count);
    kept.set(mesh, known);
  }
  if (isStale(known, instances)) {
    instances.bound(known.boxes.fill(NaN));
    known.inputs = instances.inputs;
    known.triangles.revision = { topology: known };
  }
  return known.triangles;
}

const inWorld = createBox();

class InstanceQuery implements Query {
  private readonly region: Region;
  private readonly world: ArrayLike<number>;
  private readonly found: (instance: number) => void;

  constructor(region: Region, world: ArrayLike<number>, found: (instance: number) => void) {
    this.region = region;
    this.world = world;
    this.found = found;
  }

  private toWorld(boxes: ArrayLike<number>, row: number): Box {
    return transformBox(inWorld, boxes, this.world, 0, 6 * row);
  }

  enters(boxes: ArrayLike<number>, node: number): boolean {
    return this.region.meets(this.toWorld(boxes, node), 0);
  }

  prefers(boxes: Float32Array, a: number, b: number): boolean {
    const { region } = this;
    return (
      !region.distanceTo || region.distanceTo(this.toWorld(boxes, a), 0) <= region.distanceTo(this.toWorld(boxes, b), 0)
    );
  }

  visit(_: MeshData, boxes: ArrayLike<number>, corner: number): void {
    const id = corner / 3;
    if (!Number.isNaN(boxes[6 * id]) && this.enters(boxes, id)) this.found(id);
  }
}

/** Calls `found`, in no set order, with each drawn instance of `mesh` whose bounds the region meets at the time. */
export function searchInstances(
  mesh: object,
  instances: Instances,
  region: Region,
  found: (instance: number) => void,
): void {
  search(new InstanceQuery(region, instances.world, found), boxesOf(mesh, instances));
}
