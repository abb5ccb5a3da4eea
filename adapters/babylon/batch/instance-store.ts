/** Where Babylon keeps the matrices of thin instances. */
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';

/** The array behind each matrix buffer seen so far. Babylon makes a new buffer whenever it changes the array. */
const arrays = new WeakMap<VertexBuffer, ArrayLike<number>>();

/** After a partial upload the buffer forgets its array, but Babylon still hands it to a matrix that is to be stored. */
function findArray(mesh: Mesh, buffer: VertexBuffer): ArrayLike<number> | undefined {
  const data = buffer.getData();
  if (data instanceof Float32Array) return data;
  let found: ArrayLike<number> | undefined;
  const probe = new Matrix();
  probe.copyToArray = (array): Matrix => {
    found = array;
    return probe;
  };
  mesh.thinInstanceSetMatrixAt(-1, probe, false);
  return found;
}

/** The matrix of a thin instance as it is drawn. `thinInstanceGetWorldMatrices` keeps its first answer for good. */
export function readInstanceMatrix(out: Matrix, mesh: Mesh, index: number): Matrix {
  const buffer = mesh.getVertexBuffer('world0');
  const array = buffer && (arrays.get(buffer) ?? findArray(mesh, buffer));
  if (!array) return out.copyFrom(mesh.thinInstanceGetWorldMatrices()[index]);
  arrays.set(buffer, array);
  return Matrix.FromArrayToRef(array, 16 * index, out);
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

const stores = new WeakMap<Mesh, Store>();

/**
 * Babylon drops the Matrix objects that it caches, and that older versions pick against, only along with the buffer.
 * So that the buffer can be reused, this mesh refreshes them when they are asked for.
 */
function createStore(mesh: Mesh): Store {
  const store: Store = { matrices: new Float32Array(0), buffer: null, changed: false, hidden: false };
  const cached = mesh.thinInstanceGetWorldMatrices.bind(mesh);
  mesh.thinInstanceGetWorldMatrices = (): Matrix[] => {
    const list = cached();
    if (store.changed && mesh.getVertexBuffer('world0') === store.buffer) {
      list.length = mesh.thinInstanceCount;
      for (let i = 0; i < list.length; i++) list[i] = Matrix.FromArray(store.matrices, 16 * i);
    }
    store.changed = false;
    return list;
  };
  stores.set(mesh, store);
  return store;
}

function replaceBuffer(mesh: Mesh, store: Store, rows: number): void {
  // The buffer hangs on the geometry, where a clone's would replace it.
  if (mesh.geometry && mesh.geometry.meshes.length > 1) mesh.makeGeometryUnique();
  const capacity = store.matrices.length / 16;
  if (rows > capacity) store.matrices = new Float32Array(16 * Math.max(rows, Math.ceil(1.5 * capacity)));
  // Babylon's own bounds loop would run over every row. With one, it just notes the model's box as rawBoundingInfo.
  const { doNotSyncBoundingInfo } = mesh;
  mesh.doNotSyncBoundingInfo = true;
  mesh.thinInstanceSetBuffer('matrix', store.matrices, 16, false);
  mesh.doNotSyncBoundingInfo = doNotSyncBoundingInfo;
  mesh.thinInstanceCount = 1;
  mesh.thinInstanceRefreshBoundingInfo(false);
  store.buffer = mesh.getVertexBuffer('world0');
}

/** Gives the mesh `rows` thin instances, in the buffer of the last call where that will do. The caller fills them. */
export function reserveInstances(mesh: Mesh, rows: number): Store {
  const store = stores.get(mesh) ?? createStore(mesh);
  const room = Math.max(rows, 1);
  // Babylon ignores a count that its buffer cannot hold.
  mesh.thinInstanceCount = room;
  const ours = store.buffer !== null && mesh.getVertexBuffer('world0') === store.buffer;
  if (!ours || mesh.thinInstanceCount !== room) replaceBuffer(mesh, store, room);
  mesh.thinInstanceCount = rows;
  store.changed = true;
  return store;
}
