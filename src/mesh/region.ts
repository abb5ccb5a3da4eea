import type { Vec } from '../math/vector.js';
import { type Ray, ROUNDING, rayIntersectsBox } from './ray.js';
import type { Spot } from './spot.js';

/** The part of the world that a search looks at. Meshes and instances whose bounds it does not meet are never read. */
export interface Region {
  /** False only if the box in the six `numbers` from `at` is certain to lie outside. */
  meets(numbers: Float64Array, at: number): boolean;
  /** Given by a region that shrinks as it is searched, so that nearer boxes are tried first. */
  distanceTo?(numbers: Float64Array, at: number): number;
}

/** What is no further from a point than the best spot so far. */
export class BallRegion implements Region {
  private readonly centre: Vec;
  private readonly spot: Spot;

  constructor(centre: Vec, spot: Spot) {
    this.centre = centre;
    this.spot = spot;
  }

  distanceTo(numbers: Float64Array, at: number): number {
    let sum = 0;
    for (let i = 0; i < 3; i++)
      sum += Math.max(numbers[at + i] - this.centre[i], this.centre[i] - numbers[at + 3 + i], 0) ** 2;
    return Math.sqrt(sum);
  }

  meets(numbers: Float64Array, at: number): boolean {
    return this.reaches(this.distanceTo(numbers, at));
  }

  reaches(distance: number): boolean {
    return !(distance * (1 - ROUNDING) > this.spot.distance);
  }
}

/** What any of several rays passes through. */
export class RayRegion implements Region {
  private readonly casts: readonly { readonly ray: Ray }[];
  /** The span of all the rays along x and along z. That alone rules out most of the ground for rays that go down. */
  private readonly spans = [Infinity, -Infinity, Infinity, -Infinity];

  constructor(casts: readonly { readonly ray: Ray }[]) {
    this.casts = casts;
    for (const { ray } of casts) {
      for (let i = 0; i <= 2; i += 2) {
        const reach = ray.direction[i] && ray.direction[i] * ray.length * (1 + ROUNDING);
        this.spans[i] = Math.min(this.spans[i], ray.origin[i] + Math.min(reach, 0));
        this.spans[i + 1] = Math.max(this.spans[i + 1], ray.origin[i] + Math.max(reach, 0));
      }
    }
  }

  meets(numbers: Float64Array, at: number): boolean {
    const { spans } = this;
    if (numbers[at + 3] < spans[0] || numbers[at] > spans[1]) return false;
    if (numbers[at + 5] < spans[2] || numbers[at + 2] > spans[3]) return false;
    for (const { ray } of this.casts) if (rayIntersectsBox(ray, numbers, at)) return true;
    return false;
  }
}
