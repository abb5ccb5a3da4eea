/** The ladybirds that crawl over the room. Each faces +Z. */
import type { XYZ } from 'shortest-arc';
import type { Range } from './controls.js';
import type { Model } from './models.js';
import type { PropPose } from './prop-light.js';
import { BACK, FLOOR, FRONT, floorFrontAt, isOutside } from './room-shell.js';
import { box, merge, type Point, type Shape } from './shapes.js';
import { moved, painted, scaled, sphere, turned } from './solids.js';

const INK = '#1d1d2b';
/** The fastest that a bug turns, in radians for each unit that it walks. */
const MAX_TURN = 14;
/** How far a bug walks with a goal, after twice as far without one. */
const ERRAND = 1.5;
/** This near to the room's open front a bug turns back, or it would go round the edge and out of sight. */
const EDGE_MARGIN = 0.2;
const PROP_HEIGHT = 0.58;

/** Where each bug starts. */
export const BUG_STARTS: Point[] = [
  [-0.45, FLOOR, 0.85],
  [0.5, 0.85, BACK],
  [-0.85, -0.05, BACK],
  [-1.3, FLOOR + 0.45, 0.72],
  [1.8, -0.5, 0.5],
];

/** Their speed. They start at rest for a user who has asked for less motion. */
export function bugControls(): { bugs: Range } {
  const isCalm = matchMedia('(prefers-reduced-motion: reduce)').matches;
  return { bugs: { min: 0, max: 1, step: 0.05, value: isCalm ? 0 : 0.3 } };
}

/** Three legs that swing together: two on one side, and the middle one of the other. */
function tripod(side: number): Shape {
  const leg = moved(turned(box([0.06, 0.007, 0.007]), 'z', -0.35), [0.048, 0.014, 0]);
  return painted(merge([-0.7, Math.PI, 0.7].map((angle) => turned(leg, 'y', angle + side * Math.PI))), INK);
}

/** Its first two parts are the sets of legs. */
export function ladybird(): Model {
  const spot = moved(scaled(sphere(0.013, 8), [1, 0.35, 1]), [0, 0.05, 0]);
  const spots = [
    [0.55, 0.8],
    [0.65, 2.4],
    [1.1, 1.6],
  ].flatMap(([down, round]) => [round, -round].map((angle) => turned(turned(spot, 'x', down), 'y', angle)));
  const shell = merge([painted(sphere(0.052, 16), '#f0281e'), painted(merge(spots), INK)]);
  const eyes = [-1, 1].map((side) => moved(sphere(0.009, 8), [0.014 * side, 0.04, 0.08]));
  const body = merge([
    moved(scaled(shell, [1, 0.7, 1.2]), [0, 0.036, 0]),
    painted(moved(sphere(0.028), [0, 0.028, 0.06]), INK),
    painted(merge(eyes), '#ffffff'),
  ]);
  return [tripod(0), tripod(1), body].map((shape) => ({ shape, color: '#ffffff', roughness: 0.3 }));
}

/** One bug's mind: it roams and makes for the nearest prop by turns, and weaves as it goes. */
export class Wanderer {
  private walked = 0;

  constructor(private readonly seed: number) {}

  /** The angle by which one set of legs is swung forward, and the other back. */
  get stride(): number {
    return 0.3 * Math.sin(70 * this.walked);
  }

  /** The point to head for, if any. There is none on a prop, since a bug that is pulled to one side never gets off it. */
  goalFrom([x, y, z]: Point, props: PropPose[]): Point | undefined {
    if (isOutside([x, y, z])) return [0.7 * x, 0.7 * y, FRONT + 1];
    const distanceTo = ({ base }: PropPose): number => Math.hypot(x - base[0], y - base[1], z - base[2]);
    const heightOn = ({ base, up }: PropPose): number =>
      (x - base[0]) * up[0] + (y - base[1]) * up[1] + (z - base[2]) * up[2];
    if (props.some((prop) => distanceTo(prop) < PROP_HEIGHT && heightOn(prop) > 0.03)) return undefined;
    if (z > (y < FLOOR + 0.05 ? floorFrontAt(x) : FRONT) - EDGE_MARGIN) return [0.7 * x, y, BACK];
    if ((this.walked / ERRAND + 0.6 * this.seed) % 3 < 2) return undefined;
    const nearest = props.reduce((a, b) => (distanceTo(a) < distanceTo(b) ? a : b));
    return distanceTo(nearest) > PROP_HEIGHT / 2 ? nearest.base : undefined;
  }

  /** The angle to turn about +Y over a step of length `step`, for a goal that is given in the bug's own space. */
  turn(goal: XYZ | undefined, step: number): number {
    this.walked += step;
    const pull = goal ? Math.atan2(goal.x, goal.z) : 0;
    const weave = Math.sin(5 * this.walked + 2 * this.seed) + Math.sin(1.7 * this.walked + this.seed) / 3;
    return step * Math.min(Math.max(12 * pull + 2 * weave, -MAX_TURN), MAX_TURN);
  }
}
