import { type Box, boxesOverlap } from '../../math/box.js';

/** An item with a bounding box on one instance of a mesh. Items on different instances never overlap. */
export interface Boxed {
  readonly box: Box;
  readonly instance: number;
}

/** The power of two that is no shorter than any side of `box`. */
function cellSizeOf(box: Box): number {
  const longest = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  // An empty box touches nothing, and a point fits any cell.
  return longest > 0 ? 2 ** Math.ceil(Math.log2(longest)) : 1;
}

/** Hashes a cell. Cells whose hashes collide use one list, which costs only a few comparisons. */
function keyOf(x: number, y: number, z: number, instance: number): number {
  const hash = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b) + Math.imul(z, 0xc2b2ae35);
  return (hash + Math.imul(instance, 0x27d4eb2f)) >> 2;
}

/** The hash of the cell that holds the minimum corner of the item's box. */
function keyOfItem({ box, instance }: Boxed, size: number): number {
  return keyOf(Math.floor(box[0] / size), Math.floor(box[1] / size), Math.floor(box[2] / size), instance);
}

/** The cells that may hold a box that touches `item`. */
function cellsAround<T>(cells: Map<number, Set<T>>, size: number, { box, instance }: Boxed): Iterable<Set<T>> {
  // A box reaches one cell beyond its own.
  const [x, y, z] = [0, 1, 2].map((i) => Math.floor(box[i] / size) - 1);
  const [countX, countY, countZ] = [x, y, z].map((first, i) => Math.floor(box[3 + i] / size) - first + 1);
  if (countX * countY * countZ > cells.size) return cells.values();
  const found = new Set<Set<T>>();
  for (let i = 0; i < countX; i++) {
    for (let j = 0; j < countY; j++) {
      for (let k = 0; k < countZ; k++) {
        const cell = cells.get(keyOf(x + i, y + j, z + k, instance));
        if (cell) found.add(cell);
      }
    }
  }
  return found;
}

/** A spatial hash that finds overlapping boxes of any sizes. Each size of box has a sparse grid of its own. */
export class BoxGrid<T extends Boxed> {
  /** The items, by cell size and then by the hash of their cell. */
  private readonly grids = new Map<number, Map<number, Set<T>>>();

  add(item: T): void {
    const size = cellSizeOf(item.box);
    const key = keyOfItem(item, size);
    const cells = this.grids.get(size) ?? new Map<number, Set<T>>();
    this.grids.set(size, cells.set(key, (cells.get(key) ?? new Set<T>()).add(item)));
  }

  delete(item: T): void {
    const size = cellSizeOf(item.box);
    const key = keyOfItem(item, size);
    const cells = this.grids.get(size);
    if (cells?.get(key)?.delete(item) && cells.get(key)?.size === 0) cells.delete(key);
    if (cells?.size === 0) this.grids.delete(size);
  }

  /** The other items that overlap `item`, which need not be in the grid itself. */
  touching(item: T): T[] {
    const found: T[] = [];
    for (const [size, cells] of this.grids) {
      for (const cell of cellsAround(cells, size, item)) {
        for (const other of cell)
          if (other !== item && other.instance === item.instance && boxesOverlap(other.box, 0, item.box))
            found.push(other);
      }
    }
    return found;
  }
}
