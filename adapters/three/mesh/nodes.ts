import { Object3D } from 'three';
import { noteNumbers } from '../../../src/mesh/node-table.js';

/** What a node's world matrix is made of. */
const PROPERTIES = 0;
const MATRIX = 1;
const WORLD_MATRIX = 2;

function noteMatrix(known: Float64Array, at: number, node: Object3D): boolean {
  if (node.matrixAutoUpdate) node.updateMatrix();
  const kind = node.matrixWorldAutoUpdate ? MATRIX : WORLD_MATRIX;
  const sameKind = known[at] === kind;
  known[at] = kind;
  return noteNumbers(known, at + 1, (kind === MATRIX ? node.matrix : node.matrixWorld).elements) || !sameKind;
}

/** It runs for every tile of every search, and so is written out. */
export function noteTransform(known: Float64Array, at: number, node: Object3D): boolean {
  const usual = node.matrixAutoUpdate && node.matrixWorldAutoUpdate && !(node as { pivot?: unknown }).pivot;
  if (!usual || node.updateMatrix !== Object3D.prototype.updateMatrix) return noteMatrix(known, at, node);
  const { position: p, quaternion: q, scale: s } = node;
  const samePlace = known[at + 1] === p.x && known[at + 2] === p.y && known[at + 3] === p.z;
  const sameTurn = known[at + 4] === q.x && known[at + 5] === q.y && known[at + 6] === q.z && known[at + 7] === q.w;
  const sameSize = known[at + 8] === s.x && known[at + 9] === s.y && known[at + 10] === s.z;
  if (known[at] === PROPERTIES && samePlace && sameTurn && sameSize) return false;
  return noteNumbers(known, at, [PROPERTIES, p.x, p.y, p.z, q.x, q.y, q.z, q.w, s.x, s.y, s.z]);
}

export function idOf(node: Object3D): number {
  return node.id;
}

export function parentOf(node: Object3D): Object3D | null {
  return node.parent;
}
