/** The Room scene's furniture: what props stand on, and what only decorates it. */
import type { Model } from './models.js';
import { boxOccluder, type Occluder, occluded } from './occlusion.js';
import { BACK, exterior, FLOOR, interior, SHELL_OCCLUDERS } from './room-shell.js';
import { lathe, mapPoints, merge, type Point, parametricSurface, type Shape } from './shapes.js';
import { linear, mix, moved, painted, roundedBox, scaled, smoothLathe, sphere, torus, turned } from './solids.js';

const [CORAL, MUSTARD, CREAM] = ['#ee7455', '#f2b632', '#fff3e0'];
const WINDOW = { centre: [-0.2, 0.42, BACK] as Point, radius: 0.5 };
const TABLE: Point = [1.08, FLOOR, 0.1];
const BALL = { centre: [-1.2, FLOOR + 0.35, 0.38] as Point, radius: 0.36 };
const SHELF: Point = [0.92, 0.42, BACK];

/** The sofa's rounded boxes: centre, size, radius and colour. */
const SOFA = (
  [
    [[0, 0.14, 0.33], [1.5, 0.28, 0.72], 0.1, '#d95f45'],
    [[0, 0.52, 0.09], [1.5, 0.66, 0.3], 0.14, CORAL],
    [[-0.76, 0.29, 0.34], [0.28, 0.58, 0.78], 0.135, CORAL],
    [[0.76, 0.29, 0.34], [0.28, 0.58, 0.78], 0.135, CORAL],
    [[-0.31, 0.33, 0.44], [0.65, 0.19, 0.62], 0.085, '#f58a68'],
    [[0.31, 0.33, 0.44], [0.65, 0.19, 0.62], 0.085, '#f58a68'],
  ] satisfies [Point, Point, number, string][]
).map(([[x, y, z], size, radius, color]) => ({ at: [x - 0.2, y + FLOOR, z + BACK] as Point, size, radius, color }));

const OCCLUDERS: Occluder[] = [
  ...SHELL_OCCLUDERS,
  ...SOFA.slice(0, 4).map(({ at, size, radius }) => boxOccluder(at, size, radius)),
  boxOccluder(BALL.centre, [2 * BALL.radius, 2 * BALL.radius, 2 * BALL.radius], BALL.radius),
  boxOccluder([TABLE[0], FLOOR + 0.56, TABLE[2]], [0.6, 0.04, 0.6], 0.02),
  boxOccluder([SHELF[0], SHELF[1] - 0.12, BACK], [0.6, 0.24, 0.5], 0.12),
];

const onWall = (shape: Shape, out: number): Shape => moved(shape, [WINDOW.centre[0], WINDOW.centre[1], BACK + out]);

function furniture(): Shape {
  const table = smoothLathe(
    40,
    [
      0, 0, 0.27, 0, 0.25, 0.03, 0.05, 0.09, 0.035, 0.4, 0.12, 0.5, 0.42, 0.53, 0.44, 0.58, 0.38, 0.58, 0.3, 0.58, 0,
      0.58,
    ],
  );
  const shelf = smoothLathe(40, [0, -0.3, 0.16, -0.29, 0.36, -0.16, 0.41, -0.02, 0.39, 0, 0.3, 0, 0, 0]);
  const cushion = turned(turned(roundedBox([0.34, 0.32, 0.13], 0.064), 'z', 0.2), 'x', -0.35);
  return merge([
    ...SOFA.map(({ at, size, radius, color }) => painted(moved(roundedBox(size, radius), at), color)),
    painted(moved(cushion, [-0.62, FLOOR + 0.56, BACK + 0.33]), CREAM),
    painted(moved(sphere(BALL.radius, 48), BALL.centre), MUSTARD),
    painted(moved(table, TABLE), '#e3d2bd'),
    // The shelf is half a bowl. The other half is pressed flat into the wall.
    painted(
      moved(
        mapPoints(shelf, ([x, y, z]) => [x, y, Math.max(z, -0.02)]),
        SHELF,
      ),
      CREAM,
    ),
    painted(onWall(torus(WINDOW.radius, 0.045), 0.01), CREAM),
  ]);
}

function rug(): Shape {
  const bands: [radius: number, color: string][] = [
    [0.8, CREAM],
    [0.72, '#27606e'],
    [0.56, CREAM],
    [0.5, '#7fb8a8'],
    [0.24, MUSTARD],
  ];
  const rings = bands.map(([outer, color], i) => {
    const inner = bands[i + 1]?.[0] ?? 0;
    return painted(
      lathe(
        64,
        [0, 1, 2, 3].flatMap((step) => [outer + (step / 3) * (inner - outer), 0]),
      ),
      color,
    );
  });
  return moved(scaled(merge(rings), [1.1, 1, 0.68]), [-0.05, FLOOR + 0.003, 0.5]);
}

/** The sunset in the window, in flat layers. */
function sunset(): Shape {
  const { radius } = WINDOW;
  /** The part of the window's disc below a skyline. */
  const below = (skyline: (x: number) => number): Shape =>
    parametricSurface(48, 6, (u, v) => {
      const [x, half] = [-radius * Math.cos(Math.PI * u), radius * Math.sin(Math.PI * u)];
      return [x, -half + v * (Math.min(Math.max(skyline(x), -half), half) + half), 0];
    });
  const [low, high] = [linear('#ffd98a'), linear('#f2808a')];
  const layers = [
    painted(
      below(() => radius),
      ([, y]) => mix(low, high, Math.min(Math.max(0.3 + 1.5 * y, 0), 1)),
    ),
    painted(moved(turned(lathe(40, [0.15, 0, 0, 0]), 'x', Math.PI / 2), [0.12, 0, 0]), '#fffbe8'),
    painted(
      below((x) => -0.08 + 0.07 * Math.sin(7 * x + 3.6)),
      '#d9708a',
    ),
    painted(
      below((x) => -0.2 + 0.07 * Math.sin(6 * x - 0.6)),
      '#96558c',
    ),
    painted(
      below((x) => -0.33 + 0.06 * Math.sin(5 * x + 2.6)),
      '#553f7a',
    ),
  ];
  return merge(layers.map((layer, i) => onWall(layer, 0.002 * (i + 1))));
}

/** `surfaces` take props and bugs. The rug and the sunset are flat, and only lie on them. */
export function furnishedRoom(): { surfaces: Model; rug: Model; sunset: Model } {
  const color = '#ffffff';
  return {
    surfaces: [
      { color, shape: merge([occluded(interior(), OCCLUDERS), exterior()]) },
      { color, shape: occluded(furniture(), OCCLUDERS), roughness: 0.6 },
    ],
    rug: [{ color, shape: occluded(rug(), OCCLUDERS) }],
    sunset: [{ color, shape: sunset(), unlit: true }],
  };
}
