/**
 * Evens out how the tiles are turned. An unfolding puts all the disagreement on the edges where its paths meet, and
 * those jump about under a drag. Relaxing would take hundreds of iterations to forget them in a long band.
 */
import type { Sheet } from './sheet.js';
import { Springs } from './solve.js';
import { signedArea, type Tile } from './tile.js';

/** In radians, the imbalance that is let stand. */
const SLACK = 1e-4;
const ACCURACY = 1e-4;
/** Between slivers a spring is no stiffer than this, which keeps the solve short. */
const STIFFEST = 100;

/** Turns each tile's cosine and sine in `turns`, so that joined edges are as nearly parallel as can be (least squares). */
export function comb(turns: Float64Array, sheet: Sheet, tiles: readonly Tile[], weights: Float64Array): void {
  const numbers = new Int32Array(sheet.tiles.length).fill(-1);
  for (let t = 0; t < tiles.length; t++) numbers[tiles[t].firstCorner / 3] = t;
  const springs = new Springs(tiles.length, 2 * tiles.length);
  const torques = new Float64Array(tiles.length);
  for (let t = 0; t < tiles.length; t++) {
    const { face, shape, next } = tiles[t];
    for (let edge = 0; edge < 3; edge++) {
      const other = next[edge];
      const o = other ? numbers[other.firstCorner / 3] : -1;
      if (!other || o < t) continue;
      const end = (edge + 1) % 3;
      const i = 2 * other.face.points.indexOf(face.points[edge]);
      const j = 2 * other.face.points.indexOf(face.points[end]);
      const x = shape[2 * end] - shape[2 * edge];
      const y = shape[2 * end + 1] - shape[2 * edge + 1];
      const otherX = other.shape[j] - other.shape[i];
      const otherY = other.shape[j + 1] - other.shape[i + 1];
      // The angle from the edge in this shape to the edge in the other, plus that from this turn to the other.
      const edgeCos = x * otherX + y * otherY;
      const edgeSin = x * otherY - y * otherX;
      const turnCos = turns[2 * t] * turns[2 * o] + turns[2 * t + 1] * turns[2 * o + 1];
      const turnSin = turns[2 * t] * turns[2 * o + 1] - turns[2 * t + 1] * turns[2 * o];
      const angle = Math.atan2(edgeSin * turnCos + edgeCos * turnSin, edgeCos * turnCos - edgeSin * turnSin);
      // The edge's length over the distance between the tiles' middles.
      const slenderness = (3 * (x * x + y * y)) / (Math.abs(signedArea(shape)) + Math.abs(signedArea(other.shape)));
      const stiffness = Math.min(weights[t], weights[o]) * Math.min(slenderness, STIFFEST);
      springs.add(t, o, stiffness);
      torques[t] += stiffness * angle;
      torques[o] -= stiffness * angle;
    }
  }
  const angles = new Float64Array(tiles.length);
  springs.balance(angles, torques, ACCURACY, SLACK);
  for (let t = 0; t < tiles.length; t++) {
    const cos = Math.cos(angles[t]);
    const sin = Math.sin(angles[t]);
    const turnedCos = cos * turns[2 * t] - sin * turns[2 * t + 1];
    turns[2 * t + 1] = sin * turns[2 * t] + cos * turns[2 * t + 1];
    turns[2 * t] = turnedCos;
  }
}
