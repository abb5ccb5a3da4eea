import type { Sheet } from './sheet.js';
import type { Tile } from './tile.js';

/** The vertices of some tiles, with those that are joined as one. */
export interface Nodes {
  /** Three per tile: where its corners are in `places`. */
  readonly slots: Int32Array;
  /** x and y of each. */
  readonly places: Float64Array;
}

/** Puts each node at the mean of its corners. */
export function gatherNodes(sheet: Sheet, tiles: readonly Tile[]): Nodes {
  const slots = new Int32Array(3 * tiles.length);
  const slotOf = new Int32Array(3 * sheet.tiles.length).fill(-1);
  let end = 0;
  for (let corner = 0; corner < slots.length; corner++) {
    const node = sheet.nodeOf(tiles[Math.floor(corner / 3)], corner % 3);
    if (slotOf[node] < 0) {
      slotOf[node] = end;
      end += 2;
    }
    slots[corner] = slotOf[node];
  }
  const places = new Float64Array(end);
  const counts = new Int32Array(end);
  for (let corner = 0; corner < slots.length; corner++) {
    const { at } = tiles[Math.floor(corner / 3)];
    for (let axis = 0, i = slots[corner]; axis < 2; axis++, i++) {
      places[i] += (at[2 * (corner % 3) + axis] - places[i]) / ++counts[i];
    }
  }
  return { slots, places };
}

/** Moves the tiles' corners to their nodes. */
export function moveTiles(tiles: readonly Tile[], { slots, places }: Nodes): void {
  for (let t = 0; t < tiles.length; t++) {
    for (let i = 0; i < 6; i++) tiles[t].at[i] = places[slots[3 * t + (i >> 1)] + (i & 1)];
  }
}
