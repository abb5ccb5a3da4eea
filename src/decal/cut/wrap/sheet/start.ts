/** Feels the surface in rings around the centre, for the way that a sheet should face and the size of its cells. */
import { cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import { defaultAxis } from '../../../../rotation/axis-angle.js';
import type { Surface } from '../surface.js';
import { Ball, type Touch } from './ball.js';
import { BALL } from './lay.js';

/** In cells: the radii of the two rings, and how far a ball of a ring may be let down. */
const WIDE_RING = 4;
const NARROW_RING = 1;
const DROP = 3;
const SPOKES = 6;
/** A surface whose cosine with the contact's normal is below this is left out of a ring, or the ring would drift onto it. */
const FACING_AWAY = -0.2;
const MOST_ROUNDS = 5;
/** The wide ring is felt again until its normal turns by less than this cosine. */
const SETTLED = 0.998;
/** A body is at least this many cells across, so that the sheet can bend round it. */
const CELLS_ACROSS = 4.5;
/** In radians, where the narrow ring's normal begins to replace the contact's, and where it has: by how they differ. */
const BEVEL = [0.14, 0.28];
/** The same for the wide ring's, by its roughness. */
const BUMP = [0.33, 0.6];

export interface Start {
  readonly cell: number;
  /** The way that the surface around the centre faces as a whole. */
  readonly normal: Vec;
  /** The normal by which the image is set upright: the contact's, unless that is of a bevel or a bump. */
  readonly upright: Vec;
  /** From 0 on a smooth surface to 1 on a bump, such as a nose. */
  readonly bump: number;
}

type Ring = (Touch | null)[];

function feelRing(ball: Ball, normal: Vec, cell: number, radius: number): Ring {
  const [first, second, foot] = [vec3(), vec3(), vec3()];
  defaultAxis(first, normal);
  cross(second, normal, first);
  ball.radius = BALL * cell;
  return Array.from({ length: SPOKES }, (_, spoke) => {
    const angle = (2 * Math.PI * spoke) / SPOKES;
    for (let i = 0; i < 3; i++) foot[i] = radius * (Math.cos(angle) * first[i] + Math.sin(angle) * second[i]);
    let touch = ball.feel(foot, normal, radius);
    if (!touch) return null;
    // From up here, the tip of a nose is nearer than the cheek.
    const drop = Math.min(touch.clearance, DROP * cell);
    for (let i = 0; i < 3; i++) foot[i] -= drop * normal[i];
    if (Math.abs(drop) > cell / 50) touch = ball.feel(foot, normal, radius);
    return touch && touch.normal[2] > FACING_AWAY ? touch : null;
  });
}

function meanNormal(ring: Ring, otherwise: Vec): Vec {
  const mean = vec3();
  for (const touch of ring) for (let i = 0; touch && i < 3; i++) mean[i] += touch.normal[i];
  return normalize(mean, mean) ? mean : otherwise;
}

/** The least width of the body between opposite balls. */
function widthOf(ring: Ring): number {
  const across = vec3();
  let width = Infinity;
  for (let spoke = 0; spoke < SPOKES / 2; spoke++) {
    const [near, far] = [ring[spoke], ring[spoke + SPOKES / 2]];
    // In an inside corner, balls that lie behind its faces both touch the crease, which is no measure of a body.
    if (!near || !far || (near.pastBorder && far.pastBorder)) continue;
    subtract(across, near.point, far.point);
    // A round body is about √2 times as wide as its flanks are far from the centre. A nose, which is narrower, counts as one.
    const round = 1.4 * Math.max(Math.hypot(...near.point), Math.hypot(...far.point));
    width = Math.min(width, Math.max(Math.hypot(...across), round) || Infinity);
  }
  return width;
}

/**
 * In radians, how unlike a smooth surface the ring is around the centre. That is the mean angle by which circular arcs
 * from the centre miss its points, plus the least angle from `local` to any of its normals or to their `mean`.
 */
function roughnessOf(ring: Ring, mean: Vec, local: Vec): number {
  const [chord, halfway] = [vec3(), vec3()];
  let misses = 0;
  let likest = dot(mean, local);
  for (const touch of ring) {
    if (!touch || !normalize(chord, touch.point)) continue;
    for (let i = 0; i < 3; i++) halfway[i] = mean[i] + touch.normal[i];
    normalize(halfway, halfway);
    misses += Math.abs(dot(chord, halfway));
    likest = Math.max(likest, dot(touch.normal, local));
  }
  return misses / SPOKES + Math.acos(Math.min(1, likest));
}

/** 0 below the first of `limits`, 1 beyond the second, and even between. */
function ramp(value: number, [least, most]: readonly number[]): number {
  return Math.min(1, Math.max(0, (value - least) / (most - least)));
}

function blend(a: Vec, b: Vec, share: number): Vec {
  const between = a.map((value, i) => value + share * (b[i] - value));
  return normalize(between, between) ? between : b;
}

export function findStart(surface: Surface, coarsest: number): Start {
  const ball = new Ball(surface);
  // From the underside of a lace, the ring could otherwise settle on the inside of the shoe.
  ball.frontOnly = true;
  const own = Float64Array.of(0, 0, 1);
  let normal: Vec = own;
  let cell = coarsest;
  let ring: Ring = [];
  for (let round = 0, settled = false; round < MOST_ROUNDS && !settled; round++) {
    ring = feelRing(ball, normal, cell, WIDE_RING * cell);
    const mean = meanNormal(ring, normal);
    const fitting = Math.min(cell, widthOf(ring) / CELLS_ACROSS);
    settled = dot(mean, normal) > SETTLED && fitting > 0.9 * cell;
    // A ring that is far wider than the body says nothing of the centre.
    if (fitting > 0.5 * cell) normal = mean;
    cell = fitting;
  }
  const near = meanNormal(feelRing(ball, own, cell, NARROW_RING * cell), own);
  const local = blend(own, near, ramp(Math.hypot(near[0], near[1]), BEVEL));
  const bump = ramp(roughnessOf(ring, normal, local), BUMP);
  return { cell, normal, upright: blend(local, normal, bump), bump };
}
