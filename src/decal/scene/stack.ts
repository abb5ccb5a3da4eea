/**
 * Works out the draw order of the decals on one host. A height depends on the older decals that a decal overlaps, and a
 * stacking index on the newer ones. So a change spreads up and then down, only as far as it alters something.
 */
import { BoxGrid } from './box-grid.js';
import type { DrawOrder } from './draw-order.js';
import type { StackEntry } from './stack-entry.js';

/** In a stack deeper than this, the oldest decals all get index 0. */
const MAX_STACK_INDEX = 15;
/** The height and the stacking index of an entry that has not been ordered yet. */
const UNSET = -1;

/** Updates the `pending` entries in order. `update` returns those that it made stale, which all sort later. */
function drain<T>(pending: Set<T>, compare: (a: T, b: T) => number, update: (entry: T) => T[]): void {
  const queue = [...pending].sort((a, b) => compare(b, a));
  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    for (const next of update(entry)) {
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

/** A buried entry has index 0, and stays buried until an entry above it leaves index 0. */
const mayChange = (below: StackEntry, indexAbove: number): boolean => !below.buried || indexAbove === 0;

export class Stack {
  /** The order in which the entries were added, which breaks the tie between a decal and its clone. */
  private readonly arrivals = new Map<StackEntry, number>();
  private arrived = 0;
  private readonly grid = new BoxGrid<StackEntry>();
  private readonly staleHeights = new Set<StackEntry>();
  private readonly staleIndices = new Set<StackEntry>();
  /** Snapshots of the entries that were deleted since the last draw. */
  private readonly gone: StackEntry[] = [];

  add(entry: StackEntry): void {
    if (this.arrivals.has(entry)) return;
    this.arrivals.set(entry, this.arrived++);
    entry.height = entry.stackIndex = UNSET;
    this.grid.add(entry);
    this.staleHeights.add(entry);
  }

  delete(entry: StackEntry): void {
    if (!this.arrivals.delete(entry)) return;
    this.grid.delete(entry);
    if (!this.staleHeights.delete(entry)) this.gone.push({ ...entry });
  }

  /** Returns an entry's draw order. Updates wait until this is called, so that many changes are handled at once. */
  drawOrderOf(entry: StackEntry): DrawOrder {
    if (this.staleHeights.size > 0 || this.gone.length > 0) this.settle();
    return entry;
  }

  private settle(): void {
    for (const entry of this.gone.splice(0)) {
      for (const other of this.grid.touching(entry)) {
        if (other.age >= entry.age) this.staleHeights.add(other);
        if (other.age <= entry.age && mayChange(other, entry.stackIndex)) this.staleIndices.add(other);
      }
    }
    const oldestFirst = (a: StackEntry, b: StackEntry): number => this.compare(a, b);
    const newestFirst = (a: StackEntry, b: StackEntry): number => this.compare(b, a);
    drain(this.staleHeights, oldestFirst, (entry) => this.updateHeight(entry));
    drain(this.staleIndices, newestFirst, (entry) => this.updateIndex(entry));
  }

  /** Negative if `a` lies beneath `b`. */
  private compare(a: StackEntry, b: StackEntry): number {
    return a.age - b.age || (this.arrivals.get(a) as number) - (this.arrivals.get(b) as number);
  }

  private neighboursOf(entry: StackEntry): { above: StackEntry[]; below: StackEntry[] } {
    const above: StackEntry[] = [];
    const below: StackEntry[] = [];
    for (const other of this.grid.touching(entry)) (this.compare(other, entry) < 0 ? below : above).push(other);
    return { above, below };
  }

  private updateHeight(entry: StackEntry): StackEntry[] {
    const { above, below } = this.neighboursOf(entry);
    const height = below.reduce((least, other) => Math.max(least, other.height + 1), 0);
    if (height === entry.height) return [];
    entry.height = height;
    this.staleIndices.add(entry);
    return above;
  }

  private updateIndex(entry: StackEntry): StackEntry[] {
    const { above, below } = this.neighboursOf(entry);
    const before = entry.stackIndex;
    const limit = Math.min(entry.height, MAX_STACK_INDEX);
    const room = above.reduce((most, other) => Math.min(most, other.stackIndex - 1), limit);
    entry.stackIndex = Math.max(room, 0);
    entry.buried = room < 0;
    return entry.stackIndex === before ? [] : below.filter((other) => mayChange(other, before));
  }
}

const stacks = new WeakMap<object, Stack>();

export function stackOf(host: object): Stack {
  const stack = stacks.get(host) ?? new Stack();
  stacks.set(host, stack);
  return stack;
}
