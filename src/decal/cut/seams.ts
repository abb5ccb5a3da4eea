import { transformPoint } from '../../math/matrix.js';
import type { Contact } from '../../mesh/contact.js';
import { createCorners, posePoints } from '../../mesh/triangle.js';
import type { Projector } from './projector.js';
import type { CutTarget } from './target.js';

/** Vertices that were meant to be one differ by a few float32 roundings of their coordinates. */
const ROUNDING = 2e-6;
/** Far from the origin, that could be more than the detail under the decal. */
const MOST_OF_SIZE = 1e-3;

/** The world distance within which two vertices near the contact are the same. */
export function seamTolerance({ mesh, vertices }: Contact, hosts: readonly CutTarget[], { size }: Projector): number {
  const points = createCorners();
  posePoints(points, mesh, vertices);
  let largest = 0;
  for (const point of points) {
    transformPoint(point, mesh.world, point);
    largest = Math.max(largest, Math.hypot(...point));
  }
  for (const host of hosts) largest = Math.max(largest, Math.hypot(...host.mesh.world.subarray(12, 15)));
  return Math.min(ROUNDING * largest, MOST_OF_SIZE * Math.min(size[0], size[1]));
}
