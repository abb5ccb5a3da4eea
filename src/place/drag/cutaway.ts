import { addScaled, dot, subtract, type Vec, vec3 } from '../../math/vector.js';
import type { GroundRay } from '../ground-ray.js';
import type { GroundQuery } from '../scene-query.js';

/** A ray goes on this far past a hit, as a fraction of its distance. It covers an engine's float32 raycast. */
export const STEP_PAST = 1e-6;
/** The most surfaces that one ray goes through. */
export const MAX_OBSTACLES = 32;

const gap = vec3();

/**
 * Casts the one ray of `rays`, which it shortens, through any side that is not drawn and has the drag's `start` behind
 * it. A cutaway room is seen through such a wall, which Babylon's rays would hit. Returns whether there was a hit.
 *
 * `start` is null if the drag began on such a side itself, as on an invisible collider.
 */
export function castThroughCutaway(scene: GroundQuery, rays: readonly GroundRay[], start: Vec | null): boolean {
  const cast = rays[0];
  const { ray, hit } = cast;
  for (let i = 0; i < MAX_OBSTACLES; i++) {
    scene.raycast(rays);
    if (!cast.found || !cast.culled || !start) break;
    subtract(gap, start, cast.point);
    if (dot(gap, cast.normal) > -STEP_PAST * hit.distance) break;
    const past = (1 + STEP_PAST) * hit.distance + STEP_PAST * Math.sqrt(dot(gap, gap));
    addScaled(ray.origin, ray.origin, ray.direction, past);
    ray.length -= past;
  }
  return cast.found;
}
