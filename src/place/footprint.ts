/** Feels the ground under the centre and corners of a rectangle. */
import type { Alignment } from '../align/options.js';
import { type Pose, worldMatrix } from '../align/pose.js';
import { worldAxis } from '../align/stand.js';
import { checkNumber, SIZE, wrongKind } from '../arguments.js';
import { mat4, transformDirection } from '../math/matrix.js';
import { copy, cross, dot, negate, subtract, type Vec, vec3 } from '../math/vector.js';
import { across, createTurn } from '../rotation/turn.js';
import { type Frame, fitPlane, LEAST_COSINE } from './plane.js';
import { createProbe, type Footing, type Probe } from './probe.js';
import { depthOf, type Site } from './site.js';

/** How much of a model meets the ground. */
export interface StandingOptions {
  /**
   * The model's lowest drawn vertex along the normal, descendants included, touches the surface instead of its origin.
   * `offset` adds to that. Default false.
   */
  rest?: boolean;
  /**
   * Probe the ground at the centre and corners of this rectangle, in world units with its length along `forward`;
   * `true` takes the model's bounds. The model stands on the plane that fits them, raised until none is above it.
   */
  footprint?: boolean | readonly [width: number, length: number];
}

/** The option `footprint` as checked, and the probes that it asks for. */
export interface Footprint {
  kind: 'none' | 'given' | 'bounds';
  /** The rectangle about the origin: its least and greatest along the frame's `side`, then along its `ahead`. */
  readonly edges: Float64Array;
  readonly frame: Frame;
  /** The centre, then the corners. */
  readonly probes: readonly Probe[];
}

/** Where the probes of a footprint go. */
export interface Sweep {
  /** Where a probe through the model's origin would start. */
  readonly origin: Vec;
  /** Unit. */
  readonly direction: Vec;
  length: number;
  /** The unit normal that the ground is thought to have. Each ray starts as high above it as `origin` is. */
  readonly expected: Vec;
  /** Whether `expected` is a mere guess. The rays are then long enough, either way, for ground 45° off it. */
  unsure: boolean;
}

/* @__NO_SIDE_EFFECTS__ */
export function createFootprint(): Footprint {
  const frame = { side: vec3(), ahead: vec3(), up: vec3() };
  return { kind: 'none', edges: new Float64Array(4), frame, probes: Array.from({ length: 5 }, createProbe) };
}

/* @__NO_SIDE_EFFECTS__ */
export function createSweep(): Sweep {
  return { origin: vec3(), direction: vec3(), length: 0, expected: vec3(), unsure: true };
}

export function readFootprint(footprint: Footprint, fn: string, given: StandingOptions['footprint'] = false): void {
  footprint.kind = given === false ? 'none' : given === true ? 'bounds' : 'given';
  if (typeof given === 'boolean') return;
  if (given?.length !== 2) wrongKind(fn, 'footprint', '[width, length], true or false');
  for (let i = 0; i < 2; i++) {
    const size = given[i];
    checkNumber(size, SIZE, fn, 'footprint');
    footprint.edges[2 * i] = -size / 2;
    footprint.edges[2 * i + 1] = size / 2;
  }
}

const turn = createTurn();
const world = mat4();
const gap = vec3();

/** Sets the frame to the model's own axes in the world. */
function readAxes({ side, ahead, up }: Frame, fn: string, pose: Pose, alignment: Alignment): void {
  worldAxis(up, pose, alignment, false, fn);
  transformDirection(ahead, worldMatrix(world, pose), alignment.forward);
  across(ahead, turn, ahead, up);
  cross(side, up, ahead);
}

function measureBounds({ edges, frame }: Footprint, pose: Pose, site: Site): void {
  for (let i = 0; i < 4; i++) {
    const axis = i < 2 ? frame.side : frame.ahead;
    edges[i] = (i % 2 === 0 ? -1 : 1) * depthOf(site, pose, axis);
    negate(axis);
  }
}

/** The rectangle lies across the rays, not in the model's tilt, which would move the probes that decide that tilt. */
function aimProbes({ edges, frame, probes }: Footprint, sweep: Sweep): void {
  const { side, ahead, up } = frame;
  if (across(ahead, turn, ahead, sweep.direction).parallel) copy(ahead, up);
  copy(up, sweep.direction);
  negate(up);
  cross(side, up, ahead);
  const upright = Math.max(dot(sweep.expected, up), LEAST_COSINE);
  const slack = sweep.unsure ? Math.hypot(Math.max(-edges[0], edges[1]), Math.max(-edges[2], edges[3])) : 0;
  for (let p = 0; p < probes.length; p++) {
    const u = p === 0 ? (edges[0] + edges[1]) / 2 : edges[p % 2];
    const v = p === 0 ? (edges[2] + edges[3]) / 2 : edges[p > 2 ? 3 : 2];
    const height = slack - (u * dot(sweep.expected, side) + v * dot(sweep.expected, ahead)) / upright;
    const { ray } = probes[p];
    for (let i = 0; i < 3; i++) ray.origin[i] = sweep.origin[i] + u * side[i] + v * ahead[i] + height * up[i];
    copy(ray.direction, sweep.direction);
    ray.length = sweep.length + 2 * slack;
  }
}

/** The sine of 60°. */
const CLIFF = Math.sqrt(3) / 2;

/**
 * Leaves out the probes that found something other than the ground that the others did: the inside of a solid, or the
 * foot of a cliff, which is more than 60° below another probe.
 */
function dropStrays(probes: readonly Probe[], expected: Vec): void {
  for (const probe of probes) {
    for (const other of probes) if (other.found && probe.fromBehind && !other.fromBehind) probe.found = false;
  }
  for (const probe of probes) {
    for (const other of probes) {
      subtract(gap, other.point, probe.point);
      if (other.found && dot(gap, expected) > CLIFF * Math.sqrt(dot(gap, gap))) probe.found = false;
    }
  }
}

/**
 * Sets `out` to the ground under the posed model's footprint, where the line of the sweep meets it.
 * Returns false, and writes nothing, if every probe misses.
 */
export function feelGround(
  out: Footing,
  fn: string,
  footprint: Footprint,
  sweep: Sweep,
  pose: Pose,
  alignment: Alignment,
  site: Site,
): boolean {
  readAxes(footprint.frame, fn, pose, alignment);
  if (footprint.kind === 'bounds') measureBounds(footprint, pose, site);
  aimProbes(footprint, sweep);
  site.probe(footprint.probes);
  dropStrays(footprint.probes, sweep.expected);
  return fitPlane(out, footprint.probes, footprint.frame, sweep.origin);
}
