import type { Vec } from '../math/vector.js';
import { DISTANCE_ROUNDING, type Ray, rayIntersectsBox } from './ray.js';

/** The volume of world space that a search covers. Meshes and instances outside it are never read. */
export interface Region {
  /** Tests the box that starts at index `at` of `numbers`. It returns false only if the box is certainly outside. */
  intersects(numbers: Float64Array, at: number): boolean;
  /** A region that shrinks during the search has this method, so that nearer boxes are tried first. */
  distanceTo?(numbers: Float64Array, at: number): number;
}

/** A ball around a point, whose radius is the distance of the closest hit so far. */
export class BallRegion implements Region {
  private readonly centre: Vec;
  private readonly closest: { readonly distance: number };

  constructor(centre: Vec, closest: { readonly distance: number }) {
    this.centre = centre;
    this.closest = closest;
  }

  distanceTo(numbers: Float64Array, at: number): number {
    let sum = 0;
    for (let i = 0; i < 3; i++)
      sum += Math.max(numbers[at + i] - this.centre[i], this.centre[i] - numbers[at + 3 + i], 0) ** 2;
    return Math.sqrt(sum);
  }

  intersects(numbers: Float64Array, at: number): boolean {
    return this.reaches(this.distanceTo(numbers, at));
  }

  reaches(distance: number): boolean {
    return !(distance * (1 - DISTANCE_ROUNDING) > this.closest.distance);
  }
}

/** The region that any of several rays passes through. */
export class RayRegion implements Region {
  private casts: readonly { readonly ray: Ray }[] = [];
  /** The minimum and maximum x, then z, of all the rays. For downward rays this alone rules out most of the ground. */
  private readonly spans = new Float64Array(4);

  /** Makes this the region of these rays. */
  cover(casts: readonly { readonly ray: Ray }[]): void {
    const { spans } = this;
    this.casts = casts;
    spans[0] = spans[2] = Infinity;
    spans[1] = spans[3] = -Infinity;
    for (let r = 0; r < casts.length; r++) {
      const { ray } = casts[r];
      for (let i = 0; i <= 2; i += 2) {
        const reach = ray.direction[i] === 0 ? 0 : ray.direction[i] * ray.length * (1 + DISTANCE_ROUNDING);
        spans[i] = Math.min(spans[i], ray.origin[i] + Math.min(reach, 0));
        spans[i + 1] = Math.max(spans[i + 1], ray.origin[i] + Math.max(reach, 0));
      }
    }
  }

  intersects(numbers: Float64Array, at: number): boolean {
    const { spans } = this;
    if (numbers[at + 3] < spans[0] || numbers[at] > spans[1]) return false;
    if (numbers[at + 5] < spans[2] || numbers[at + 2] > spans[3]) return false;
    for (let r = 0; r < this.casts.length; r++) if (rayIntersectsBox(this.casts[r].ray, numbers, at)) return true;
    return false;
  }
}
