import { cross, normalize, type Vec, vec3 } from '../math/vector.js';
import type { Variety } from './options.js';
import { createStream } from './random.js';

/** What is random about one instance but its spot. It depends on the row alone, and not on where the points fell. */
export class Traits {
  scale = 1;
  twist = 0;
  species = 0;
  private lean = 0;
  private bearing = 0;
  private readonly variety: Variety;
  private readonly sums: readonly number[];
  private readonly sizeAndTwist: () => number;
  private readonly leans: () => number;
  private readonly picks: () => number;
  private readonly side = vec3();
  private readonly ahead = vec3();

  /** `weights` has one for each species. */
  constructor(seed: number, variety: Variety, weights: readonly number[]) {
    let total = 0;
    this.variety = variety;
    this.sums = weights.map((weight) => {
      total += weight;
      return total;
    });
    this.sizeAndTwist = createStream(seed, 'sizeAndTwist');
    this.leans = createStream(seed, 'lean');
    this.picks = createStream(seed, 'species');
    this.next();
  }

  /** Moves on to the next row. */
  next(): void {
    const { variety, sums } = this;
    this.scale = variety.least + (variety.most - variety.least) * this.sizeAndTwist();
    this.twist = variety.sway * (2 * this.sizeAndTwist() - 1);
    if (variety.lean > 0) {
      // Even over the cap of directions.
      this.lean = 2 * Math.asin(Math.sin(variety.lean / 2) * Math.sqrt(this.leans()));
      this.bearing = 2 * Math.PI * this.leans();
    }
    if (sums.length > 1) {
      const pick = this.picks() * sums[sums.length - 1];
      for (this.species = 0; sums[this.species] <= pick && this.species < sums.length - 1; ) this.species++;
    }
  }

  /** Leans a direction by this row's angle. */
  tilt(standing: Vec): void {
    const { side, ahead, lean, bearing } = this;
    if (lean === 0) return;
    normalize(standing, standing);
    side.fill(0);
    side[Math.abs(standing[0]) < 0.5 ? 0 : 1] = 1;
    cross(side, side, standing);
    normalize(side, side);
    cross(ahead, side, standing);
    const along = Math.cos(lean);
    const sideways = Math.sin(lean) * Math.cos(bearing);
    const forwards = Math.sin(lean) * Math.sin(bearing);
    for (let i = 0; i < 3; i++) standing[i] = along * standing[i] + sideways * side[i] + forwards * ahead[i];
  }
}
