/**
 * A van of loose panels, which share no edge. It faces +X. A place on its sides is a height `y` above the table, and a
 * length `s` round the body from the middle of the nose, negative on the side of +Z.
 */
import { type Part, type Product, TABLE_TOP } from './models.js';
import { lathe, mapPoints, merge, type Point, parametricSurface, type Shape, type UV, withUvs } from './shapes.js';

const [HALF_LENGTH, HALF_WIDTH, CORNER] = [1, 0.47, 0.3];
/** Where the flat of the nose ends, and the side begins and ends, along `s`. */
const NOSE = HALF_WIDTH - CORNER;
const SIDE = NOSE + (Math.PI * CORNER) / 2;
const TAIL = SIDE + 2 * (HALF_LENGTH - CORNER);
const HALF_WAY = TAIL + SIDE;

/** The heights of the body's lower edge, of the line between its two colours, and of the roof's edge. */
const [SILL, BELT, EAVES] = [0.14, 0.46, 1.02];
/** The axles' positions along `s`, their height, and the radius of a wheel arch. */
const [AXLES, AXLE_HEIGHT, ARCH] = [[0.88, 1.92], 0.16, 0.195];
/** Where panels meet, along `s`: the nose, the cab's door, two side doors, the rear quarter and a back door. */
const JOINTS = [0.6, 1.12, 1.41, 1.7, 2.4, HALF_WAY];
const GAP = 0.012;

const TEXTURE_SIZE: [number, number] = [4096, 1536];
const TEAL: Point = [0.03, 0.36, 0.4];
const CREAM: Point = [0.85, 0.81, 0.72];

const clamp = (value: number, most: number): number => Math.min(Math.max(value, 0), most);
const mix = (from: number, to: number, fraction: number): number => from + fraction * (to - from);

/** The point of the body at (s, y), moved outwards by `out`. */
function onBody(s: number, y: number, out = 0): Point {
  const along = Math.abs(s);
  const turn = (clamp(along - NOSE, SIDE - NOSE) + clamp(along - TAIL, SIDE - NOSE)) / CORNER;
  const radius = CORNER + out - 0.22 * (y - BELT) ** 2;
  const x = HALF_LENGTH - CORNER - clamp(along - SIDE, TAIL - SIDE) + radius * Math.cos(turn);
  const z = Math.min(along, NOSE, HALF_WAY - along) + radius * Math.sin(turn);
  return [x, y, s < 0 ? z : -z];
}

/** The UV of a point, from its distances along the body: rightwards from the middle, and down from the top. */
function toUv(right: number, down: number): UV {
  const width = 2 * HALF_WAY;
  return [0.5 + right / width, (down * TEXTURE_SIZE[0]) / (width * TEXTURE_SIZE[1])];
}

function withColor(shape: Shape, color: Point): Shape {
  return { ...shape, colors: shape.points.map(() => color) };
}

function panel(from: number, to: number, bottom: (s: number) => number, top: number): Shape {
  const [columns, rows] = [Math.ceil((to - from) / 0.025), 6];
  const place = (u: number, v: number): [s: number, y: number] => {
    const s = mix(from + GAP / 2, to - GAP / 2, u);
    return [s, mix(bottom(s) + GAP / 2, top - GAP / 2, v)];
  };
  const shape = parametricSurface(columns, rows, (u, v) => onBody(...place(u, v)));
  return withUvs(shape, columns, rows, (u, v) => toUv(place(u, v)[0], EAVES + 0.05 - place(u, v)[1]));
}

/** The lower edge of the body, which rises over the wheels. */
function sill(s: number): number {
  const near = Math.min(...AXLES.map((axle) => Math.abs(Math.abs(s) - axle)));
  return near < ARCH ? AXLE_HEIGHT + Math.sqrt(ARCH ** 2 - near ** 2) : SILL;
}

function roof(): Shape {
  const at = (u: number, v: number): Point => {
    const [x, y, z] = onBody(mix(-HALF_WAY, HALF_WAY, u), EAVES + GAP / 2);
    const rise = (v * Math.PI) / 2;
    return [
      x * Math.cos(rise) ** 0.3 * (1 - v ** 6),
      y + 0.1 * Math.sin(rise),
      z * Math.cos(rise) ** 0.7 * (1 - v ** 6),
    ];
  };
  return withUvs(parametricSurface(128, 14, at, true), 128, 14, (u, v) => toUv(at(u, v)[0], 1.5 + at(u, v)[2]));
}

function panels(): Shape {
  const joints = [...JOINTS.map((s) => -s).reverse(), ...JOINTS];
  const sides = joints.slice(1).flatMap((to, i) => [
    withColor(panel(joints[i], to, sill, BELT), TEAL),
    withColor(
      panel(joints[i], to, () => BELT, EAVES),
      CREAM,
    ),
  ]);
  return merge([...sides, withColor(roof(), TEAL)]);
}

/** The dark inner shell that shows through the gaps between panels. Its lowest row is the floor. */
function shell(): Shape {
  const at = (u: number, v: number): Point =>
    v === 0 ? [0, SILL, 0] : onBody(mix(-HALF_WAY, HALF_WAY, u), mix(SILL, EAVES + GAP, (9 * v - 1) / 8), -0.02);
  return parametricSurface(128, 9, at, true);
}

/** A window or a lamp just above the body. `round` is 1 for an ellipse, and 0 for a rectangle. */
function pane(s: number, y: number, width: number, height: number, round: number): Shape {
  return parametricSurface(24, 8, (u, v) => {
    const [a, b] = [2 * u - 1, 2 * v - 1];
    const [across, up] = [a * Math.sqrt(1 - (round * b ** 8) / 2), b * Math.sqrt(1 - (round * a ** 8) / 2)];
    return onBody(s + (across * width) / 2, y + (up * height) / 2, 0.008);
  });
}

function bumper(from: number, to: number): Shape {
  return parametricSurface(32, 10, (u, v) => {
    const [radius, round] = [0.03 * Math.sqrt(1 - (2 * u - 1) ** 16), 2 * Math.PI * v];
    // The rear one runs on past the middle of the tail, where `s` starts again.
    const s = ((mix(from, to, u) + HALF_WAY) % (2 * HALF_WAY)) - HALF_WAY;
    return onBody(s, SILL + 0.03 - radius * Math.cos(round), 0.025 + radius * Math.sin(round));
  });
}

function wheels(outline: number[]): Shape {
  const wheel = lathe(32, outline);
  const at = (s: number, side: number): Shape =>
    mapPoints(wheel, ([x, y, z]) => [onBody(s, 0)[0] + x, AXLE_HEIGHT - side * z, side * (HALF_WIDTH + y)]);
  return merge(AXLES.flatMap((s) => [at(s, 1), at(s, -1)]));
}

export function van(): Product {
  const part = (color: string, roughness: number, ...shapes: Shape[]): Part => {
    return { color, roughness, at: [0, TABLE_TOP, 0], shape: merge(shapes) };
  };
  const pair = (s: number, ...rest: [number, number, number, number]): Shape[] => [pane(s, ...rest), pane(-s, ...rest)];
  return {
    body: part('#ffffff', 0.35, panels()),
    trim: [
      part('#14171c', 0.9, shell(), wheels([0, -0.12, 0.16, -0.12, 0.16, -0.01, 0.145, 0.012, 0, 0.012])),
      part('#1c2c40', 0.15, ...pair(0.28, 0.82, 0.52, 0.28, 0.3), ...pair(0.86, 0.82, 0.42, 0.28, 0.3)),
      part(
        '#e4e6ea',
        0.3,
        bumper(-0.66, 0.66),
        bumper(2.16, 2 * HALF_WAY - 2.16),
        wheels([0.095, 0.012, 0.06, 0.03, 0, 0.036]),
      ),
      part('#ffe9a8', 0.2, ...pair(0.32, 0.33, 0.15, 0.11, 0.8)),
      part('#f0a035', 0.2, ...pair(2.32, 0.33, 0.07, 0.13, 0.8)),
    ],
    textureSize: TEXTURE_SIZE,
    firstSpot: {
      point: [-0.3, TABLE_TOP + 0.74, HALF_WIDTH],
      normal: [0, 0, 1],
      width: 1,
      view: { yaw: 0.3, pitch: 0.2 },
    },
  };
}
