/**
 * The change that `withBakedDecals` makes to one node that has decal pieces as children. Calls may overlap, so it is a
 * lease: those that want the same base maps share it, and the last to leave undoes it.
 */
import { piecesOn, type ShownPiece } from '../../scene/lookup.js';
import { pieceOf } from '../../scene/piece.js';
import { type ImageCache, isBaked, type Named } from '../bake.js';
import type { ImageSize } from '../options.js';
import { bakeSlot, planSlots } from './base-map.js';
import type { BakedSlot, ExportEngine, Hierarchy, Undo } from './engine.js';

export interface Lease {
  /** Whether it gives a new call what that would make itself: base maps of `size`, with the node's present decals. */
  suits(size: ImageSize): boolean;
  join(): void;
  /** Makes the base maps, once, and leaves the scene alone. */
  bake(images: ImageCache): Promise<void>;
  /** Changes the scene, unless it has already. It needs the base maps. */
  apply(): void;
  leave(): void;
  /** Resolves when the last call has left. */
  readonly ended: Promise<void>;
}

/** An entry lasts from the first `join` to the last `leave`. */
const leases = new WeakMap<object, Lease>();

export function leaseOf(node: object): Lease | undefined {
  return leases.get(node);
}

function piecesUnder<Node extends object, Mesh extends Node>(
  engine: Hierarchy<Node>,
  node: Node,
): ShownPiece<Node, Mesh>[] {
  return engine.childrenOf(node).flatMap((child) => pieceOf<ShownPiece<Node, Mesh>>(child) ?? []);
}

/** Reads the decals under `node`, and throws if a mesh cannot show them. Returns null if there are none. */
export function createLease<Node extends object, Mesh extends Node & Named, Texture extends Named, Material>(
  fn: string,
  engine: ExportEngine<Node, Mesh, Texture, Material>,
  node: Node,
  model: ReadonlySet<Node>,
  size: ImageSize,
): Lease | null {
  const pieces = piecesUnder<Node, Mesh>(engine, node);
  if (pieces.length === 0) return null;
  // In Babylon the pieces on a coarser LOD are children of its master, and the LOD itself may be outside the model.
  const hosts = [...new Set(pieces.flatMap(({ host }) => (host && model.has(host) ? [host] : [])))];
  const plans = hosts.map((host) => {
    const shown = piecesOn<Node, Mesh>(host, engine.childrenOf(node)).filter(isBaked);
    return { host, slots: planSlots(fn, engine, host, shown, size), baked: [] as BakedSlot<Material>[] };
  });
  const undos: Undo[] = [];
  let baking: Promise<void> | undefined;
  let isApplied = false;
  let users = 0;
  let end: () => void;

  async function bake(images: ImageCache): Promise<void> {
    for (const { slots, baked } of plans) for (const plan of slots) baked.push(await bakeSlot(engine, plan, images));
  }

  const lease: Lease = {
    suits({ width, height }) {
      // Once the pieces are detached, any that is under the node is new or has been moved.
      const isCovered = (piece: ShownPiece<Node, Mesh>): boolean => !isApplied && pieces.includes(piece);
      return width === size.width && height === size.height && piecesUnder<Node, Mesh>(engine, node).every(isCovered);
    },
    bake: (images) => (baking ??= bake(images)),
    apply() {
      if (isApplied) return;
      // The app may have removed a piece while the textures were read.
      const present = piecesUnder<Node, Mesh>(engine, node).filter((piece) => pieces.includes(piece));
      undos.push(
        engine.detachPieces(
          node,
          present.map(({ mesh }) => mesh),
        ),
      );
      for (const { host, baked } of plans) if (baked.length > 0) undos.push(engine.swapMaterials(host, baked));
      isApplied = true;
    },
    join() {
      users++;
      leases.set(node, lease);
    },
    leave() {
      if (--users > 0) return;
      leases.delete(node);
      end();
      for (const undo of undos.reverse()) undo();
    },
    ended: new Promise((resolve) => {
      end = resolve;
    }),
  };
  return lease;
}
