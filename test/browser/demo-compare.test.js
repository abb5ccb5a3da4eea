import { expect, test } from 'vitest';
import { shoot } from '../support/browser.js';
import { frames } from '../support/demo-clock.js';
import { PHONE, set, useDemo } from '../support/demo-page.js';

const open = useDemo();

test.each([
  ['compare', {}],
  ['compare-phone', PHONE],
])('%s: the engines miss, and we do not', async (name, device) => {
  const page = await open('compare.html', device);
  const misses = async () =>
    (await page.locator('figcaption span').allTextContents()).map((text) => Number.parseFloat(text.slice(10)));
  await set(page, { sweep: 0.64 });
  expect((await misses()).map((degrees) => degrees > 1)).toEqual([false, true, false]);
  await set(page, { sweep: 0 });
  const [three, , ours] = await misses();
  expect([three, ours < 1e-12]).toEqual([180, true]);
  const worst = async () =>
    (await page.locator('#plot title').allTextContents()).map((text) => Number(text.split(' ').at(-2)));
  // The plot is first drawn in a frame.
  await frames(page);
  expect((await worst()).map((radians) => radians < 4e-15)).toEqual([false, false, false, true]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(page.viewportSize().width);
  await shoot(page, name, { fullPage: true });
  await page.getByLabel('Round the input').uncheck();
  expect((await worst())[0]).toBeLessThan(0.001);
});
