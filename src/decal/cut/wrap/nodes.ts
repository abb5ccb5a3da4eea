import type { Sheet } from './sheet.js';
import type { Tile } from './tile.js';

/** The vertices of some tiles, with those that are joined as one. */
export interface Nodes {
  /** Three per tile: the nodes of its corners. */
  readonly slots: Int32Array;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

/** Puts each node at the mean of its corners. */
export function gatherNodes(sheet: Sheet, tiles: readonly Tile[]): Nodes {
  const slots = new Int32Array(3 * tiles.length);
  const slotOf = new Int32Array(3 * sheet.tiles.length).fill(-1);
  let count = 0;
  for (let t = 0; t < tiles.length; t++) {
    for (let k = 0; k < 3; k++) {
      const node = sheet.nodeOf(tiles[t], k);
      if (slotOf[node] < 0) slotOf[node] = count++;
      slots[3 * t + k] = slotOf[node];
    }
  }
  const xs = new Float64Array(count);
  const ys = new Float64Array(count);
  const corners = new Int32Array(count);
  for (let t = 0; t < tiles.length; t++) {
    for (let k = 0; k < 3; k++) {
      const slot = slots[3 * t + k];
      corners[slot]++;
      xs[slot] += (tiles[t].at[2 * k] - xs[slot]) / corners[slot];
      ys[slot] += (tiles[t].at[2 * k + 1] - ys[slot]) / corners[slot];
    }
  }
  return { slots, xs, ys };
}

/** Moves the tiles' corners to their nodes. */
export function moveTiles(tiles: readonly Tile[], { slots, xs, ys }: Nodes): void {
  for (let t = 0; t < tiles.length; t++) {
    const { at } = tiles[t];
    for (let k = 0; k < 3; k++) {
      at[2 * k] = xs[slots[3 * t + k]];
      at[2 * k + 1] = ys[slots[3 * t + k]];
    }
  }
}
