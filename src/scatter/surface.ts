/** What both adapters need to read a surface. */
import { writeXYZ, wrongKind } from '../arguments.js';
import type { XYZ } from '../types.js';
import type { Request } from './sampler.js';
import { readUv } from './spot.js';

/** The user's mask, as a function of spots. It is handed the same three of the engine's vectors every time. */
export function wrapMask<V3 extends XYZ, V2 extends { x: number; y: number }>(
  fn: string,
  mask: ((point: V3, normal: V3, uv: V2 | undefined) => number) | undefined,
  [point, normal, uv]: [V3, V3, V2],
): Request['mask'] {
  if (mask === undefined) return undefined;
  if (typeof mask !== 'function') wrongKind(fn, 'mask', 'a function');
  return (spot) => {
    writeXYZ(point, spot.point);
    writeXYZ(normal, spot.normal);
    return mask(point, normal, readUv(uv, spot));
  };
}

/** Which nodes a surface stands for. */
export interface Reach<Node> {
  readonly named: ReadonlySet<Node>;
  /** Whether a node that is not named is left out, with all beneath it. */
  isLeftOut(node: Node): boolean;
  /** Whether a named node stands for itself, without its children. */
  standsAlone(node: Node): boolean;
}

/** Whether some named node stands for `mesh`. */
export function isReached<Node extends { parent: Node | null }>(mesh: Node, reach: Reach<Node>): boolean {
  for (let node: Node | null = mesh; node; node = node.parent) {
    if (reach.named.has(node) && (node === mesh || !reach.standsAlone(node))) return true;
    if (reach.isLeftOut(node)) return false;
  }
  return false;
}
