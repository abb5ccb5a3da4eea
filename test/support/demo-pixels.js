/** Finds things in the demo's canvas by their colours. */

import { mkdirSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect } from 'vitest';
import { frames } from './demo-clock.js';
import { PATIENT } from './demo-page.js';

export const red = ([r, g, b]) => r > 100 && r > 2.1 * g && r > 2.1 * b;
export const orange = ([r, g, b]) => r > 90 && r > 1.5 * g && r > 2 * b;
export const green = ([r, g, b]) => g > 70 && g > 1.6 * r && g > 1.6 * b;
export const blue = ([r, g, b]) => b > 110 && b > 2.2 * r && b > 1.4 * g;
export const yellow = ([r, g, b]) => r > 130 && g > 0.65 * r && b < 0.45 * r;
export const pine = ([r, g, b]) => g > 1.6 * r && g > 1.15 * b && b > 1.15 * r;
export const tyreMark = ([r, g, b]) => r > 50 && r < 115 && r > 1.25 * g && g > 1.25 * b;

/** The pixels from the top of the canvas to that of a {@link view}. */
export const VIEW_TOP = 55;
const sessions = new WeakMap();

/** A PNG of the page, after some frames. Playwright's own screenshot compresses harder, and waits for fonts and layout. */
async function capture(page, frameCount) {
  if (!sessions.has(page)) sessions.set(page, await page.context().newCDPSession(page));
  await frames(page, frameCount);
  const { data } = await sessions.get(page).send('Page.captureScreenshot', { optimizeForSpeed: true });
  return Buffer.from(data, 'base64');
}

/** Saves a picture of the page to look at. */
export async function keepPicture(page, name) {
  const folder = new URL('../browser/screenshots/', import.meta.url);
  mkdirSync(folder, { recursive: true });
  writeFileSync(new URL(`${name}.png`, folder), await capture(page));
}

/** The canvas, below the tabs and above the status line, after some frames. */
export async function view(page, frameCount = 1) {
  const box = await page.locator('canvas').evaluate((canvas) => canvas.getBoundingClientRect().toJSON());
  const [left, top, width, height] = [box.x, box.y + VIEW_TOP, box.width, box.height - 115].map(Math.round);
  const { data, width: stride } = PNG.sync.read(await capture(page, frameCount));
  const pixels = [];
  for (let y = top; y < top + height; y++) {
    for (let at = 4 * (y * stride + left), x = 0; x < width; x++, at += 4)
      pixels.push([data[at], data[at + 1], data[at + 2]]);
  }
  return { width, height, pixels };
}

/** How many pixels are of a colour, their mean place as a fraction of the picture, and the pixels that they span. */
export function measure({ pixels, width, height }, is) {
  const found = pixels.flatMap((pixel, i) => (is(pixel) ? [i] : []));
  const mean = (of) => found.reduce((sum, i) => sum + of(i), 0) / found.length;
  const span = (of) => {
    const sorted = Int32Array.from(found, of).sort();
    return sorted.at(-1) - sorted[0] + 1;
  };
  return {
    count: found.length,
    x: mean((i) => (i % width) / width),
    y: mean((i) => i / width / height),
    across: span((i) => i % width),
    down: span((i) => i / width),
  };
}
export const find = async (page, is) => measure(await view(page), is);
export const count = async (page, is) => (await find(page, is)).count;
export const expectCount = (page, is) => expect.poll(() => count(page, is), PATIENT);
export const changed = (a, b) =>
  a.pixels.filter((pixel, i) => pixel.some((value, j) => Math.abs(value - b.pixels[i][j]) > 40)).length;
export const expectChange = (page, before) => expect.poll(async () => changed(before, await view(page)), PATIENT);
