/**
 * A pool's vertices are float32, so their error grows with their distance from the origin of the pool's mesh. At 1e6
 * the error is 0.06, which destroys a bullet hole. So the origin is moved to the decals, as a floating origin is.
 */
import { type Box, expandBox } from '../../math/box.js';

/** The origin moves for a decal that is this many times its size away, where rounding needs a lift of 1/256 of its size. */
const MAX_DISTANCE = 2 ** 13;

const longestSide = (box: Box): number => Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);

/** Returns a better origin, or null. `decal` is the new decal's bounding box, and `bounds` that of the others. */
export function findNewOrigin(decal: Box, bounds: Box): number[] | null {
  if (!(decal[0] <= decal[3])) return null;
  const all = bounds[0] <= bounds[3] ? expandBox(decal.slice(), bounds) : decal;
  // The engine's matrix may be float32 too, so choose a point that it can hold exactly.
  const centre = [0, 1, 2].map((i) => Math.fround((all[i] + all[3 + i]) / 2));
  const distance = Math.max(...centre.map(Math.abs));
  // Move only if that brings every decal nearer, so that none loses precision and the origin does not jump back and forth.
  return distance > MAX_DISTANCE * longestSide(decal) && distance > longestSide(all) ? centre : null;
}
