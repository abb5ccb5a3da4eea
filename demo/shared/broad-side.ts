/** Finds where a label fits on a model that the demo has never seen. */
import type { Opening } from './models.js';
import type { Point } from './shapes.js';

/** How many points, spread evenly over the model, stand for it. */
export const SAMPLES = 150_000;

/** The model is looked at through a grid of so many cells a side, each so wide. */
const [CELLS, CELL] = [80, 0.035];
/** The most that depth may change from one cell to the next beneath a label. */
const STEP = 1.1 * CELL;
/** The most cells that are wanted to each side of a label's middle, and the share of them that it then covers. */
const [WIDEST, COVERED] = [13, 0.85];
/** A point this far off a two-sided sheet tells which side is meant. */
const LIFT = 0.004;

/** From all round, the front first, and from above for what lies flat. Each must beat those before it by its margin. */
const VIEWS = [
  ...[0, 4, 2, 6, 1, 3, 5, 7].map((eighths) => ({ yaw: (eighths * Math.PI) / 4, pitch: 0.15, margin: 1.1 })),
  { yaw: 0, pitch: 1.2, margin: 1.8 },
];

/** For each cell, the nearest sample that faces the viewer: its place in the matrices, its depth, and how squarely. */
interface Sight {
  samples: Int32Array;
  depths: Float32Array;
  facing: Float32Array;
}

function look(matrices: ArrayLike<number>, yaw: number, pitch: number): Sight {
  const [sin, cos, rise, level] = [Math.sin(yaw), Math.cos(yaw), Math.sin(pitch), Math.cos(pitch)];
  const [right, up, back]: Point[] = [
    [cos, 0, -sin],
    [-rise * sin, level, -rise * cos],
    [level * sin, rise, level * cos],
  ];
  const along = (axis: Point, at: number): number =>
    axis[0] * matrices[at] + axis[1] * matrices[at + 1] + axis[2] * matrices[at + 2];
  const samples = new Int32Array(CELLS ** 2);
  const depths = new Float32Array(CELLS ** 2).fill(-Infinity);
  const facing = new Float32Array(CELLS ** 2);
  for (let at = 0; at < matrices.length; at += 16) {
    const [square, depth] = [along(back, at + 4), along(back, at + 12)];
    const column = Math.floor(along(right, at + 12) / CELL + CELLS / 2);
    const cell = CELLS * Math.floor(along(up, at + 12) / CELL + CELLS / 2) + column;
    if (!(square > 0 && column >= 0 && column < CELLS && depth > depths[cell])) continue;
    samples[cell] = at;
    depths[cell] = depth;
    facing[cell] = square;
  }
  return { samples, depths, facing };
}

/** How squarely the cells of a rectangle face the viewer, from 0 to 1. It is 0 if they hold a hole or a step. */
function rate({ depths, facing }: Sight, x: number, y: number, halfWidth: number, halfHeight: number): number {
  if (Math.min(x, CELLS - 1 - x) < halfWidth || Math.min(y, CELLS - 1 - y) < halfHeight) return 0;
  let sum = 0;
  for (let row = -halfHeight; row <= halfHeight; row++) {
    for (let column = -halfWidth; column <= halfWidth; column++) {
      const cell = CELLS * (y + row) + x + column;
      const inner = [cell - Math.sign(column), cell - CELLS * Math.sign(row)];
      if (!inner.every((other) => Math.abs(depths[cell] - depths[other]) < STEP)) return 0;
      sum += facing[cell];
    }
  }
  return sum / ((2 * halfWidth + 1) * (2 * halfHeight + 1));
}

/** The best rectangle of one view: the sample at its middle, and its width. */
function findRoom(sight: Sight, aspect: number): { score: number; at: number; width: number } {
  let best = { score: 0, at: 0, width: CELL };
  for (let cell = 0; cell < CELLS ** 2; cell++) {
    const [x, y] = [cell % CELLS, Math.floor(cell / CELLS)];
    // Among equals, the one nearest to the middle of the view.
    const central = 1 - (0.2 * Math.hypot(x - CELLS / 2, y - CELLS / 2)) / CELLS;
    for (let half = 0; half <= WIDEST; half++) {
      const width = (2 * half + 1) * CELL;
      if (width * central <= best.score) continue;
      const score = width * central * rate(sight, x, y, half, Math.ceil(half / aspect)) ** 2;
      if (score === 0) break;
      if (score > best.score) best = { score, at: sight.samples[cell], width };
    }
  }
  return best;
}

/**
 * The largest smooth stretch of a model that is in plain view, for a label that is `aspect` times as wide as high.
 * `matrices` stand on the model, which is about the origin. Returns how to turn it about +Y, and the opening after that.
 */
export function findBroadSide(matrices: ArrayLike<number>, aspect: number): { turn: number; first: Opening } {
  const rooms = VIEWS.map((view) => ({ ...view, ...findRoom(look(matrices, view.yaw, view.pitch), aspect) }));
  const { width, at, yaw, pitch } = rooms.reduce((best, room) => (room.score > room.margin * best.score ? room : best));
  const [x, y, z] = [0, 1, 2].map((i) => matrices[at + 12 + i] + LIFT * matrices[at + 4 + i]);
  const point: Point = [x * Math.cos(yaw) - z * Math.sin(yaw), y, x * Math.sin(yaw) + z * Math.cos(yaw)];
  return { turn: -yaw, first: { point, width: COVERED * width, view: { pitch: pitch + 0.1 } } };
}
