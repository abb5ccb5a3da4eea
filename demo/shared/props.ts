/** The things that stand in the room. Each has its base at the origin, and its top along +Y. */
import type { Model } from './models.js';
import { BACK, FLOOR } from './room-shell.js';
import { box, lathe, mapPoints, merge, type Point, type Shape } from './shapes.js';
import { linear, mix, moved, painted, scaled, smoothLathe, sphere, torus, turned, welded } from './solids.js';

const [CREAM, INK, BRASS] = ['#fff3e0', '#2b2d42', '#d99a2b'];
const GOLDEN_ANGLE = 2.4;

const solid = (...shapes: Shape[]): Model => [{ color: '#ffffff', roughness: 0.55, shape: merge(shapes) }];
const times = (count: number, make: (i: number) => Shape): Shape =>
  merge(Array.from({ length: count }, (_, i) => make(i)));

function pot(color: string): Shape {
  const clay = smoothLathe(20, [0, 0, 0.07, 0, 0.085, 0.01, 0.112, 0.14, 0.105, 0.16, 0.09, 0.15, 0.09, 0.12]);
  return merge([painted(clay, color), painted(lathe(12, [0.095, 0.135, 0, 0.14]), '#4a3024')]);
}

/** A leaf that rises from the origin and arches towards +Z. */
function leaf(length: number, arch: number): Shape {
  const [dark, light] = [linear('#1c6b45'), linear('#6cc45f')];
  const blade = smoothLathe(6, [0, 0, 0.1, 0.02, 0.15, 0.35, 1.3, 0.6, 0.7, 0.88, 0, 1]);
  return mapPoints(
    painted(blade, ([, y]) => mix(dark, light, y * y)),
    ([x, y, z]) => {
      const [angle, radius] = [arch * y, length / arch - 0.008 * z];
      return [0.052 * x, radius * Math.sin(angle), length / arch - radius * Math.cos(angle)];
    },
  );
}

function plant(): Model {
  const leaves = times(11, (i) => turned(leaf(0.44 - 0.012 * i, 0.3 + 0.15 * i), 'y', GOLDEN_ANGLE * i));
  return solid(pot(CREAM), moved(leaves, [0, 0.12, 0]));
}

function lamp(): Model {
  const stand = smoothLathe(
    20,
    [0, 0, 0.1, 0, 0.1, 0.025, 0.015, 0.04, 0.011, 0.1, 0.011, 0.22, 0.05, 0.24, 0.05, 0.27],
  );
  const [warm, bright] = [linear('#ffc46b'), linear('#fffbe8')];
  const globe = painted(sphere(0.125, 28), ([, y]) => mix(warm, bright, Math.sqrt(Math.max(0.5 + 4 * y, 0))));
  return [...solid(painted(stand, BRASS)), { color: '#ffffff', shape: globe, at: [0, 0.36, 0], unlit: true }];
}

function cactus(): Model {
  const green = '#4fa866';
  const stem = (radius: number, height: number): Shape =>
    smoothLathe(12, [radius, 0, radius, height - 1.5 * radius, 0.8 * radius, height, 0, height]);
  const elbow = moved(turned(torus(0.06, 0.028, Math.PI / 2, 6), 'z', -Math.PI / 2), [0.04, 0, 0]);
  const arm = merge([elbow, moved(stem(0.028, 0.08), [0.1, 0, 0])]);
  const arms = times(3, (i) => turned(moved(arm, [0, 0.31 - 0.03 * i, 0]), 'y', 0.3 + (2 * Math.PI * i) / 3));
  const body = merge([moved(stem(0.05, 0.3), [0, 0.12, 0]), arms]);
  const flower = times(5, (i) => turned(moved(sphere(0.018, 8), [0.018, 0.425, 0]), 'y', (2 * Math.PI * i) / 5));
  return solid(pot('#d9623f'), painted(body, green), painted(flower, '#ff7fa8'));
}

function toadstool(): Model {
  const stalk = smoothLathe(14, [0, 0, 0.06, 0, 0.055, 0.04, 0.032, 0.12, 0.036, 0.18]);
  const dome = [0, 1, 2, 3, 4, 5, 6].flatMap((i) => [
    0.14 * Math.cos((i * Math.PI) / 12),
    0.14 * Math.sin((i * Math.PI) / 12),
  ]);
  const spot = moved(scaled(sphere(0.022, 8), [1, 0.3, 1]), [0, 0.138, 0]);
  const spots = times(12, (i) => turned(turned(spot, 'x', 0.38 * Math.sqrt(i + 0.3)), 'y', GOLDEN_ANGLE * i));
  const gills = lathe(24, [0, 0.01, 0.14, 0]);
  const cap = merge([painted(welded(lathe(24, dome)), '#e5383b'), painted(merge([spots, gills]), CREAM)]);
  return solid(painted(stalk, CREAM), moved(scaled(cap, [1, 0.8, 1]), [0, 0.16, 0]));
}

/** It lies on its back, with twelve o'clock towards +Z. */
function clock(): Model {
  const mark = (width: number, from: number, to: number, hour: number): Shape =>
    turned(moved(box([width, 0.008, to - from]), [0, 0.044, (from + to) / 2]), 'y', (-hour * Math.PI) / 6);
  const marks = [
    times(12, (hour) => mark(0.01, 0.115, hour % 3 ? 0.13 : 0.145, hour)),
    mark(0.018, -0.02, 0.075, 10.2),
    mark(0.012, -0.02, 0.11, 2),
  ];
  const rim = smoothLathe(32, [0, 0, 0.19, 0, 0.195, 0.06, 0.165, 0.07, 0.16, 0.03]);
  return solid(painted(rim, '#f2b632'), painted(lathe(32, [0.165, 0.04, 0, 0.04]), CREAM), painted(merge(marks), INK));
}

/** A prop's +Z points as nearly upwards as it can, which keeps a clock upright on any wall. */
export const UPRIGHT = { heading: [0, 1, 0] };

export const PROPS = { plant, lamp, cactus, toadstool, clock };
export type PropName = keyof typeof PROPS;

/** The props that are there at first, each with a point near the surface that it stands on. */
export const FIRST_PROPS: [PropName, Point][] = [
  ['lamp', [1.25, FLOOR + 0.6, 0.12]],
  ['lamp', [0.42, 1.36, 0.4]],
  ['lamp', [-1.45, 1.05, 0.15]],
  ['plant', [0.92, 0.44, BACK + 0.2]],
  ['plant', [1.5, FLOOR, 0.75]],
  ['plant', [-0.65, 1.38, 0.5]],
  ['plant', [-1.8, -0.05, 0.3]],
  ['cactus', [-1.08, FLOOR + 0.7, 0.46]],
  ['cactus', [1.68, 0.9, 0.45]],
  ['toadstool', [0.42, FLOOR, 0.78]],
  ['toadstool', [1.82, 0, 0.45]],
  ['toadstool', [0.8, 0.15, BACK + 0.2]],
  ['clock', [-1.12, 0.28, BACK]],
];
