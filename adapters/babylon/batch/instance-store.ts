/** Reads and writes the matrices of thin instances, through Babylon's public API. */
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { unproxy } from '../../../src/unproxy.js';
import { uploadRange } from './upload.js';

/** The array behind each matrix buffer seen so far. Babylon makes a new buffer whenever it changes the array. */
const arrays = /* @__PURE__ */ new WeakMap<VertexBuffer, ArrayLike<number>>();

/** Finds the mesh's private matrix array, which `thinInstanceSetMatrixAt` passes to its argument's `copyToArray`. */
function findMatrixArray(mesh: Mesh): ArrayLike<number> | undefined {
  let found: ArrayLike<number> | undefined;
  const spy = new Matrix();
  spy.copyToArray = (array): Matrix => {
    found = array;
    return spy;
  };
  mesh.thinInstanceSetMatrixAt(-1, spy, false);
  return found;
}

/** The matrices of the thin instances as they are drawn, if the mesh has any. */
export function drawnMatrices(mesh: Mesh): ArrayLike<number> | undefined {
  const buffer = mesh.getVertexBuffer('world0');
  if (!buffer) return undefined;
  // After a partial upload the buffer forgets its array.
  const data = buffer.getData();
  const array = arrays.get(buffer) ?? (data instanceof Float32Array ? data : findMatrixArray(mesh));
  if (array) arrays.set(buffer, array);
  return array;
}

/** The matrix of a thin instance as it is drawn. `thinInstanceGetWorldMatrices` would return a stale, cached one. */
export function readInstanceMatrix(out: Matrix, mesh: Mesh, index: number): Matrix {
  const array = drawnMatrices(mesh);
  return array
    ? Matrix.FromArrayToRef(array, 16 * index, out)
    : out.copyFrom(mesh.thinInstanceGetWorldMatrices()[index]);
}

/** A matrix buffer that this package made for a mesh. */
export interface MatrixStore {
  matrices: Float32Array;
  buffer: VertexBuffer | null;
  /** Whether `matrices` has changed since Babylon last cached it as Matrix objects. */
  changed: boolean;
  /** Whether the mesh was hidden for having no rows. */
  hidden: boolean;
}

const stores = /* @__PURE__ */ new WeakMap<Mesh, MatrixStore>();

/**
 * Replaces a mesh's `thinInstanceGetWorldMatrices`, which the glTF exporter and older versions' picking call. Babylon
 * caches its result until the buffer is replaced. We reuse the buffer, so this refreshes the cache on demand.
 *
 * The app made the mesh, so a subclass is not possible. A clone starts with no cache, and gets this method when it is
 * first given instances.
 */
function getFreshWorldMatrices(this: Mesh): Matrix[] {
  const list = (Object.getPrototypeOf(this) as Mesh).thinInstanceGetWorldMatrices.call(this);
  const store = stores.get(unproxy(this));
  if (!store?.changed) return list;
  store.changed = false;
  const array = findMatrixArray(this);
  if (array) {
    list.length = this.thinInstanceCount;
    for (let i = 0; i < list.length; i++) list[i] = Matrix.FromArray(array, 16 * i);
  }
  return list;
}

function createStore(mesh: Mesh): MatrixStore {
  // A clone of a mesh that was hidden for having no rows is hidden for the same reason.
  const hidden = !mesh.isVisible && mesh.source !== null && stores.get(unproxy(mesh.source))?.hidden === true;
  const store: MatrixStore = { matrices: new Float32Array(0), buffer: null, changed: false, hidden };
  mesh.thinInstanceGetWorldMatrices = getFreshWorldMatrices;
  stores.set(mesh, store);
  return store;
}

/**
 * Gives the mesh its own geometry. Instance matrices are stored on the geometry, where a clone's would replace them.
 * The old matrices are kept out of the copy: Babylon 7 reads one for each vertex, and throws if there are fewer.
 */
export function unshareGeometry(mesh: Mesh): void {
  const buffers = mesh.geometry?.getVertexBuffers() ?? {};
  const matrices = Object.entries(buffers).filter(([kind]) => /^(world|previousWorld)\d$/.test(kind));
  for (const [kind] of matrices) delete buffers[kind];
  try {
    mesh.makeGeometryUnique();
  } finally {
    Object.assign(buffers, Object.fromEntries(matrices));
  }
}

/** Gives the mesh a new buffer. The caller sets the count and the bounds. */
export function setMatrices(mesh: Mesh, matrices: Float32Array): void {
  // Babylon would compute bounds over every instance. One is enough for it to set `rawBoundingInfo` to the model's.
  const { doNotSyncBoundingInfo } = mesh;
  mesh.doNotSyncBoundingInfo = true;
  mesh.thinInstanceSetBuffer('matrix', matrices, 16, false);
  mesh.doNotSyncBoundingInfo = doNotSyncBoundingInfo;
  mesh.thinInstanceCount = 1;
  mesh.thinInstanceRefreshBoundingInfo(false);
}

function replaceBuffer(mesh: Mesh, store: MatrixStore, rows: number): void {
  unshareGeometry(mesh);
  const capacity = store.matrices.length / 16;
  if (rows > capacity) store.matrices = new Float32Array(16 * Math.max(rows, Math.ceil(1.5 * capacity)));
  setMatrices(mesh, store.matrices);
  store.buffer = mesh.getVertexBuffer('world0');
}

/** Gives the mesh `rows` thin instances, reusing the last call's buffer if it fits. The caller fills them. */
export function reserveInstances(given: Mesh, rows: number): MatrixStore {
  // The count is still written through a Vue proxy, so that the app's watchers see it.
  const mesh = unproxy(given);
  const store = stores.get(mesh) ?? createStore(mesh);
  const capacity = Math.max(rows, 1);
  // Babylon ignores a count that its buffer cannot hold.
  given.thinInstanceCount = capacity;
  const isOurBuffer = store.buffer !== null && mesh.getVertexBuffer('world0') === store.buffer;
  if (!isOurBuffer || mesh.thinInstanceCount !== capacity) replaceBuffer(mesh, store, capacity);
  given.thinInstanceCount = rows;
  store.changed = true;
  return store;
}

/** Sends the rows that are drawn to the GPU. */
export function uploadInstances(mesh: Mesh, { buffer, matrices }: MatrixStore): void {
  uploadRange(mesh.getEngine(), (buffer as VertexBuffer).getWrapperBuffer(), matrices, 0, 16 * mesh.thinInstanceCount);
}
