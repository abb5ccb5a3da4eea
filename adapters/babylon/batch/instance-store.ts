/** Where Babylon keeps the matrices of thin instances. */
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { unproxy } from '../../../src/unproxy.js';
import { uploadRange } from './upload.js';

/** The array behind each matrix buffer seen so far. Babylon makes a new buffer whenever it changes the array. */
const arrays = /* @__PURE__ */ new WeakMap<VertexBuffer, ArrayLike<number>>();

/** The mesh's own array of matrices. Babylon hands it to a matrix that is to be stored. */
function ownArray(mesh: Mesh): ArrayLike<number> | undefined {
  let found: ArrayLike<number> | undefined;
  const probe = new Matrix();
  probe.copyToArray = (array): Matrix => {
    found = array;
    return probe;
  };
  mesh.thinInstanceSetMatrixAt(-1, probe, false);
  return found;
}

/** The matrices of the thin instances as they are drawn, if the mesh has any. */
export function drawnMatrices(mesh: Mesh): ArrayLike<number> | undefined {
  const buffer = mesh.getVertexBuffer('world0');
  if (!buffer) return undefined;
  // After a partial upload the buffer forgets its array.
  const data = buffer.getData();
  const array = arrays.get(buffer) ?? (data instanceof Float32Array ? data : ownArray(mesh));
  if (array) arrays.set(buffer, array);
  return array;
}

/** The matrix of a thin instance as it is drawn. `thinInstanceGetWorldMatrices` keeps its first answer for good. */
export function readInstanceMatrix(out: Matrix, mesh: Mesh, index: number): Matrix {
  const array = drawnMatrices(mesh);
  return array
    ? Matrix.FromArrayToRef(array, 16 * index, out)
    : out.copyFrom(mesh.thinInstanceGetWorldMatrices()[index]);
}

/** A matrix buffer that this package made for a mesh. */
export interface Store {
  matrices: Float32Array;
  buffer: VertexBuffer | null;
  /** Whether `matrices` has changed since Babylon last made objects of it. */
  changed: boolean;
  /** Whether the mesh was hidden for having no rows. */
  hidden: boolean;
}

const stores = /* @__PURE__ */ new WeakMap<Mesh, Store>();

/**
 * Babylon drops the Matrix objects that it caches, which its glTF exporter writes and older versions pick against,
 * only along with the buffer. So that the buffer can be reused, this refreshes them when they are asked for.
 *
 * The mesh is the user's, so it cannot be given a class. A copy needs none of this: it starts with no cache, and gets
 * the method with its own first rows.
 */
function getFreshWorldMatrices(this: Mesh): Matrix[] {
  const list = (Object.getPrototypeOf(this) as Mesh).thinInstanceGetWorldMatrices.call(this);
  const store = stores.get(unproxy(this));
  if (!store?.changed) return list;
  store.changed = false;
  const array = ownArray(this);
  if (array) {
    list.length = this.thinInstanceCount;
    for (let i = 0; i < list.length; i++) list[i] = Matrix.FromArray(array, 16 * i);
  }
  return list;
}

function createStore(mesh: Mesh): Store {
  // A clone of a mesh that was hidden for having no rows is hidden for the same reason.
  const hidden = !mesh.isVisible && mesh.source !== null && stores.get(unproxy(mesh.source))?.hidden === true;
  const store: Store = { matrices: new Float32Array(0), buffer: null, changed: false, hidden };
  mesh.thinInstanceGetWorldMatrices = getFreshWorldMatrices;
  stores.set(mesh, store);
  return store;
}

/**
 * Matrices hang on the geometry, where a clone's would replace them, so this gives the mesh a geometry of its own.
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
  // Babylon's own bounds loop would run over every row. With one, it just notes the model's box as rawBoundingInfo.
  const { doNotSyncBoundingInfo } = mesh;
  mesh.doNotSyncBoundingInfo = true;
  mesh.thinInstanceSetBuffer('matrix', matrices, 16, false);
  mesh.doNotSyncBoundingInfo = doNotSyncBoundingInfo;
  mesh.thinInstanceCount = 1;
  mesh.thinInstanceRefreshBoundingInfo(false);
}

function replaceBuffer(mesh: Mesh, store: Store, rows: number): void {
  unshareGeometry(mesh);
  const capacity = store.matrices.length / 16;
  if (rows > capacity) store.matrices = new Float32Array(16 * Math.max(rows, Math.ceil(1.5 * capacity)));
  setMatrices(mesh, store.matrices);
  store.buffer = mesh.getVertexBuffer('world0');
}

/** Gives the mesh `rows` thin instances, in the buffer of the last call where that will do. The caller fills them. */
export function reserveInstances(given: Mesh, rows: number): Store {
  // The count is still written through a Vue proxy, so that the app's watchers see it.
  const mesh = unproxy(given);
  const store = stores.get(mesh) ?? createStore(mesh);
  const room = Math.max(rows, 1);
  // Babylon ignores a count that its buffer cannot hold.
  given.thinInstanceCount = room;
  const ours = store.buffer !== null && mesh.getVertexBuffer('world0') === store.buffer;
  if (!ours || mesh.thinInstanceCount !== room) replaceBuffer(mesh, store, room);
  given.thinInstanceCount = rows;
  store.changed = true;
  return store;
}

/** Sends the rows that are drawn to the GPU. */
export function uploadInstances(mesh: Mesh, { buffer, matrices }: Store): void {
  uploadRange(mesh.getEngine(), (buffer as VertexBuffer).getWrapperBuffer(), matrices, 0, 16 * mesh.thinInstanceCount);
}
