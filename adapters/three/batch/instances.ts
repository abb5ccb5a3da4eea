import { type BatchedMesh, Box3, type InstancedMesh, Matrix4, Sphere } from 'three';
import { outOfRange, wrongKind } from '../../../src/arguments.js';
import { alignRows } from '../../../src/batch/align.js';
import { createBox, setBox } from '../../../src/batch/bounds.js';
import { type AlignBatch, createJob, type Job, readJob } from '../../../src/batch/job.js';
import { Spare } from '../../../src/math/spare.js';
import { findInstances, geometryOf, isBatched, isInstanced, openMatrices } from './instance-store.js';

/** What is kept of a BatchedMesh between calls. */
interface Batched {
  ids: number[];
  /** Holds the rows on their way to ids that have gaps. */
  staging: Float32Array;
  /** The ids that were hidden for lack of a row. Those that the user hid stay hidden. */
  readonly hidden: Set<number>;
}

const batched = new WeakMap<BatchedMesh, Batched>();
const jobs = /* @__PURE__ */ new Spare(createJob);
const model = createBox();
const bounds = createBox();
const box = /* @__PURE__ */ new Box3();
const part = /* @__PURE__ */ new Box3();
const matrix = /* @__PURE__ */ new Matrix4();

export function capacityOf(fn: string, mesh: InstancedMesh | BatchedMesh): number {
  if (isInstanced(mesh)) return mesh.instanceMatrix.count;
  return isBatched(mesh) ? mesh.instanceCount : wrongKind(fn, 'mesh', 'an InstancedMesh or a BatchedMesh');
}

export function checkRoom(fn: string, mesh: InstancedMesh | BatchedMesh, rows: number, name: string): void {
  const capacity = capacityOf(fn, mesh);
  if (rows <= capacity) return;
  const advice = isBatched(mesh) ? ` (addInstance adds more, up to ${mesh.maxInstanceCount})` : '';
  outOfRange(fn, name, `at most the ${capacity} instances that the mesh holds${advice}, but is ${rows}`);
}

function alignInstanced(mesh: InstancedMesh, job: Job, batch: AlignBatch): number {
  if (!mesh.geometry.boundingBox) mesh.geometry.computeBoundingBox();
  const { min, max } = mesh.geometry.boundingBox as Box3;
  setBox(model, min, max);
  const unusable = alignRows(mesh.instanceMatrix.array, job, batch, model, bounds);
  mesh.count = job.rows;
  mesh.instanceMatrix.clearUpdateRanges();
  mesh.instanceMatrix.needsUpdate = true;
  return unusable;
}

/** Sets the model's box around the geometries of all `ids`. Returns false if those are not the mesh's instances. */
function boundGeometries(mesh: BatchedMesh, ids: number[]): boolean {
  box.makeEmpty();
  // A bit for each of the first geometries that is in the box already.
  let seen = 0;
  for (let i = 0; i < ids.length; i++) {
    const geometry = geometryOf(mesh, ids[i]);
    if (geometry < 0) return false;
    const bit = geometry < 30 ? 1 << geometry : 0;
    if (!(seen & bit)) box.union(mesh.getBoundingBoxAt(geometry, part) as Box3);
    seen |= bit;
  }
  setBox(model, box.min, box.max);
  return ids.length === mesh.instanceCount;
}

function alignBatched(mesh: BatchedMesh, job: Job, batch: AlignBatch): number {
  const state = batched.get(mesh) ?? { ids: [], staging: new Float32Array(0), hidden: new Set<number>() };
  batched.set(mesh, state);
  if (!boundGeometries(mesh, state.ids)) {
    state.ids = findInstances(mesh);
    boundGeometries(mesh, state.ids);
  }
  const { ids, hidden } = state;
  const direct = ids[job.rows - 1] === job.rows - 1 ? openMatrices(mesh) : undefined;
  if (!direct && state.staging.length < 16 * job.rows) state.staging = new Float32Array(16 * ids.length);
  const unusable = alignRows(direct ?? state.staging, job, batch, model, bounds);
  for (let row = 0; !direct && row < job.rows; row++)
    mesh.setMatrixAt(ids[row], matrix.fromArray(state.staging, 16 * row));
  for (let row = 0; hidden.size > 0 && row < job.rows; row++)
    if (hidden.delete(ids[row])) mesh.setVisibleAt(ids[row], true);
  for (let row = job.rows; row < ids.length; row++) {
    if (!mesh.getVisibleAt(ids[row])) continue;
    mesh.setVisibleAt(ids[row], false);
    hidden.add(ids[row]);
  }
  return unusable;
}

/**
 * Places one instance per row of `batch`, in the mesh's own space. It is cheap enough for every frame, and the next
 * frame draws, culls and picks the new placement.
 *
 * An `InstancedMesh` gets its `count` set. The rows of a `BatchedMesh` go to the instances that you have added, in
 * order of id, and those without a row are hidden.
 *
 * @returns The number of unusable rows, as from `batchAlign`.
 * @throws RangeError if there are more rows than the mesh holds, or as `batchAlign` does.
 * @example
 * alignInstances(grass, { positions, normals, scales, twists });
 */
export function alignInstances(mesh: InstancedMesh | BatchedMesh, batch: AlignBatch): number {
  const fn = 'alignInstances';
  const job = readJob(jobs.take(), fn, batch);
  checkRoom(fn, mesh, job.rows, 'the number of rows in batch');
  const unusable = isBatched(mesh) ? alignBatched(mesh, job, batch) : alignInstanced(mesh, job, batch);
  mesh.boundingBox ??= new Box3();
  mesh.boundingSphere ??= new Sphere();
  mesh.boundingBox.min.fromArray(bounds, 0);
  mesh.boundingBox.max.fromArray(bounds, 3);
  mesh.boundingBox.getBoundingSphere(mesh.boundingSphere);
  jobs.keep(job);
  return unusable;
}
