/** Runs each guide's quick start as it is written, with a real pointer, and judges it by the picture alone. */
import { expect, test } from 'vitest';
import { useApps } from '../support/apps.js';
import { shoot } from '../support/browser.js';
import { sampleCode } from '../support/doc-sample.js';

const open = useApps('place', {
  three: sampleCode('three.md', 'quick-start'),
  babylon: sampleCode('babylon.md', 'quick-start'),
});

/** The marker's pixels, from the middle of the 400 × 200 page, where the ball is. */
async function markerPixels(page, name) {
  const { pixels, width } = await shoot(page, name);
  return pixels.flatMap(([r, , b], i) => (r > b + 60 ? [[(i % width) - 199.5, Math.floor(i / width) - 99.5]] : []));
}

test.each(['three', 'babylon'])('%s: the marker stands under the pointer, and points outwards', async (engine) => {
  const page = await open(engine);
  await page.waitForSelector('canvas');
  // To the ball's right, and then on its underside.
  for (const [x, y] of [
    [1, 0],
    [0, 1],
  ]) {
    const along = async () => {
      await page.mouse.move(200 + 50 * x, 100 + 50 * y, { steps: 2 });
      const pixels = await markerPixels(page, `${engine}-quick-start`);
      return pixels.filter(([u, v]) => Math.abs(u * y - v * x) < 10).map(([u, v]) => u * x + v * y);
    };
    await expect.poll(async () => (await along()).length, { timeout: 30_000 }).toBeGreaterThan(50);
    // From 4 away, the normal there is 43° off the view axis. So the cone's tip, 1.4 from the centre, is 77 pixels out,
    // and its base, of radius 0.1, reaches 5 pixels inside the pointer.
    const reach = await along();
    expect(Math.abs(Math.min(...reach) - 45)).toBeLessThan(4);
    expect(Math.abs(Math.max(...reach) - 77)).toBeLessThan(5);
  }
  await page.mouse.move(10, 10);
  await expect.poll(() => markerPixels(page), { timeout: 30_000 }).toEqual([]);
});
