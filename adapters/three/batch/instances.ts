import { type BatchedMesh, Box3, type InstancedMesh, Matrix4, Sphere } from 'three';
import { outOfRange, wrongKind } from '../../../src/arguments.js';
import { alignRows } from '../../../src/batch/align.js';
import { type AlignBatch, type AlignJob, createAlignJob, dropInputs, readAlignJob } from '../../../src/batch/job.js';
import { type Box, setBox } from '../../../src/math/box.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { unproxy } from '../../../src/unproxy.js';
import { boundGeometry, boundGeometryAt } from './geometry-bounds.js';
import {
  findInstances,
  findMatrixArray,
  geometryIdOf,
  isBatched,
  isInstanced,
  isInstancedMesh2,
  MatrixSpy,
} from './instance-store.js';

/** What is kept of a BatchedMesh between calls. */
interface BatchedState {
  ids: number[];
  /** The ids that were hidden for lack of a row. Those that the user hid stay hidden. */
  readonly hidden: Set<number>;
  readonly spy: MatrixSpy;
  /** The bounding box of all its geometries. */
  readonly box: Box3;
  readonly scratchBox: Box3;
}

const batchedStates = /* @__PURE__ */ new WeakMap<BatchedMesh, BatchedState>();
const geometryBox = /* @__PURE__ */ new Box3();
const jobs = /* @__PURE__ */ new ScratchPool(createAlignJob);

export function capacityOf(fn: string, mesh: InstancedMesh | BatchedMesh): number {
  if (isInstancedMesh2(mesh)) {
    wrongKind(fn, 'mesh', "one of three's own, not an InstancedMesh2 of @three.ez/instanced-mesh");
  }
  if (isInstanced(mesh)) return mesh.instanceMatrix.count;
  return isBatched(mesh) ? mesh.instanceCount : wrongKind(fn, 'mesh', 'an InstancedMesh or a BatchedMesh');
}

export function checkCapacity(fn: string, mesh: InstancedMesh | BatchedMesh, rows: number, name: string): void {
  const capacity = capacityOf(fn, mesh);
  if (rows <= capacity) return;
  const advice = isBatched(mesh) ? ` (addInstance adds more, up to ${mesh.maxInstanceCount})` : '';
  outOfRange(fn, name, `at most the ${capacity} instances that the mesh holds${advice}, but is ${rows}`);
}

function alignInstanced(fn: string, mesh: InstancedMesh, job: AlignJob): number {
  const { min, max } = boundGeometry(geometryBox, fn, mesh);
  setBox(job.model, min, max);
  // The app may have freed the array after upload. A new one will do, since every drawn row is rewritten.
  mesh.instanceMatrix.array ??= new Float32Array(16 * mesh.instanceMatrix.count);
  const unusable = alignRows(mesh.instanceMatrix.array, job, true);
  mesh.count = job.rows;
  mesh.instanceMatrix.clearUpdateRanges();
  mesh.instanceMatrix.needsUpdate = true;
  return unusable;
}

/** Sets `model` to the bounding box of the geometries of all `ids`. Returns false if `ids` is out of date. */
function boundGeometries(model: Box, fn: string, mesh: BatchedMesh, { ids, box, scratchBox }: BatchedState): boolean {
  box.makeEmpty();
  // This bit mask marks which of the first 30 geometries are in the box already.
  let seen = 0;
  for (let i = 0; i < ids.length; i++) {
    const geometry = geometryIdOf(mesh, ids[i]);
    if (geometry < 0) return false;
    const bit = geometry < 30 ? 1 << geometry : 0;
    if (!(seen & bit)) box.union(boundGeometryAt(scratchBox, fn, mesh, geometry));
    seen |= bit;
  }
  setBox(model, box.min, box.max);
  return ids.length === mesh.instanceCount;
}

/** Reads the mesh's instances again if they have changed, and sets `model` to their geometries' bounding box. */
function readBatched(model: Box, fn: string, mesh: BatchedMesh): BatchedState {
  let state = batchedStates.get(mesh);
  if (!state) {
    state = { ids: [], hidden: new Set(), spy: new MatrixSpy(), box: new Box3(), scratchBox: new Box3() };
    batchedStates.set(mesh, state);
  }
  if (!boundGeometries(model, fn, mesh, state)) {
    state.ids = findInstances(mesh);
    boundGeometries(model, fn, mesh, state);
  }
  return state;
}

/** Moves each of the first `rows` matrices to its instance id, last first, so that none is overwritten too soon. */
function moveRowsToIds(matrices: Float32Array, ids: number[], rows: number): void {
  for (let row = rows - 1; row >= 0 && ids[row] !== row; row--) {
    for (let i = 0; i < 16; i++) matrices[16 * ids[row] + i] = matrices[16 * row + i];
  }
}

function alignBatched(fn: string, mesh: BatchedMesh, job: AlignJob): number {
  const { ids, hidden, spy } = readBatched(job.model, fn, mesh);
  const direct = job.rows > 0 ? findMatrixArray(mesh, ids[0], spy) : undefined;
  const matrices = direct ?? new Float32Array(16 * job.rows);
  const unusable = alignRows(matrices, job, true);
  if (direct) {
    moveRowsToIds(direct, ids, job.rows);
  } else {
    const matrix = new Matrix4();
    for (let row = 0; row < job.rows; row++) mesh.setMatrixAt(ids[row], matrix.fromArray(matrices, 16 * row));
  }
  for (let row = 0; hidden.size > 0 && row < job.rows; row++)
    if (hidden.delete(ids[row])) mesh.setVisibleAt(ids[row], true);
  for (let row = job.rows; row < ids.length; row++) {
    if (!mesh.getVisibleAt(ids[row])) continue;
    mesh.setVisibleAt(ids[row], false);
    hidden.add(ids[row]);
  }
  return unusable;
}

/** The steps of `alignInstances`. Errors name `fn` as the function that was called. */
export function fillInstances(fn: string, mesh: InstancedMesh | BatchedMesh, batch: AlignBatch): number {
  const job = readAlignJob(jobs.take(), fn, batch);
  checkCapacity(fn, mesh, job.rows, 'the number of rows in batch');
  const unusable = isBatched(mesh) ? alignBatched(fn, unproxy(mesh), job) : alignInstanced(fn, mesh, job);
  mesh.boundingBox ??= new Box3();
  mesh.boundingSphere ??= new Sphere();
  mesh.boundingBox.min.fromArray(job.bounds, 0);
  mesh.boundingBox.max.fromArray(job.bounds, 3);
  mesh.boundingBox.getBoundingSphere(mesh.boundingSphere);
  jobs.release(dropInputs(job));
  return unusable;
}

/**
 * Places one instance per row of `batch`, in the mesh's own space. It is cheap enough for every frame, and the next
 * frame draws, culls and picks the new placement.
 *
 * An `InstancedMesh` gets its `count` set. The rows of a `BatchedMesh` go to the instances that you have added, in
 * order of id, and those without a row are hidden.
 *
 * A row whose position or scale is not finite gets a scale of zero, and stays out of the bounds.
 *
 * @returns The number of unusable rows, as from `batchAlign`.
 * @throws RangeError if there are more rows than the mesh holds, or as `batchAlign` does.
 * @example
 * alignInstances(grass, { positions, normals, scales, twists });
 */
export function alignInstances(mesh: InstancedMesh | BatchedMesh, batch: AlignBatch): number {
  return fillInstances('alignInstances', mesh, batch);
}
