/**
 * Walls far from the origin, seen nearly head on, where a polygon offset's slope term is no help. A `stage` builds them:
 * a wall is a blue box of side 4, and `inWorld` takes a point from its space. Every picture must be all green.
 */
export const SIZE = 32;
/** The middle of a picture of 900 rows and 50°. */
export const FIELD = (SIZE / 900) * 2 * Math.tan((25 * Math.PI) / 180);
export const [RED, GREEN, BLUE] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
export const SPOT = [0.3, 0.2, 2];

export const CASES = {
  decal: { build: (stage, wall) => stage.print(wall, SPOT, GREEN) },
  'on an instance': { host: 'instance', build: (stage, wall) => stage.print(wall, SPOT, GREEN) },
  'on vertices in world coordinates': { host: 'baked', build: (stage, wall) => stage.print(wall, SPOT, GREEN) },
  pool: { build: (stage, wall) => stage.pool([wall], SPOT, GREEN) },
  'over a pool': {
    build(stage, wall) {
      stage.pool([wall], SPOT, RED);
      stage.print(wall, SPOT, GREEN);
    },
  },
  'two over a pool': {
    build(stage, wall) {
      stage.pool([wall], SPOT, RED);
      stage.print(wall, [0.31, 0.22, 2], RED);
      stage.print(wall, SPOT, GREEN);
    },
  },
  'under a 3 mm layer': {
    distance: 1.5,
    build(stage, wall) {
      stage.print(wall, SPOT, RED);
      stage.cover(wall, 0.003, GREEN);
    },
  },
  // No one constant offset serves both a decal beside the camera and one far from it.
  'in a pool that reaches the camera, under a 10 cm layer': {
    distance: 30,
    build(stage, wall, angles) {
      stage.pool([wall, stage.wall(wall.inWorld([3, 0, 30]), angles)], SPOT, RED);
      stage.cover(wall, 0.1, GREEN);
    },
  },
};

/**
 * Draws the cases that match `only`, on walls from `near` to `far` from the origin. The views take turns among `tilts`,
 * each from a third of that many degrees off the normal to all of it. Returns the views that go wrong, by case.
 */
export async function checkCases(stage, { near = 150, far = 300, views = 6, tilts = [0, 6], only = '' }) {
  const faults = {};
  for (const [name, { host, distance, build }] of Object.entries(CASES)) {
    if (!name.match(only)) continue;
    for (let view = 0; view < views; view++) {
      // Multiples of irrational numbers spread the views evenly.
      const [a, b, c, d] = [2, 3, 5, 7].map((n) => ((view + 1) * Math.sqrt(n)) % 1);
      const out = near + (far - near) * a;
      const angles = [0.3 * c, 7 * d, 0.2];
      const wall = stage.wall([out * Math.cos(7 * b), 3, out * Math.sin(7 * b)], angles, host);
      build(stage, wall, angles);
      const angle = (tilts[view % tilts.length] * ((1 + 2 * b) / 3) * Math.PI) / 180;
      const away = distance ?? 1.5 + 1.5 * c;
      const eye = wall.inWorld([SPOT[0] + away * Math.sin(angle), SPOT[1], SPOT[2] + away * Math.cos(angle)]);
      const pixels = await stage.draw(eye, wall.inWorld(SPOT));
      if (pixels.some((value, at) => at % 4 === 1 && value < 200)) faults[name] = [...(faults[name] ?? []), view];
      stage.clear();
    }
  }
  return faults;
}
