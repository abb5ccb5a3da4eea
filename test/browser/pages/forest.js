/** What the forests of both engines share: a field seen from within, where cells are fine, coarse and too far to draw. */
import { seeded } from '../../support/random.js';

export const SIZE = 128;
/** Far from the origin, so that a bounding box that loses its world matrix is out of view. */
export const FIELD = { side: 120, at: [300, 0, -200] };
/** These are measured from the middle of the field. The sun is further away than `maxDistance`. */
export const VIEW = { eye: [0, 14, 30], target: [0, 0, 8], otherEye: [200, 90, 0], sun: [-70, 70, 10], fov: 0.9 };
export const TREE = { height: 4, radius: 0.8, fine: 9, coarse: 3, switchAt: 32 };
export const OPTIONS = { count: 500, seed: 3, randomTwist: true, cell: 15, maxDistance: 55 };

export function countDiffering(a, b) {
  let count = 0;
  for (let i = 0; i < a.length; i += 4) count += [0, 1, 2].some((k) => Math.abs(a[i + k] - b[i + k]) > 8);
  return count;
}

/**
 * Makes each of the stage's calls twice, in a seeded order, and draws a frame after each. Returns how many pixels then
 * differ from a forest that was left alone, and how many pixels that forest covers.
 */
export async function disturb(openStage, seed) {
  const alone = await openStage();
  const expected = await alone.draw();
  alone.hideForest();
  const covered = countDiffering(expected, await alone.draw());

  const stage = await openStage();
  await stage.draw();
  const random = seeded(seed);
  const names = Object.keys(stage.calls);
  const order = [...names, ...names].map((name) => [random.next(), name]).sort(([a], [b]) => a - b);
  const steps = [];
  for (const [, name] of order) {
    await stage.calls[name](random);
    steps.push({ name, differing: countDiffering(expected, await stage.draw()) });
  }
  return { covered, steps };
}
