/**
 * Closes the gaps between tiles and keeps each as rigid as possible (Liu, Zhang, Xu, Gotsman and Gortler, 2008):
 * in turn, find the rotation that is nearest to each tile's map, and the places that best fit all those rotations.
 */
import type { Vec } from '../../math/vector.js';
import { areaOf } from '../clip.js';
import { gatherNodes, moveTiles, type Nodes } from './nodes.js';
import type { Sheet } from './sheet.js';
import { balance, createSprings } from './solve.js';
import { clipTile, type Flat, longestEdge, SLIVER, signedArea, type Tile } from './tile.js';

const ITERATIONS = 10;
/** The imbalance that is let stand, as a share of the image. */
const SLACK = 1e-5;
/** The weight of a tile outside the image, where one inside has 1. */
const LEAST_WEIGHT = 0.01;

/** A tile counts by how much of it shows, so one that slides into the image changes nothing suddenly. */
export function shareShown({ at }: Tile, size: Vec): number {
  let inside = true;
  for (let i = 0; i < 6; i++) inside &&= 2 * Math.abs(at[i]) <= size[i & 1];
  if (inside) return 1;
  const polygon = clipTile(at, size);
  return polygon ? Math.min(1, (2 * areaOf(polygon) * size[0] * size[1]) / Math.abs(signedArea(at)) || 0) : 0;
}

/** For each edge of each tile: its weighted cotangent, and that times the edge's true x and y. */
function weighEdges(tiles: readonly Tile[], size: Vec): { stiffness: Float64Array; rest: Float64Array } {
  const stiffness = new Float64Array(3 * tiles.length);
  const rest = new Float64Array(6 * tiles.length);
  for (let t = 0; t < tiles.length; t++) {
    const { shape } = tiles[t];
    const area = Math.max(Math.abs(signedArea(shape)), SLIVER * longestEdge(shape) ** 2);
    const weight = (LEAST_WEIGHT + shareShown(tiles[t], size)) / area;
    for (let k = 0; k < 3; k++) {
      const a = 2 * k;
      const b = (a + 2) % 6;
      const c = (a + 4) % 6;
      const along = (shape[a] - shape[c]) * (shape[b] - shape[c]);
      stiffness[3 * t + k] = weight * (along + (shape[a + 1] - shape[c + 1]) * (shape[b + 1] - shape[c + 1]));
      rest[6 * t + a] = stiffness[3 * t + k] * (shape[a] - shape[b]);
      rest[6 * t + a + 1] = stiffness[3 * t + k] * (shape[a + 1] - shape[b + 1]);
    }
  }
  return { stiffness, rest };
}

/** Adds the forces of tile number `t`, which would be its true shape turned as near as can be to how it lies. */
function addForces(forces: Float64Array, { slots }: Nodes, rest: Float64Array, t: number, at: Flat): void {
  let cos = 0;
  let sin = 0;
  for (let a = 0; a < 6; a += 2) {
    const x = at[a] - at[(a + 2) % 6];
    const y = at[a + 1] - at[(a + 3) % 6];
    cos += rest[6 * t + a] * x + rest[6 * t + a + 1] * y;
    sin += rest[6 * t + a] * y - rest[6 * t + a + 1] * x;
  }
  const length = Math.sqrt(cos * cos + sin * sin) || 1;
  for (let k = 0; k < 3; k++) {
    const x = (cos * rest[6 * t + 2 * k] - sin * rest[6 * t + 2 * k + 1]) / length;
    const y = (sin * rest[6 * t + 2 * k] + cos * rest[6 * t + 2 * k + 1]) / length;
    const a = slots[3 * t + k];
    const b = slots[3 * t + ((k + 1) % 3)];
    forces[a] += x;
    forces[a + 1] += y;
    forces[b] -= x;
    forces[b + 1] -= y;
  }
}

export function relax(sheet: Sheet, tiles: readonly Tile[], size: Vec): void {
  const nodes = gatherNodes(sheet, tiles);
  const { stiffness, rest } = weighEdges(tiles, size);
  const springs = createSprings(nodes.slots, stiffness, nodes.places.length);
  const forces = new Float64Array(nodes.places.length);
  // The first rotations are those of the unfolding: the mean places may turn small tiles over.
  for (let iteration = 0, moved = true; iteration < ITERATIONS && moved; iteration++) {
    forces.fill(0);
    for (let t = 0; t < tiles.length; t++) addForces(forces, nodes, rest, t, tiles[t].at);
    moved = balance(nodes.places, springs, forces, SLACK * Math.min(size[0], size[1]));
    moveTiles(tiles, nodes);
  }
}
