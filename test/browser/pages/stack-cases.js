/**
 * Scenes that both engines draw from several cameras. A `stage` builds them: its walls face +z, and its colours are
 * unlit. Each scene must show nothing but its `colour` in the patch of wall about the origin.
 */
export const SIZE = 96;
export const FIELD = Math.PI / 6;
const [RED, GREEN, BLUE] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const KINDS = ['blended', 'tested', 'opaque'];

/** Turn, rise and distance. */
const VIEWS = [
  [0, 0, 5],
  [0.07, 0.02, 5],
  [-0.07, 0, 3],
  [0.9, 0.4, 5],
  [-1.1, -0.3, 7],
  [0.3, 1.1, 6],
];
export const EYES = VIEWS.map(([turn, rise, distance]) =>
  [Math.sin(turn) * Math.cos(rise), Math.sin(rise), Math.cos(turn) * Math.cos(rise)].map((x) => x * distance),
);

/** Half the side of the patch, which every decal covers. */
const PATCH = 0.3;

function twoDecals(older, newer, host = 'opaque') {
  return (stage) => {
    const wall = stage.wall(stage.material(BLUE, host));
    // Made first, since engines sort what is opaque by material.
    const paint = stage.material(GREEN, newer);
    stage.print(wall, [0.2, 0.1], { size: 1.6, angle: 0.3, material: stage.material(RED, older) });
    stage.print(wall, [-0.2, -0.1], { size: 1.6, angle: -0.2, material: paint });
    return wall;
  };
}

function underGlass(host) {
  return (stage) => {
    // The wall's centre is far to one side, and the glass is sorted just in front of it.
    const wall = stage.wall(stage.material(BLUE, host), host === 'opaque' ? 2 : 0);
    stage.print(wall, [0.1, 0], { size: 1.6, material: stage.material(GREEN, 'blended') });
    stage.wall(stage.material(RED, 'glass'), 0, 0.3);
  };
}

/** The width of a pixel at the far edge of the patch, from the furthest eye. */
const PIXEL = ((7 + PATCH) * 2 * Math.tan(FIELD / 2)) / SIZE;

/** The gap that the guides call safe: the width of a pixel, and half as much for each decal beneath. */
function behindSheet(count) {
  return (stage) => {
    const wall = stage.wall(stage.material(BLUE, 'opaque'));
    const material = stage.material(RED, 'opaque');
    for (let i = 0; i < count; i++) stage.print(wall, [0, 0.1], { size: 1.6, material });
    stage.wall(stage.material(GREEN, 'opaque'), 0, PIXEL * (1 + (count - 1) / 2));
  };
}

export const CASES = {
  ...Object.fromEntries(
    KINDS.flatMap((older) => KINDS.map((newer) => [`${newer} over ${older}`, { build: twoDecals(older, newer) }])),
  ),
  'blended, on a transparent host': { build: twoDecals('blended', 'blended', 'blended') },
  'opaque, on a transparent host': { build: twoDecals('blended', 'opaque', 'blended') },
  'under glass': { build: underGlass('opaque'), colour: 'mixed' },
  'under glass, on a transparent host': { build: underGlass('blended'), colour: 'mixed' },
  'on a copy': { build: (stage) => stage.replaceByCopy(twoDecals('opaque', 'opaque')(stage)) },
  'on a transparent copy': { build: (stage) => stage.replaceByCopy(twoDecals('blended', 'blended', 'blended')(stage)) },
  'on a transparent instance': {
    build(stage) {
      const wall = stage.instancedWall(stage.material(BLUE, 'blended'));
      stage.print(wall, [0.2, 0.1], { size: 1.6, material: stage.material(GREEN, 'blended') });
    },
  },
  'moved under a newer one, on a newer transparent host': {
    build(stage) {
      const first = stage.wall(stage.material(BLUE, 'opaque'), 0, -3);
      const old = stage.print(first, [0, 0.1], { size: 1.6, material: stage.material(RED, 'blended') });
      const moved = stage.print(first, [0, 0.1], { size: 1.6, material: stage.material(GREEN, 'blended') });
      const wall = stage.wall(stage.material(BLUE, 'blended'));
      stage.move(moved, wall, [0.2, 0.1]);
      stage.move(old, wall, [-0.2, 0.1]);
    },
  },
  'the last of 40': {
    build(stage) {
      const wall = stage.wall(stage.material(BLUE, 'opaque'));
      const [last, others] = [GREEN, RED].map((colour) => stage.material(colour, 'opaque'));
      for (let i = 0; i < 40; i++)
        stage.print(wall, [i / 400, 0.1], { size: 1.4, angle: i, material: i < 39 ? others : last });
    },
  },
  'the second of 22, of which the rest cover only its edge': {
    build(stage) {
      const wall = stage.wall(stage.material(BLUE, 'opaque'));
      const [red, green] = [RED, GREEN].map((colour) => stage.material(colour, 'tested'));
      stage.print(wall, [0.1, 0.1], { size: 1.6, angle: 1, material: red });
      stage.print(wall, [0, 0.1], { size: 1.6, material: green });
      for (let i = 0; i < 20; i++) stage.print(wall, [1.3, 0.1], { size: 1.6, material: red });
    },
  },
  'the last of 20, with a frame after each': {
    async build(stage) {
      const wall = stage.wall(stage.material(BLUE, 'opaque'));
      const [last, others] = [GREEN, RED].map((colour) => stage.material(colour, 'opaque'));
      for (let i = 0; i < 20; i++) {
        stage.print(wall, [0, 0.1], { size: 1.4, angle: i, material: i < 19 ? others : last });
        await stage.draw(EYES[0]);
      }
    },
  },
  'behind a sheet': { build: behindSheet(1) },
  'five, behind a sheet': { build: behindSheet(5) },
  'across two parts': {
    build(stage) {
      const meshes = [-4, 4].map((x) => stage.wall(stage.material(BLUE, 'opaque'), x));
      stage.print(meshes[0], [-0.1, 0.1], { size: 1.6, meshes, material: stage.material(GREEN, 'blended') });
    },
  },
  'with a bias of its own': { build: twoDecals('biased', 'biased') },
  faded: {
    build(stage) {
      const wall = stage.wall(stage.material(RED, 'opaque'));
      const fade = { direction: [1, 0, -1], maxAngle: Math.PI / 2, fade: Math.PI / 2 };
      stage.print(wall, [0, 0.1], { size: 2, ...fade, material: stage.material(GREEN, 'blended') });
    },
    colour: 'mixed',
  },
};

export const COLOURS = {
  green: ([r, g, b]) => r < 20 && g > 235 && b < 20,
  mixed: ([r, g, b]) => r > 100 && g > 100 && b < 20,
};

/** The pixels whose rays meet the patch, seen from `eye` with y up. Rows run from the top. */
export function patchOf(eye, rightHanded) {
  const distance = Math.hypot(...eye);
  const back = eye.map((x) => x / distance);
  const level = Math.hypot(back[0], back[2]);
  const right = [back[2] / level, 0, -back[0] / level].map((x) => (rightHanded ? x : -x));
  const up = [(-back[1] * back[0]) / level, level, (-back[1] * back[2]) / level];
  return [...Array(SIZE * SIZE).keys()].filter((pixel) => {
    const [x, y] = [pixel % SIZE, Math.floor(pixel / SIZE)].map((n) => ((2 * n + 1) / SIZE - 1) * Math.tan(FIELD / 2));
    const ray = back.map((b, i) => x * right[i] - y * up[i] - b);
    return [0, 1].every((i) => Math.abs(eye[i] - (ray[i] * eye[2]) / ray[2]) < PATCH);
  });
}

/** Draws each case from each eye. Returns how many pixels it checked, and a line for each view with a wrong one. */
export async function checkCases(stage, cases) {
  const faults = [];
  let checked = 0;
  const patches = EYES.map((eye) => patchOf(eye, stage.rightHanded));
  for (const [name, { build, colour = 'green' }] of Object.entries(cases)) {
    stage.clear();
    await build(stage);
    for (const [view, eye] of EYES.entries()) {
      const pixels = await stage.draw(eye);
      const colours = patches[view].map((pixel) => pixels.subarray(4 * pixel, 4 * pixel + 3));
      const wrong = colours.filter((found) => !COLOURS[colour](found));
      if (wrong.length > 0)
        faults.push(`${name}, view ${view}: ${wrong.length} of ${colours.length}, such as ${wrong[0]}`);
      checked += colours.length;
    }
  }
  return { checked, faults };
}

export function createCanvas() {
  return Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE });
}
