import type { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { writeXYZ, wrongKind } from '../../../src/arguments.js';
import { alignRows } from '../../../src/batch/align.js';
import { throwFreed } from '../../../src/batch/freed.js';
import { type AlignBatch, createAlignJob, dropInputs, readAlignJob } from '../../../src/batch/job.js';
import { setBox } from '../../../src/math/box.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { isFreed } from '../mesh/attributes.js';
import { reserveInstances, uploadInstances } from './instance-store.js';

const jobs = /* @__PURE__ */ new ScratchPool(createAlignJob);
const boundsMin = /* @__PURE__ */ new Vector3();
const boundsMax = /* @__PURE__ */ new Vector3();

export function checkInstanceable(fn: string, mesh: Mesh): void {
  if (typeof mesh?.thinInstanceSetBuffer !== 'function' || !mesh.geometry) {
    wrongKind(fn, 'mesh', 'a Mesh that has geometry (of a glTF import, a child of the root)');
  }
  // The instances need a geometry of their own, which is copied from the arrays.
  if (mesh.geometry.meshes.length > 1 && isFreed(mesh)) throwFreed(fn, 'mesh', mesh);
}

/**
 * Gives `mesh` one thin instance per row of `batch`, in the mesh's own space. It is cheap enough for every frame: the
 * buffer is reused, or grown, and the next frame draws, culls and picks the new placement.
 *
 * With no rows the mesh is hidden, since Babylon would draw the model itself. Picking thin instances takes
 * `thinInstanceEnablePicking`, as always.
 *
 * A row whose position or scale is not finite gets a scale of zero, and stays out of the bounds.
 *
 * @returns The number of unusable rows, as from `batchAlign`.
 * @throws RangeError as `batchAlign` does.
 * @example
 * alignInstances(grass, { positions, normals, scales, twists });
 */
export function alignInstances(mesh: Mesh, batch: AlignBatch): number {
  const fn = 'alignInstances';
  checkInstanceable(fn, mesh);
  const job = readAlignJob(jobs.take(), fn, batch);
  const store = reserveInstances(mesh, job.rows);
  const { minimum, maximum } = mesh.rawBoundingInfo as BoundingInfo;
  const { model, bounds } = job;
  setBox(model, minimum, maximum);
  const unusable = alignRows(store.matrices, job, true);
  uploadInstances(mesh, store);

  if (job.rows === 0 ? mesh.isVisible : store.hidden) {
    store.hidden = job.rows === 0;
    mesh.isVisible = !store.hidden;
  }
  const isEmpty = !(bounds[0] <= bounds[3]);
  if (isEmpty) bounds.set(model);
  // These two calls may run the app's observers, so they come before the scratch vectors are written.
  const info = mesh.getBoundingInfo();
  const world = mesh.getWorldMatrix();
  writeXYZ(boundsMin, bounds, 0);
  writeXYZ(boundsMax, bounds, 3);
  info.reConstruct(boundsMin, boundsMax, world);
  jobs.release(dropInputs(job));
  return unusable;
}
