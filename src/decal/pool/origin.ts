/**
 * A pool's vertices are float32, so their error grows with their distance from the origin of its mesh. At 1e6 it is
 * 0.06, and a bullet hole has no shape left. The mesh is therefore moved to its decals.
 */
import { type Box, expandBox } from '../../math/box.js';

/** A decal is far at this many times its own size. The lift that covers its rounding is then a 256th of that size. */
const FAR = 2 ** 13;

const longestSide = (box: Box): number => Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);

/** Where the origin should be for one more `decal`, or null if it can stay. `bounds` are around the others. */
export function findNewOrigin(decal: Box, bounds: Box): number[] | null {
  if (!(decal[0] <= decal[3])) return null;
  const all = bounds[0] <= bounds[3] ? expandBox(decal.slice(), bounds) : decal;
  // The engine's matrix may be of float32 too.
  const centre = [0, 1, 2].map((i) => Math.fround((all[i] + all[3 + i]) / 2));
  const distance = Math.max(...centre.map(Math.abs));
  // Only if every decal comes nearer, so that none loses, and the mesh is not sent to and fro.
  return distance > FAR * longestSide(decal) && distance > longestSide(all) ? centre : null;
}
