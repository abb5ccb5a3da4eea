import { type Pose, worldMatrix } from '../align/pose.js';
import { mat4, transformTransposed } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import type { Probe } from './probe.js';

/** What placing asks of an engine: the ground, and the shape of the model that is to stand on it. */
export interface Site {
  /** Casts each probe at the ground. */
  probe(probes: readonly Probe[]): void;
  /** The least of `direction · vertex` over the model's drawn vertices, in its own space. Infinity if it has none. */
  lowest(direction: Vec): number;
}

const world = mat4();
const own = vec3();

/** How far the posed model reaches from its origin against a unit direction of the world. 0 if it draws nothing. */
export function depthOf(site: Site, pose: Pose, direction: Vec): number {
  transformTransposed(own, worldMatrix(world, pose), direction);
  const lowest = site.lowest(own);
  return lowest === Infinity ? 0 : -lowest;
}
