/**
 * Works out the draw order of the decals on one host. A height depends on the older decals that a decal touches, and
 * a level on the newer ones. So a change spreads upwards and then downwards, and only as far as it alters something.
 */
import { BoxGrid } from './box-grid.js';
import type { DrawOrder } from './draw-order.js';
import type { Layer } from './stack-entry.js';

/** The highest level. In a deeper pile it is the oldest that share level 0. */
const TOP_LEVEL = 15;
/** The height and the level of a layer that has none yet. */
const UNSET = -1;

/** Empties `pending` in order. `update` returns the layers that it has outdated, which all come later. */
function drain(pending: Set<Layer>, compare: (a: Layer, b: Layer) => number, update: (layer: Layer) => Layer[]): void {
  const queue = [...pending].sort((a, b) => compare(b, a));
  for (let layer = queue.pop(); layer; layer = queue.pop()) {
    for (const next of update(layer)) {
      if (pending.has(next)) continue;
      pending.add(next);
      let [low, high] = [0, queue.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (compare(queue[middle], next) > 0) low = middle + 1;
        else high = middle;
      }
      queue.splice(low, 0, next);
    }
  }
  pending.clear();
}

/** A buried layer is as low as can be, and stays so until one above it leaves level 0. */
const mayChange = (below: Layer, levelAbove: number): boolean => !below.buried || levelAbove === 0;

export class Stack {
  /** When each layer came, which settles the order of a decal and its copy. */
  private readonly arrivals = new Map<Layer, number>();
  private arrived = 0;
  private readonly grid = new BoxGrid<Layer>();
  private readonly staleHeights = new Set<Layer>();
  private readonly staleLevels = new Set<Layer>();
  /** The layers that have left since the last draw, as they were. */
  private readonly gone: Layer[] = [];

  add(layer: Layer): void {
    if (this.arrivals.has(layer)) return;
    this.arrivals.set(layer, this.arrived++);
    layer.height = layer.level = UNSET;
    this.grid.add(layer);
    this.staleHeights.add(layer);
  }

  delete(layer: Layer): void {
    if (!this.arrivals.delete(layer)) return;
    this.grid.delete(layer);
    if (!this.staleHeights.delete(layer)) this.gone.push({ ...layer });
  }

  /** The work is put off until this is asked for a draw, so that many changes are settled at once. */
  drawOrderOf(layer: Layer): DrawOrder {
    if (this.staleHeights.size > 0 || this.gone.length > 0) this.settle();
    return layer;
  }

  private settle(): void {
    for (const layer of this.gone.splice(0)) {
      for (const other of this.grid.touching(layer)) {
        if (other.age >= layer.age) this.staleHeights.add(other);
        if (other.age <= layer.age && mayChange(other, layer.level)) this.staleLevels.add(other);
      }
    }
    drain(
      this.staleHeights,
      (a, b) => this.compare(a, b),
      (layer) => this.updateHeight(layer),
    );
    drain(
      this.staleLevels,
      (a, b) => this.compare(b, a),
      (layer) => this.updateLevel(layer),
    );
  }

  /** Negative if `a` lies beneath `b`. */
  private compare(a: Layer, b: Layer): number {
    return a.age - b.age || (this.arrivals.get(a) as number) - (this.arrivals.get(b) as number);
  }

  private neighboursOf(layer: Layer): { above: Layer[]; below: Layer[] } {
    const above: Layer[] = [];
    const below: Layer[] = [];
    for (const other of this.grid.touching(layer)) (this.compare(other, layer) < 0 ? below : above).push(other);
    return { above, below };
  }

  private updateHeight(layer: Layer): Layer[] {
    const { above, below } = this.neighboursOf(layer);
    const height = below.reduce((least, other) => Math.max(least, other.height + 1), 0);
    if (height === layer.height) return [];
    layer.height = height;
    this.staleLevels.add(layer);
    return above;
  }

  private updateLevel(layer: Layer): Layer[] {
    const { above, below } = this.neighboursOf(layer);
    const before = layer.level;
    const room = above.reduce((most, other) => Math.min(most, other.level - 1), Math.min(layer.height, TOP_LEVEL));
    layer.level = Math.max(room, 0);
    layer.buried = room < 0;
    return layer.level === before ? [] : below.filter((other) => mayChange(other, before));
  }
}

const stacks = new WeakMap<object, Stack>();

export function stackOf(host: object): Stack {
  const stack = stacks.get(host) ?? new Stack();
  stacks.set(host, stack);
  return stack;
}
