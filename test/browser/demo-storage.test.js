import { describe, expect, test } from 'vitest';
import { storedFlag } from '../support/demo-files.js';
import {
  addText,
  choose,
  DESKTOP,
  drag,
  LAYOUT_KEY,
  PAGES,
  press,
  set,
  storedLayout,
  useDemo,
} from '../support/demo-page.js';
import {
  blue,
  count,
  expectChange,
  expectCount,
  find,
  green,
  measure,
  red,
  view,
  yellow,
} from '../support/demo-pixels.js';
import { glb } from '../support/glb.js';
import { sphere } from '../support/shapes.js';

const open = useDemo();

describe.each(PAGES)('%s', (engine, path) => {
  test('editor: the layout survives a reload, and opens in the other engine', async () => {
    const page = await open(`${path}#label`, { ...DESKTOP, stored: storedFlag() });
    await set(page, { size: 0.8 });
    await drag(page, [-20, 0], [-35, 15]);
    await addText(page, '<img src=x>');
    await press(page, 'Add a star');
    await set(page, { angle: 30 });
    expect(await page.locator('input[name=angle] + output').textContent()).toBe('30°');
    expect((await storedLayout(page))[2].angle).toBeCloseTo(Math.PI / 6, 9);
    await expectCount(page, yellow).toBeGreaterThan(100);
    const before = await view(page);

    await page.reload();
    await expectChange(page, before).toBeLessThan(20);
    expect(await page.locator('input[name=angle] + output').textContent()).toBe('30°');
    expect(await page.locator('img[src=x]').count()).toBe(0);

    await page.getByRole('link', { name: engine === 'three' ? 'Babylon.js' : 'three.js' }).click();
    await page.waitForURL((url) => !url.pathname.endsWith(path));
    await expectCount(page, yellow).toBeGreaterThan(100);
    for (const color of [red, blue, yellow]) {
      const [here, there] = [await find(page, color), measure(before, color)];
      expect(Math.hypot(here.x - there.x, here.y - there.y)).toBeLessThan(0.01);
    }

    await press(page, 'Start over');
    await expectCount(page, yellow).toBe(0);
    expect(await storedLayout(page)).toBe(null);
  });

  test('an uploaded model and its labels survive a reload and a change of engine, until a product is chosen', async () => {
    const page = await open(`${path}#label`, DESKTOP);
    await choose(page, 'model', 'ball.glb', glb(sphere(16)));
    await page.getByText('Showing ball.glb', { exact: true }).waitFor();
    await press(page, 'Add a star');
    const otherEngine = page.getByRole('link', { name: engine === 'three' ? 'Babylon.js' : 'three.js' });
    await otherEngine.click();
    await page.waitForURL((url) => !url.pathname.endsWith(path));
    await expectCount(page, green).toBeGreaterThan(20_000);
    await expectCount(page, yellow).toBeGreaterThan(100);

    await press(page, 'Mug');
    await page.getByRole('button', { name: 'Mug', pressed: true }).waitFor();
    // Choosing a product has deleted the file, as a browser that is short of space may do.
    expect(await page.evaluate(() => localStorage['shortest-arc:product'])).toBe('"mug"');
    await page.evaluate(() => localStorage.setItem('shortest-arc:product', '"upload"'));
    await page.reload();
    await page.getByText('Cannot open your model again: the browser has not kept it.').waitFor();
    await page.getByRole('button', { name: 'Mug', pressed: true }).waitFor();
  });

  test('editor: a damaged or foreign stored value loses only what cannot be read', async () => {
    const page = await open(`${path}#label`, DESKTOP);
    await press(page, 'Add a star');
    const [, star] = await storedLayout(page);
    const reloadWith = async (text) => {
      const items = { [LAYOUT_KEY]: text, 'shortest-arc:product': '"toString"' };
      await page.evaluate((items) => Object.assign(localStorage, items), items);
      await page.reload();
    };
    const unreadable = [
      null,
      { ...star, version: 2 },
      { ...star, point: [9, 9, 9] },
      { ...star, size: 'large' },
      { ...star, image: 'star.png' },
      { ...star, image: 'data:image/png;base64,AAAA' },
    ];
    await reloadWith(JSON.stringify([...unreadable, star]));
    await page.getByText('Could not restore 6 of the 7 saved labels.').waitFor();
    await expectCount(page, yellow).toBeGreaterThan(100);
    expect(await count(page, red)).toBe(0);

    for (const text of ['[{"version":1,', '{"length":1}', '[1]']) {
      await reloadWith(text);
      await expectCount(page, red).toBeGreaterThan(10_000);
    }
  });
});
