/** Finds where a label fits whole and faces the viewer, from a depth map of points that are scattered over the model. */
import type { XYZ } from 'shortest-arc';
import { cameraPosition, type View } from './gestures.js';
import type { Spot } from './models.js';
import { DAYLIGHT, SCENES } from './scene-data.js';
import type { Point } from './shapes.js';

/** How many points are scattered over a model. */
export const SAMPLES = 150_000;

/** Random points on a model that is centred in a right-handed world. Each is a 4×4 matrix whose +Y axis is the normal. */
export interface SurfaceSamples {
  /** Samples of the meshes that take labels. */
  printable: ArrayLike<number>;
  /** Samples of the meshes that only get in the way, such as the van's windows. */
  trim: ArrayLike<number>;
  /** The bounding boxes of the labels that are there already. */
  labels: { min: XYZ; max: XYZ }[];
}

/** The depth map's cells per side, and the width of a cell in the world. */
const [CELLS, CELL] = [80, 0.035];
/** The most that depth may change from one cell to the next beneath a label. */
const MAX_DEPTH_STEP = 1.1 * CELL;
/** The fraction of its rectangle's width that a label covers. The rest is a margin. */
const FILL_FRACTION = 0.85;
/** The greatest width of a new label, and the side of an added square one. Other shapes get the same area. */
const [MAX_WIDTH, ADDED_SIDE] = [0.8, 0.45];
/** The fraction of the field of view that labels may use. The tabs and the status line cover its edges. */
const USABLE_FOV = 0.8;
/** A rectangle's score is multiplied by this for each layer of labels that it would cover. */
const OVERLAP_PENALTY = 0.25;
/** A spot is lifted this far along its normal, so that `createDecal` picks that side of a double-sided surface. */
const LIFT = 0.004;

/**
 * The views to try: eight around the model, the front first, and one from above for flat models. A later view wins only
 * if its score is `margin` times the best so far.
 */
const VIEWS = [
  ...[0, 4, 2, 6, 1, 3, 5, 7].map((eighths) => ({ yaw: (eighths * Math.PI) / 4, pitch: 0.2, margin: 1.1 })),
  { yaw: 0, pitch: 1.25, margin: 1.8 },
].map(({ margin, ...angles }) => ({ margin, view: { ...SCENES.label.view, ...angles } }));

/** An orthographic depth map. Each cell describes the nearest front-facing sample in it. */
interface DepthMap {
  depths: Float32Array;
  /** The sample's offset in `printable`, or -1 for trim and for an empty cell. */
  samples: Int32Array;
  /** The cosine between its normal and the direction to the camera, or 0 where no label may go. */
  facing: Float32Array;
  /** How many labels lie on it. */
  layers: Uint8Array;
}

interface Candidate extends Spot {
  view: View;
  score: number;
}

const dot = (a: Point, b: ArrayLike<number>, at = 0): number => a[0] * b[at] + a[1] * b[at + 1] + a[2] * b[at + 2];
const read = (array: ArrayLike<number>, at: number): Point => [array[at], array[at + 1], array[at + 2]];

export function cameraAxes({ yaw, pitch }: View): [right: Point, up: Point, back: Point] {
  const [sinYaw, cosYaw, sinPitch, cosPitch] = [Math.sin(yaw), Math.cos(yaw), Math.sin(pitch), Math.cos(pitch)];
  return [
    [cosYaw, 0, -sinYaw],
    [-sinPitch * sinYaw, cosPitch, -sinPitch * cosYaw],
    [cosPitch * sinYaw, sinPitch, cosPitch * cosYaw],
  ];
}

function drawDepthMap({ printable, trim, labels }: SurfaceSamples, view: View): DepthMap {
  const [right, up, back] = cameraAxes(view);
  const depths = new Float32Array(CELLS ** 2).fill(-Infinity);
  const samples = new Int32Array(CELLS ** 2).fill(-1);
  for (const matrices of [printable, trim]) {
    for (let at = 0; at < matrices.length; at += 16) {
      const depth = dot(back, matrices, at + 12);
      const column = Math.floor(dot(right, matrices, at + 12) / CELL + CELLS / 2);
      const cell = CELLS * Math.floor(dot(up, matrices, at + 12) / CELL + CELLS / 2) + column;
      if (!(dot(back, matrices, at + 4) > 0 && column >= 0 && column < CELLS && depth > depths[cell])) continue;
      depths[cell] = depth;
      samples[cell] = matrices === printable ? at : -1;
    }
  }

  const eye = cameraPosition(view);
  const [facing, layers] = [new Float32Array(CELLS ** 2), new Uint8Array(CELLS ** 2)];
  for (const [cell, at] of samples.entries()) {
    if (at < 0) continue;
    const [x, y, z] = read(printable, at + 12);
    const toEye: Point = [eye[0] - x, eye[1] - y, eye[2] - z];
    const offAxis = Math.max(Math.abs(dot(right, toEye)), Math.abs(dot(up, toEye)));
    if (offAxis > USABLE_FOV * Math.tan(DAYLIGHT.fieldOfView / 2) * dot(back, toEye)) continue;
    facing[cell] = Math.max(dot(toEye, printable, at + 4) / Math.hypot(...toEye), 0);
    layers[cell] = labels.filter(
      ({ min, max }) => Math.max(min.x - x, min.y - y, min.z - z, x - max.x, y - max.y, z - max.z) < LIFT,
    ).length;
  }
  return { depths, samples, facing, layers };
}

/** How well a rectangle of cells suits a label, from 0 to 1. It is 0 if it holds a hole, a step in depth, or trim. */
function scoreRectangle(
  { depths, facing, layers }: DepthMap,
  x: number,
  y: number,
  halfWidth: number,
  halfHeight: number,
): number {
  // A rounded rim is too small to show as a step, so up to two more rows above and below must be smooth too.
  // A narrow label asks for fewer, so that it still fits on a thin model.
  const halfRows = halfHeight + Math.min(Math.floor(halfWidth / 4), 2);
  if (Math.min(x, CELLS - 1 - x) < halfWidth || Math.min(y, CELLS - 1 - y) < halfRows) return 0;
  let [sum, covered] = [0, 0];
  for (let row = -halfRows; row <= halfRows; row++) {
    for (let column = -halfWidth; column <= halfWidth; column++) {
      const cell = CELLS * (y + row) + x + column;
      const stepAcross = Math.abs(depths[cell] - depths[cell - Math.sign(column)]);
      const stepUp = Math.abs(depths[cell] - depths[cell - CELLS * Math.sign(row)]);
      if (!(facing[cell] > 0 && stepAcross < MAX_DEPTH_STEP && stepUp < MAX_DEPTH_STEP)) return 0;
      if (Math.abs(row) > halfHeight) continue;
      sum += facing[cell];
      covered = Math.max(covered, layers[cell]);
    }
  }
  return (sum / ((2 * halfWidth + 1) * (2 * halfHeight + 1))) ** 2 * OVERLAP_PENALTY ** covered;
}

/** The best place in one view for a label that is at most `maxWidth` wide. Its score is 0 if there is none. */
function searchView(surface: SurfaceSamples, view: View, aspect: number, maxWidth: number): Candidate {
  const map = drawDepthMap(surface, view);
  let best = { score: 0, at: 0, width: CELL };
  for (let cell = 0; cell < CELLS ** 2; cell++) {
    const [x, y] = [cell % CELLS, Math.floor(cell / CELLS)];
    // Among equals, the one nearest to the middle of the view wins.
    const central = 1 - (0.2 * Math.hypot(x - CELLS / 2, y - CELLS / 2)) / CELLS;
    for (let half = 0; 2 * half * CELL * FILL_FRACTION <= maxWidth; half++) {
      const width = (2 * half + 1) * CELL * FILL_FRACTION;
      if (width * central <= best.score) continue;
      const score = width * central * scoreRectangle(map, x, y, half, Math.ceil(half / aspect));
      if (score === 0) break;
      if (score > best.score) best = { score, at: map.samples[cell], width };
    }
  }
  const [[x, y, z], normal] = [12, 4].map((column) => read(surface.printable, best.at + column));
  const point: Point = [x + LIFT * normal[0], y + LIFT * normal[1], z + LIFT * normal[2]];
  return { point, normal, width: best.width, view, score: best.score };
}

function searchAllViews(surface: SurfaceSamples, aspect: number, maxWidth: number): Candidate {
  const candidates = VIEWS.map(({ view, margin }) => ({ ...searchView(surface, view, aspect, maxWidth), margin }));
  return candidates.reduce((best, candidate) => (candidate.score > candidate.margin * best.score ? candidate : best));
}

/**
 * The largest smooth area of a bare model, for a label that is `aspect` times as wide as high. Returns the rotation about
 * +Y that brings it to the front, and its spot after that rotation.
 */
export function findBroadSide(printable: ArrayLike<number>, aspect: number): { rotationY: number; firstSpot: Spot } {
  const { point, normal, width, view } = searchAllViews({ printable, trim: [], labels: [] }, aspect, MAX_WIDTH);
  const [sin, cos] = [Math.sin(view.yaw), Math.cos(view.yaw)];
  const rotated = ([x, y, z]: Point): Point => [x * cos - z * sin, y, x * sin + z * cos];
  return {
    rotationY: -view.yaw,
    firstSpot: { point: rotated(point), normal: rotated(normal), width, view: { pitch: view.pitch } },
  };
}

/** The spot for one more label. It keeps the present `view`, unless that shows too little of the model to print on. */
export function findFreeSpot(surface: SurfaceSamples, view: View, aspect: number): Spot {
  const maxWidth = Math.min(ADDED_SIDE * Math.sqrt(aspect), MAX_WIDTH);
  const here = searchView(surface, view, aspect, maxWidth);
  if (here.width > maxWidth / 3) return here;
  const elsewhere = searchAllViews(surface, aspect, maxWidth);
  return elsewhere.score > 2 * here.score ? elsewhere : here;
}

/**
 * The `angle`, in degrees, that shows a label upright in `view`. It is 0 on a wall, where a decal is upright by itself. On
 * level ground a decal's top points along the engine's `forward`, wherever the camera is.
 */
export function uprightAngle(normal: Point, view: View, forward: Point): number {
  const top: Point = Math.abs(normal[1]) > Math.cos(Math.PI / 36) ? forward : [0, 1, 0];
  const [right, up] = cameraAxes(view).map((axis) => dot(axis, top) - dot(axis, normal) * dot(top, normal));
  const degrees = Math.round((180 / Math.PI) * Math.atan2(right, up));
  return Math.abs(degrees) > 25 ? degrees : 0;
}
