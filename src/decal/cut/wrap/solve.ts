/** Finds where springs between points of a line balance given forces, by conjugate gradients. */

export class Springs {
  private count = 0;
  private readonly firsts: Int32Array;
  private readonly seconds: Int32Array;
  private readonly stiffness: Float64Array;
  /** By point, the stiffness of all springs at it. */
  private readonly totals: Float64Array;
  /** By point, the newest spring that leads from it to a later one; by spring, the one before it. */
  private readonly newest: Int32Array;
  private readonly earlier: Int32Array;
  private readonly direction: Float64Array;
  private readonly response: Float64Array;

  constructor(points: number, mostSprings: number) {
    this.firsts = new Int32Array(mostSprings);
    this.seconds = new Int32Array(mostSprings);
    this.stiffness = new Float64Array(mostSprings);
    this.earlier = new Int32Array(mostSprings);
    this.newest = new Int32Array(points).fill(-1);
    this.totals = new Float64Array(points).fill(Number.MIN_VALUE);
    this.direction = new Float64Array(points);
    this.response = new Float64Array(points);
  }

  /** Adds a spring, or stiffens the one between the same points. */
  add(a: number, b: number, stiffness: number): void {
    const first = Math.min(a, b);
    const second = Math.max(a, b);
    let spring = this.newest[first];
    while (spring >= 0 && this.seconds[spring] !== second) spring = this.earlier[spring];
    if (spring < 0) {
      spring = this.count++;
      this.firsts[spring] = first;
      this.seconds[spring] = second;
      this.earlier[spring] = this.newest[first];
      this.newest[first] = spring;
    }
    this.stiffness[spring] += stiffness;
    this.totals[a] += stiffness;
    this.totals[b] += stiffness;
  }

  /** Fills `response` with the forces that hold the points at `places`. Returns twice the energy of that. */
  private pull(places: Float64Array): number {
    const { count, firsts, seconds, stiffness, response } = this;
    response.fill(0);
    let energy = 0;
    for (let spring = 0; spring < count; spring++) {
      const length = places[firsts[spring]] - places[seconds[spring]];
      const force = stiffness[spring] * length;
      response[firsts[spring]] += force;
      response[seconds[spring]] -= force;
      energy += force * length;
    }
    return energy;
  }

  /**
   * Moves `places` towards the balance with `forces`, which it uses up. It stops when the imbalance has fallen to
   * `share` of what it was, or to `slack`, which is a length. Returns whether it moved any.
   */
  balance(places: Float64Array, forces: Float64Array, share: number, slack: number): boolean {
    const { totals, direction, response } = this;
    const { length } = places;
    this.pull(places);
    let imbalance = 0;
    for (let i = 0; i < length; i++) {
      forces[i] -= response[i];
      direction[i] = forces[i] / totals[i];
      imbalance += direction[i] * forces[i];
    }
    const goal = Math.max(share * share * imbalance, slack * slack);
    // A push takes about as many steps to cross the sheet as it is points wide.
    const most = 50 + 6 * Math.sqrt(length);
    let step = 0;
    for (; step < most && imbalance > goal; step++) {
      const stride = imbalance / this.pull(direction);
      if (!(stride > 0 && stride < Infinity)) break;
      let left = 0;
      for (let i = 0; i < length; i++) {
        places[i] += stride * direction[i];
        forces[i] -= stride * response[i];
        response[i] = forces[i] / totals[i];
        left += response[i] * forces[i];
      }
      const carried = left / imbalance;
      for (let i = 0; i < length; i++) direction[i] = response[i] + carried * direction[i];
      imbalance = left;
    }
    return step > 0;
  }
}
