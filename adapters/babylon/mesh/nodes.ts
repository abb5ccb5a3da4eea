import type { Node } from '@babylonjs/core/node.js';
import { ScratchPool } from '../../../src/math/scratch-pool.js';
import { NodeCursor } from '../../../src/mesh/node-table.js';
import { unproxy } from '../../../src/unproxy.js';
import { updateSnapshot } from '../align/snapshot.js';

export function idOf(node: Node): number {
  return node.uniqueId;
}

export function parentOf(node: Node): Node | null {
  return unproxy(node.parent);
}

const cursors = /* @__PURE__ */ new ScratchPool(() => new NodeCursor({ idOf, parentOf, updateSnapshot }));

/** Each node's stamp, and its world matrix's `updateFlag`, from the last time that `refreshWorld` computed it. */
const computed = new WeakMap<Node, { stamp: number; flag: number }>();

/** Recomputes the world matrix if the node has moved. Doing so always would be slow: it bounds all thin instances. */
export function refreshWorld(node: Node): void {
  const cursor = cursors.take();
  const stamp = cursor.stamp(node);
  cursor.close();
  cursors.release(cursor);
  const last = computed.get(node) ?? { stamp: NaN, flag: NaN };
  if (last.stamp === stamp && last.flag === node.worldMatrixFromCache.updateFlag) return;
  node.computeWorldMatrix(true);
  last.stamp = stamp;
  last.flag = node.worldMatrixFromCache.updateFlag;
  computed.set(node, last);
}
