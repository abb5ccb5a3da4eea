import { Object3D } from 'three';
import { unproxy } from '../../../src/unproxy.js';

/** The first number of a snapshot says which of these three the node's world matrix is computed from. */
const PROPERTIES = 0;
const MATRIX = 1;
const WORLD_MATRIX = 2;

/** three's own method, to detect a subclass that computes its matrix in another way. */
const { updateMatrix } = Object3D.prototype;

/** Whether the snapshot equals `m`. The last row is ignored, as everywhere in this package. */
function equalsMatrix(snapshot: Float64Array, at: number, m: readonly number[]): boolean {
  for (let i = 0; i < 16; i += 4) {
    if (snapshot[at + i] !== m[i] || snapshot[at + i + 1] !== m[i + 1] || snapshot[at + i + 2] !== m[i + 2])
      return false;
  }
  return true;
}

function updateMatrixSnapshot(snapshot: Float64Array, at: number, node: Object3D): boolean {
  if (node.matrixAutoUpdate) node.updateMatrix();
  const kind = node.matrixWorldAutoUpdate ? MATRIX : WORLD_MATRIX;
  const { elements } = kind === MATRIX ? node.matrix : node.matrixWorld;
  if (snapshot[at] === kind && equalsMatrix(snapshot, at + 1, elements)) return false;
  snapshot[at] = kind;
  snapshot.set(elements, at + 1);
  return true;
}

/** Stores the node's transform, and returns whether it has changed. It is unrolled: a search runs it for every mesh. */
export function updateSnapshot(snapshot: Float64Array, at: number, node: Object3D): boolean {
  const usual = node.matrixAutoUpdate && node.matrixWorldAutoUpdate && !(node as { pivot?: unknown }).pivot;
  if (!usual || node.updateMatrix !== updateMatrix) return updateMatrixSnapshot(snapshot, at, node);
  const { position: p, quaternion: q, scale: s } = node;
  const same =
    snapshot[at] === PROPERTIES &&
    snapshot[at + 1] === p.x &&
    snapshot[at + 2] === p.y &&
    snapshot[at + 3] === p.z &&
    snapshot[at + 4] === q.x &&
    snapshot[at + 5] === q.y &&
    snapshot[at + 6] === q.z &&
    snapshot[at + 7] === q.w &&
    snapshot[at + 8] === s.x &&
    snapshot[at + 9] === s.y &&
    snapshot[at + 10] === s.z;
  if (same) return false;
  snapshot[at] = PROPERTIES;
  p.toArray(snapshot, at + 1);
  q.toArray(snapshot, at + 4);
  s.toArray(snapshot, at + 8);
  return true;
}

export function parentOf(node: Object3D): Object3D | null {
  return unproxy(node.parent);
}
