/**
 * Finds the instances of a mesh that are near a region.
 *
 * An instance's box is stored as a triangle without area, from its least corner to its greatest, which has that box as
 * its bounds. The instances are then searched as triangles are: scanned at first, and later through a tree that is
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
  /** While each of these stays the same, so do their boxes. Null if the engine would not tell of a change. */
  readonly inputs: readonly unknown[] | null;
  /** Writes the box of each instance that is drawn, in the mesh's own space, to the row of its id. */
  bound(boxes: Float64Array): void;
}

interface InstanceBoxes {
  readonly triangles: MeshData;
  readonly boxes: Float64Array;
  inputs: Instances['inputs'];
}

/** So few instances are bounded again for every search. That costs little, and sees even what was not uploaded. */
const FEW = 64;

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
  return { triangles, boxes, inputs: null };
}

function boxesOf(mesh: object, instances: Instances): MeshData {
  const { count, inputs } = instances;
  let known = kept.get(mesh);
  if (known?.boxes.length !== 6 * count) {
    known = createBoxes(count);
    kept.set(mesh, known);
  }
  if (count <= FEW || !inputs || !known.inputs?.every((input, i) => input === inputs[i])) {
    instances.bound(known.boxes.fill(NaN));
    known.inputs = inputs;
    known.triangles.revision = { topology: known };
  }
  return known.triangles;
}

const local = createBox();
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
    for (let i = 0; i < 6; i++) local[i] = boxes[6 * row + i];
    return transformBox(inWorld, local, this.world);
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
