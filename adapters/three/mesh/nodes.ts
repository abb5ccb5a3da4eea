import { Object3D } from 'three';
import { unproxy } from '../../../src/unproxy.js';

/** What a node's world matrix is made of. */
const PROPERTIES = 0;
const MATRIX = 1;
const WORLD_MATRIX = 2;

/** A subclass may make its matrix in another way. */
const { updateMatrix } = Object3D.prototype;

/** The last row is left out, as it is wherever the package reads a matrix. */
function holdsMatrix(known: Float64Array, at: number, m: readonly number[]): boolean {
  for (let i = 0; i < 16; i += 4) {
    if (known[at + i] !== m[i] || known[at + i + 1] !== m[i + 1] || known[at + i + 2] !== m[i + 2]) return false;
  }
  return true;
}

function noteMatrix(known: Float64Array, at: number, node: Object3D): boolean {
  if (node.matrixAutoUpdate) node.updateMatrix();
  const kind = node.matrixWorldAutoUpdate ? MATRIX : WORLD_MATRIX;
  const { elements } = kind === MATRIX ? node.matrix : node.matrixWorld;
  if (known[at] === kind && holdsMatrix(known, at + 1, elements)) return false;
  known[at] = kind;
  known.set(elements, at + 1);
  return true;
}

function noteProperties(known: Float64Array, at: number, node: Object3D): boolean {
  known[at] = PROPERTIES;
  node.position.toArray(known, at + 1);
  node.quaternion.toArray(known, at + 4);
  node.scale.toArray(known, at + 8);
  return true;
}

/** It runs for every tile of every search, and so is written out. */
export function noteTransform(known: Float64Array, at: number, node: Object3D): boolean {
  const usual = node.matrixAutoUpdate && node.matrixWorldAutoUpdate && !(node as { pivot?: unknown }).pivot;
  if (!usual || node.updateMatrix !== updateMatrix) return noteMatrix(known, at, node);
  const { position: p, quaternion: q, scale: s } = node;
  const same =
    known[at] === PROPERTIES &&
    known[at + 1] === p.x &&
    known[at + 2] === p.y &&
    known[at + 3] === p.z &&
    known[at + 4] === q.x &&
    known[at + 5] === q.y &&
    known[at + 6] === q.z &&
    known[at + 7] === q.w &&
    known[at + 8] === s.x &&
    known[at + 9] === s.y &&
    known[at + 10] === s.z;
  return !same && noteProperties(known, at, node);
}

export function parentOf(node: Object3D): Object3D | null {
  return unproxy(node.parent);
}
