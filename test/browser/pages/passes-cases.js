/**
 * Decals under the passes that an app adds to its picture. A `stage` holds one right-handed scene, lit from the side:
 * a floor at y = 0, and a wall of two boxes that meet at x = 0, whose face is at z = 0. Before the wall stand two
 * blocks. The far one is drawn last, so it covers the near one if depth writing is ever left off.
 */
export const SIZE = 128;
export const VIEW = { eye: [3, 2.6, 6], target: [0, 0.4, 0], field: 0.8 };
export const SUN = [-4, 3, 2];
/** The centre and the size of each box, and its colour. */
export const WALLS = [-1, 1].map((x) => ({ at: [x, 1.2, -0.2], size: [2, 2.4, 0.4], colour: [0.6, 0.6, 0.6] }));
export const BLOCKS = [
  { at: [2, 0.3, 2.4], size: [0.6, 0.6, 0.6], colour: [0.8, 0.1, 0.1] },
  { at: [1.9, 0.3, 1.6], size: [0.6, 0.6, 0.6], colour: [0.1, 0.1, 0.8] },
];

/** One decal lies across both boxes of the wall, and a pool holds the others. */
const SIDE = 0.8;
const [ACROSS, ...POOLED] = [
  [-0.02, 1.4, 0],
  [-1.2, 1.4, 0],
  [1.2, 1.5, 0],
];

const colourAt = (pixels, pixel) => [...pixels.subarray(4 * pixel, 4 * pixel + 3)];
const ALL = [...Array(SIZE * SIZE).keys()];

/** The pixels around the square of `side` on the wall, and `margin` more. */
function pixelsAround(stage, [x, y], side, margin) {
  const corners = [-side / 2, side / 2].flatMap((dx) =>
    [-side / 2, side / 2].map((dy) => stage.project([x + dx, y + dy, 0])),
  );
  const within = (value, i) =>
    corners.some((corner) => value >= corner[i] - margin) && corners.some((corner) => value <= corner[i] + margin);
  return ALL.filter((pixel) => [(pixel % SIZE) + 0.5, Math.floor(pixel / SIZE) + 0.5].every(within));
}

/**
 * Returns a line for each fault. Of a pass, `apply` turns it on, and `offset` is what decals need under it. `spread` is how many pixels it carries a decal's
 * colour, `mirrors` says that the floor shows the wall, `glows` that it draws what is emissive again, `colourless`
 * that it replaces the materials, and `unseen` that it draws only off screen.
 */
export async function checkPass(stage, { apply, offset = 0, spread = 1, mirrors, glows, colourless, unseen }) {
  const faults = [];
  const differing = (a, b, pixels, tolerance) =>
    pixels.filter((pixel) => colourAt(a, pixel).some((value, i) => Math.abs(value - b[4 * pixel + i]) > tolerance));
  const compare = (what, found, expected, pixels, tolerance = 0) => {
    const wrong = differing(found, expected, pixels, tolerance);
    if (wrong.length === 0) return;
    const [is, was] = [found, expected].map((picture) => colourAt(picture, wrong[0]));
    faults.push(`${what}: ${wrong.length} of ${pixels.length} pixels differ, such as ${is} for ${was}`);
  };
  const drawWith = async (look, lift = offset) => {
    const remove = stage.print(stage.material(look), ACROSS, POOLED, { size: SIDE, offset: lift });
    // What one frame leaves behind shows in the next.
    await stage.draw();
    const picture = await stage.draw();
    remove();
    return picture;
  };

  const plain = await stage.draw();
  await apply(stage);
  await stage.draw();
  const bare = await stage.draw();
  if (!unseen && differing(bare, plain, ALL, 4).length < 50) faults.push('the pass does not show');

  const spots = [ACROSS, ...POOLED];
  const images = mirrors ? spots.map(([x, y]) => [x, -y]) : [];
  const near = new Set([...spots, ...images].flatMap((spot) => pixelsAround(stage, spot, SIDE, spread)));
  const away = ALL.filter((pixel) => !near.has(pixel));
  const middles = spots.flatMap((spot) => pixelsAround(stage, spot, SIDE / 2, 0));
  if (away.length < ALL.length / 2 || middles.length < 100) faults.push('too few pixels are checked');

  for (const kind of ['blended', 'tested']) {
    const green = { kind, colour: [0, 0.5, 0], emissive: glows };
    const picture = await drawWith(green);
    compare(`${kind}, away from the decals`, picture, bare, away);
    const shown = [...middles, ...images.slice(0, 2).flatMap((spot) => pixelsAround(stage, spot, SIDE / 4, 0))];
    const hidden = shown.map((pixel) => colourAt(picture, pixel)).filter(([r, g, b]) => g < Math.max(r, b) + 20);
    if (!colourless && hidden.length > 0) faults.push(`${kind}: ${hidden.length} pixels of the decals are not green`);
    if (glows) compare(`${kind}, against decals that are lifted`, picture, await drawWith(green, 0.02), middles, 8);
    if (offset === 0)
      compare(`${kind}, in the wall's colour`, await drawWith({ kind, colour: WALLS[0].colour }), bare, middles, 4);
  }
  compare('wholly clear', await drawWith({ kind: 'blended', colour: [0, 0, 0], opacity: 0 }), bare, ALL, 2);
  compare('once they are gone', await stage.draw(), bare, ALL);
  return faults;
}
