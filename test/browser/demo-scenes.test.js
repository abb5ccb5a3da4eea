import { describe, expect, test } from 'vitest';
import { DESKTOP, fromMiddle, PAGES, PATIENT, set, useDemo } from '../support/demo-page.js';
import {
  blue,
  changed,
  count,
  expectChange,
  expectCount,
  keepPicture,
  measure,
  orange,
  pine,
  tyreMark,
  view,
} from '../support/demo-pixels.js';

const open = useDemo();

describe.each(PAGES)('%s', (engine, path) => {
  test('forest: each control thins it, and a click plants a tree', async () => {
    const page = await open(`${path}#forest`, DESKTOP);
    await expectCount(page, pine).toBeGreaterThan(4000);
    await expectCount(page, orange).toBeGreaterThan(500);
    await keepPicture(page, `${engine}-forest`);
    for (const values of [{ clearing: 0.6 }, { maxSlope: 0.2 }, { spacing: 0.5 }]) {
      const before = await count(page, pine);
      await set(page, values);
      await expectCount(page, pine).toBeLessThan(0.85 * before);
    }
    await expectCount(page, pine).toBeGreaterThan(100);
    const maples = await count(page, orange);
    await page.mouse.click(...(await fromMiddle(page, -20, 60)));
    await expectCount(page, orange).toBeGreaterThan(maples + 40);
  });

  test('drive: the car stays in view all the way round, leaves marks, and sits otherwise with no footprint', async () => {
    const page = await open(`${path}#drive`, DESKTOP);
    await expectCount(page, blue).toBeGreaterThan(500);
    await set(page, { speed: 1.5, steer: 0 });
    // A lap is 14 long, and a frame 0.15.
    for (let quarter = 0; quarter < 4; quarter++) {
      const { count: seen, x, y } = measure(await view(page, 24), blue);
      expect(seen).toBeGreaterThan(500);
      expect(Math.hypot(x - 0.5, y - 0.5)).toBeLessThan(0.2);
    }
    expect(await count(page, tyreMark)).toBeGreaterThan(500);
    await keepPicture(page, `${engine}-drive`);

    await set(page, { speed: 0 });
    let parked = await view(page, 60);
    const stirred = async () => {
      const before = parked;
      parked = await view(page, 3);
      return changed(before, parked);
    };
    await expect.poll(stirred, PATIENT).toBeLessThan(10);
    await set(page, { footprint: false });
    await expectChange(page, parked).toBeGreaterThan(200);
  });

  test('arrows: they move, are lit by their turned normals, and pass straight down without a flicker', async () => {
    const page = await open(`${path}#arrows`);
    await expectCount(page, orange).toBeGreaterThan(5000);
    const first = await view(page);
    await expect.poll(async () => changed(first, await view(page)), PATIENT).toBeGreaterThan(3000);
    await keepPicture(page, `${engine}-arrows`);
    const at = async (degrees) => {
      await set(page, { speed: 0, ripple: 0, degrees });
      return view(page);
    };
    const down = await at(180);
    const drawn = down.pixels.filter(orange).length;
    expect(drawn).toBeGreaterThan(5000);
    for (const degrees of [179.9, 180.1]) expect(changed(down, await at(degrees))).toBeLessThan(0.02 * drawn);
    // The sun is on the left. A half turn that left the normals alone would light the arrows from the right.
    const slope = down.pixels.reduce((sum, pixel, i, all) => {
      const inside = [-2, -1, 0, 1, 2, 3].every((step) => all[i + step] && orange(all[i + step]));
      return inside ? sum + Math.sign(pixel[0] - all[i + 1][0]) : sum;
    }, 0);
    expect(slope).toBeGreaterThan(300);
  });
});
