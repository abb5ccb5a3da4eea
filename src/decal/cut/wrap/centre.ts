/** Starts a sheet at the decal's centre, and keeps it centred and upright there. */
import type { Face } from '../../../mesh/face.js';
import { areaOf } from '../clip.js';
import { type Facing, type Ground, layUpright } from './ground.js';
import { clipTile, type Flat, shapeOf, signedArea, type Tile } from './tile.js';

/** The barycentric shares of the image's middle in a triangle. */
function sharesOfMiddle(at: Flat): number[] {
  const area = signedArea(at);
  return [2, 4, 0].map((k) => (at[k] * at[(k + 3) % 6] - at[k + 1] * at[(k + 2) % 6]) / area);
}

/** The first tile of a sheet, and where on it the centre is. */
export interface Seed extends Facing {
  readonly shape: Flat;
  readonly at: Flat;
  readonly shares: readonly number[];
}

/** Of `faces`, the one that the centre is furthest inside. */
export function findSeed(ground: Ground, faces: readonly Face[]): Seed | null {
  let seed: Seed | null = null;
  for (const face of faces) {
    const side = ground.hitSide * ground.hosts[face.copy].parity;
    const at = layUpright(ground, { face, side });
    const shares = sharesOfMiddle(at);
    if (!(Math.min(...shares) > (seed ? Math.min(...seed.shares) : -Infinity))) continue;
    seed = { face, side, shape: shapeOf(ground.surface, face, side * ground.hand), at, shares };
  }
  return seed;
}

/** The share of the image, around its middle, that is upright on average. One tile alone would jump under a drag. */
const MIDDLE = 0.15;

/** Moves the tiles rigidly, after relaxing has let them drift. `first` is the seed's. */
export function recentre(ground: Ground, tiles: readonly Tile[], first: Tile, { shares }: Seed): void {
  const [x, y] = [0, 1].map((axis) => shares.reduce((sum, share, k) => sum + share * first.at[2 * k + axis], 0));
  const { size } = ground.projector;
  const reach = (MIDDLE * Math.min(size[0], size[1])) / 2;
  const middle = Float64Array.of(2 * reach, 2 * reach);
  let cos = 0;
  let sin = 0;
  for (const tile of tiles) {
    const { at } = tile;
    for (let i = 0; i < 6; i++) at[i] -= i & 1 ? y : x;
    if (Math.min(at[0], at[2], at[4]) > reach || Math.max(at[0], at[2], at[4]) < -reach) continue;
    const polygon = clipTile(at, middle);
    if (!polygon) continue;
    const upright = layUpright(ground, tile);
    const area = signedArea(at);
    // The map from how the tile lies to how it would lie upright is Σ upright_k ∇share_k. This sums its rotation.
    for (let k = 0; k < 6 && area * signedArea(upright) > 0; k += 2) {
      const slopeX = (areaOf(polygon) * (at[(k + 3) % 6] - at[(k + 5) % 6])) / area;
      const slopeY = (areaOf(polygon) * (at[(k + 4) % 6] - at[(k + 2) % 6])) / area;
      cos += upright[k] * slopeX + upright[k + 1] * slopeY;
      sin += upright[k + 1] * slopeX - upright[k] * slopeY;
    }
  }
  const angle = Math.atan2(sin, cos);
  [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (const { at } of tiles) {
    for (let k = 0; k < 6; k += 2) {
      const turnedX = cos * at[k] - sin * at[k + 1];
      at[k + 1] = sin * at[k] + cos * at[k + 1];
      at[k] = turnedX;
    }
  }
}
