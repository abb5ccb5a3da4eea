/** Finds where springs between points of the plane balance given forces, by conjugate gradients. */

export interface Springs {
  /** Two per spring: where its ends are in an array of x and y. */
  readonly ends: Int32Array;
  readonly stiffness: Float64Array;
  /** For each x and y, 1 over the stiffness of all springs at it. */
  readonly give: Float64Array;
}

/** A solve ends when the square of the imbalance has fallen to this share. The next one goes on from there. */
const ENOUGH = 1e-3;

/** Merges the three springs of each triangle, of which spring k joins corner k to the next, with its neighbours'. */
export function createSprings(slots: Int32Array, perEdge: Float64Array, length: number): Springs {
  const ends = new Int32Array(2 * slots.length);
  const stiffness = new Float64Array(slots.length);
  const give = new Float64Array(length);
  // Each point has a linked list of the springs that lead from it to later points.
  const newest = new Int32Array(length).fill(-1);
  const earlier = new Int32Array(slots.length);
  let count = 0;
  for (let edge = 0; edge < slots.length; edge++) {
    const next = slots[edge % 3 === 2 ? edge - 2 : edge + 1];
    const a = Math.min(slots[edge], next);
    const b = Math.max(slots[edge], next);
    let spring = newest[a];
    while (spring >= 0 && ends[2 * spring + 1] !== b) spring = earlier[spring];
    if (spring < 0) {
      spring = count++;
      ends[2 * spring] = a;
      ends[2 * spring + 1] = b;
      earlier[spring] = newest[a];
      newest[a] = spring;
    }
    stiffness[spring] += perEdge[edge];
    give[a] += perEdge[edge];
    give[b] += perEdge[edge];
  }
  for (let i = 0; i < length; i += 2) give[i] = give[i + 1] = give[i] > 0 ? 1 / give[i] : 0;
  return { ends, stiffness: stiffness.subarray(0, count), give };
}

/** The forces that hold the points at `places`. */
function pull(out: Float64Array, { ends, stiffness }: Springs, places: Float64Array): void {
  out.fill(0);
  for (let spring = 0; spring < stiffness.length; spring++) {
    const a = ends[2 * spring];
    const b = ends[2 * spring + 1];
    const x = stiffness[spring] * (places[a] - places[b]);
    const y = stiffness[spring] * (places[a + 1] - places[b + 1]);
    out[a] += x;
    out[a + 1] += y;
    out[b] -= x;
    out[b + 1] -= y;
  }
}

/**
 * Moves `places` towards the balance with `forces`, which it uses up. Points that are within about `slack` of their own
 * balance are left. Returns whether it moved any.
 */
export function balance(places: Float64Array, springs: Springs, forces: Float64Array, slack: number): boolean {
  const { give } = springs;
  const { length } = places;
  const direction = new Float64Array(length);
  const response = new Float64Array(length);
  pull(response, springs, places);
  let imbalance = 0;
  for (let i = 0; i < length; i++) {
    forces[i] -= response[i];
    direction[i] = give[i] * forces[i];
    imbalance += direction[i] * forces[i];
  }
  const goal = Math.max(ENOUGH * imbalance, slack * slack);
  // A push takes about as many steps to cross the sheet as it is points wide.
  const most = 30 + 2 * Math.sqrt(length);
  let step = 0;
  for (; step < most && imbalance > goal; step++) {
    pull(response, springs, direction);
    let resistance = 0;
    for (let i = 0; i < length; i++) resistance += direction[i] * response[i];
    if (!(resistance > 0)) break;
    const stride = imbalance / resistance;
    let left = 0;
    for (let i = 0; i < length; i++) {
      places[i] += stride * direction[i];
      forces[i] -= stride * response[i];
      left += give[i] * forces[i] * forces[i];
    }
    for (let i = 0; i < length; i++) direction[i] = give[i] * forces[i] + (left / imbalance) * direction[i];
    imbalance = left;
  }
  return step > 0;
}
