import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import type { SmoothOptions } from '../../../src/mesh/contact.js';
import { findNearestSurface } from '../../../src/place/nearest-surface.js';
import { createSurface, type Surface, writeSurface } from '../mesh/hit.js';
import type { FilterOptions, Meshes } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';

/** Where {@link nearestSurface} looks. */
export interface NearestOptions extends SmoothOptions, FilterOptions {
  /** How far to look, in world units. Default: no limit. */
  maxDistance?: number;
}

/**
 * The closest point to a world-space `point` on `meshes`, as they are drawn, and the normal there on the drawn side.
 * On a double-sided mesh the normal faces `point`.
 *
 * @returns Null if nothing is within `maxDistance`.
 * @throws TypeError if `meshes` is no node or array of nodes.
 * @throws RangeError if no mesh counts, `point` is not finite, or `maxDistance` is negative or NaN.
 * @example
 * const surface = nearestSurface(model, flag.position, { maxDistance: 2 });
 * if (surface) placeOnSurface(flag, surface);
 */
export function nearestSurface(meshes: Meshes, point: Vector3, options: NearestOptions = NO_OPTIONS): Surface | null {
  const nearest = findNearestSurface(meshReader, meshes, point, options);
  return nearest && writeSurface(createSurface(), nearest);
}
