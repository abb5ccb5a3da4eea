/** The steps of `withBakedDecals`, for any engine. */
import { checkOptions, wrongKind } from '../../../arguments.js';
import { unproxy } from '../../../unproxy.js';
import { pieceOf } from '../../scene/piece.js';
import type { ImageCache, Named } from '../bake.js';
import { type BakeOptions, readImageSize } from '../options.js';
import type { ExportEngine, Hierarchy } from './engine.js';
import { createLease, type Lease, leaseOf } from './lease.js';

/** Lists `root` and all nodes beneath it, but for decals and their children. */
function listNodes<Node extends object>(engine: Hierarchy<Node>, root: Node): Set<Node> {
  const nodes = new Set([unproxy(root)]);
  for (const node of nodes) for (const child of engine.childrenOf(node)) if (!pieceOf(child)) nodes.add(unproxy(child));
  return nodes;
}

/** The images that were read are freed when this returns, and so before the task runs. */
async function bakeAll(leases: readonly Lease[]): Promise<void> {
  const images: ImageCache = new Map();
  for (const lease of leases) await lease.bake(images);
}

/** Bakes the decals under `model` into base maps for as long as `task` runs. */
export async function withBaked<
  Node extends object,
  Mesh extends Node & Named,
  Texture extends Named,
  Material,
  Result,
>(
  fn: string,
  engine: ExportEngine<Node, Mesh, Texture, Material>,
  model: Node,
  options: Pick<BakeOptions, 'size'>,
  task: () => Result | PromiseLike<Result>,
): Promise<Result> {
  if (pieceOf(model)) wrongKind(fn, 'model', 'what the decals are on, not a decal');
  checkOptions(options, fn);
  const [width, height] = readImageSize(fn, options.size);
  if (typeof task !== 'function') wrongKind(fn, 'task', 'a function');
  const size = { width, height };
  const findConflict = (): Lease | undefined =>
    [...listNodes(engine, model)].map(leaseOf).find((lease) => lease && !lease.suits(size));
  // A call holds nothing while it waits, so two cannot wait for each other.
  for (let conflict = findConflict(); conflict; conflict = findConflict()) await conflict.ended;

  const nodes = listNodes(engine, model);
  const held = [...nodes].flatMap((node) => leaseOf(node) ?? createLease(fn, engine, node, nodes, size) ?? []);
  for (const lease of held) lease.join();
  try {
    await bakeAll(held);
    for (const lease of held) lease.apply();
    return await task();
  } finally {
    for (const lease of held) lease.leave();
  }
}
