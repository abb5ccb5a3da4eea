/** Samples the surface with rings of balls around the decal's centre, to choose the sheet's normal and cell size. */
import { cross, dot, normalize, subtract, type Vec, vec3 } from '../../../../math/vector.js';
import { defaultAxis } from '../../../../rotation/axis-angle.js';
import type { WrapSurface } from '../surface.js';
import { Ball, type Touch } from './ball.js';
import { BALL_RADIUS } from './lay.js';

/** The radii of the two rings, and how far a ball may be lowered towards the surface, all in cells. */
const WIDE_RING = 4;
const NARROW_RING = 1;
const DROP = 3;
const SPOKES = 6;
/** A ring ignores a face whose normal has a lower cosine with the hit's, or the ring would drift onto that face. */
const FACING_AWAY = -0.2;
const MAX_ROUNDS = 5;
/** The wide ring is sampled again until the cosine between its last two mean normals is above this. */
const SETTLED = 0.998;
/** Cells shrink until the body is at least this many cells across, so that the sheet can bend around it. */
const CELLS_ACROSS = 4.5;
/** The narrow ring's normal gradually replaces the hit's as the sine of the angle between them crosses this range. */
const BEVEL = [0.14, 0.28];
/** The wide ring's normal gradually replaces both as the ring's roughness, in radians, crosses this range. */
const BUMP = [0.33, 0.6];

export interface SheetStart {
  readonly cell: number;
  /** The mean normal of the surface around the decal's centre. */
  readonly normal: Vec;
  /** The normal used to set the image upright. It is the hit's, unless the hit is on a bevel or a bump. */
  readonly upright: Vec;
  /** This runs from 0 on a smooth surface to 1 on a bump, such as a nose. */
  readonly bump: number;
}

type Ring = (Touch | null)[];

function sampleRing(ball: Ball, normal: Vec, cell: number, radius: number): Ring {
  const [first, second, foot] = [vec3(), vec3(), vec3()];
  defaultAxis(first, normal);
  cross(second, normal, first);
  ball.radius = BALL_RADIUS * cell;
  return Array.from({ length: SPOKES }, (_, spoke) => {
    const angle = (2 * Math.PI * spoke) / SPOKES;
    for (let i = 0; i < 3; i++) foot[i] = radius * (Math.cos(angle) * first[i] + Math.sin(angle) * second[i]);
    let touch = ball.rest(foot, normal, radius);
    if (!touch) return null;
    // Lower the ball and try again, because from high up the tip of a nose is closer than the cheek below.
    const drop = Math.min(touch.clearance, DROP * cell);
    for (let i = 0; i < 3; i++) foot[i] -= drop * normal[i];
    if (Math.abs(drop) > cell / 50) touch = ball.rest(foot, normal, radius);
    return touch && touch.normal[2] > FACING_AWAY ? touch : null;
  });
}

function meanNormal(ring: Ring, otherwise: Vec): Vec {
  const mean = vec3();
  for (const touch of ring) for (let i = 0; touch && i < 3; i++) mean[i] += touch.normal[i];
  return normalize(mean, mean) ? mean : otherwise;
}

/** Estimates the body's least width from the points that opposite balls of a ring touch. */
function widthOf(ring: Ring): number {
  const across = vec3();
  let width = Infinity;
  for (let spoke = 0; spoke < SPOKES / 2; spoke++) {
    const [near, far] = [ring[spoke], ring[spoke + SPOKES / 2]];
    // Balls behind the faces of an inside corner both touch its crease, which says nothing about the width.
    if (!near || !far || (near.pastBorder && far.pastBorder)) continue;
    subtract(across, near.point, far.point);
    // A round body is about √2 times as wide as its flanks are far from the centre. Treat a narrower nose as round too.
    const round = 1.4 * Math.max(Math.hypot(...near.point), Math.hypot(...far.point));
    width = Math.min(width, Math.max(Math.hypot(...across), round) || Infinity);
  }
  return width;
}

/**
 * Measures how far the surface in a ring is from smooth, in radians. That is the mean angle by which circular arcs from
 * the centre miss the touched points, plus the least angle from `local` to any touched normal or to their `mean`.
 */
function roughnessOf(ring: Ring, mean: Vec, local: Vec): number {
  const [chord, halfway] = [vec3(), vec3()];
  let misses = 0;
  let bestCosine = dot(mean, local);
  for (const touch of ring) {
    if (!touch || !normalize(chord, touch.point)) continue;
    for (let i = 0; i < 3; i++) halfway[i] = mean[i] + touch.normal[i];
    normalize(halfway, halfway);
    misses += Math.abs(dot(chord, halfway));
    bestCosine = Math.max(bestCosine, dot(touch.normal, local));
  }
  return misses / SPOKES + Math.acos(Math.min(1, bestCosine));
}

/** Returns 0 below the range, 1 above it, and rises linearly in between. */
function ramp(value: number, [least, most]: readonly number[]): number {
  return Math.min(1, Math.max(0, (value - least) / (most - least)));
}

function blend(a: Vec, b: Vec, fraction: number): Vec {
  const between = a.map((value, i) => value + fraction * (b[i] - value));
  return normalize(between, between) ? between : b;
}

export function findStart(surface: WrapSurface, coarsest: number): SheetStart {
  const ball = new Ball(surface);
  // If back faces counted, a ring that starts under a shoelace could settle on the inside of the shoe.
  ball.frontOnly = true;
  const hitNormal = Float64Array.of(0, 0, 1);
  let normal: Vec = hitNormal;
  let cell = coarsest;
  let ring: Ring = [];
  for (let round = 0, settled = false; round < MAX_ROUNDS && !settled; round++) {
    ring = sampleRing(ball, normal, cell, WIDE_RING * cell);
    const mean = meanNormal(ring, normal);
    const fitting = Math.min(cell, widthOf(ring) / CELLS_ACROSS);
    settled = dot(mean, normal) > SETTLED && fitting > 0.9 * cell;
    // A ring that is far wider than the body says nothing of the centre.
    if (fitting > 0.5 * cell) normal = mean;
    cell = fitting;
  }
  const near = meanNormal(sampleRing(ball, hitNormal, cell, NARROW_RING * cell), hitNormal);
  const local = blend(hitNormal, near, ramp(Math.hypot(near[0], near[1]), BEVEL));
  const bump = ramp(roughnessOf(ring, normal, local), BUMP);
  return { cell, normal, upright: blend(local, normal, bump), bump };
}
