import { type Box, boxesMeet } from '../math/box.js';
import type { Vec } from '../math/vector.js';
import type { Ray } from './ray.js';
import type { Spot } from './spot.js';

/** The part of the world that a search looks at. Meshes and instances whose bounds it does not meet are never read. */
export interface Region {
  /** False only if `box` is certain to lie outside. */
  meets(box: Box): boolean;
  /** Given by a region that shrinks as it is searched, so that nearer boxes are tried first. */
  distanceTo?(box: Box): number;
}

/** A share of a distance that covers its rounding, so that no tie is ruled out. */
const ROUNDING = 1e-9;

export class BoxRegion implements Region {
  private readonly box: Box;

  constructor(box: Box) {
    this.box = box;
  }

  meets(box: Box): boolean {
    return boxesMeet(box, 0, this.box);
  }
}

/** What is no further from a point than the best spot so far. */
export class BallRegion implements Region {
  private readonly centre: Vec;
  private readonly spot: Spot;

  constructor(centre: Vec, spot: Spot) {
    this.centre = centre;
    this.spot = spot;
  }

  distanceTo(box: Box): number {
    let sum = 0;
    for (let i = 0; i < 3; i++) sum += Math.max(box[i] - this.centre[i], this.centre[i] - box[3 + i], 0) ** 2;
    return Math.sqrt(sum);
  }

  meets(box: Box): boolean {
    return !(this.distanceTo(box) * (1 - ROUNDING) > this.spot.distance);
  }
}

function rayMeets(ray: Ray, box: Box): boolean {
  let near = 0;
  let far = ray.length;
  for (let i = 0; i < 3; i++) {
    const low = box[i] - ray.origin[i];
    const high = box[3 + i] - ray.origin[i];
    const step = ray.direction[i];
    if ((low > 0 && step <= 0) || (high < 0 && step >= 0)) return false;
    if (step === 0) continue;
    near = Math.max(near, (step > 0 ? low : high) / step);
    far = Math.min(far, (step > 0 ? high : low) / step);
  }
  return !(near * (1 - ROUNDING) > far);
}

/** What any of several rays passes through. */
export class RayRegion implements Region {
  private readonly casts: readonly { readonly ray: Ray }[];

  constructor(casts: readonly { readonly ray: Ray }[]) {
    this.casts = casts;
  }

  meets(box: Box): boolean {
    for (let i = 0; i < this.casts.length; i++) if (rayMeets(this.casts[i].ray, box)) return true;
    return false;
  }
}
