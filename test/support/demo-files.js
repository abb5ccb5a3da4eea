/** Files to upload to the demo. */
import { PNG } from 'pngjs';
import { expect } from 'vitest';
import { choose, frames, PATIENT } from './demo-page.js';
import { expectCount, green, red } from './demo-pixels.js';
import { dracoGlb, meshoptGlb } from './glb.js';
import { sphere } from './shapes.js';

export function plainPng(width, height, color) {
  const data = Buffer.alloc(4 * width * height, Buffer.from([...color, 255]));
  return PNG.sync.write(Object.assign(new PNG({ width, height }), { data }));
}

/** Twice as wide as high: blue in its top left quarter, and otherwise red. */
export function flagPng() {
  const png = new PNG({ width: 256, height: 128 });
  for (let i = 0; i < 256 * 128; i++)
    png.data.set(i % 256 < 128 && i < 256 * 64 ? [0, 0, 230, 255] : [230, 0, 0, 255], 4 * i);
  return PNG.sync.write(png);
}

/** Each compressed file shows as a green ball with the label on it. */
export async function expectDecoders(page) {
  for (const [name, encode] of Object.entries({ 'draco.glb': dracoGlb, 'meshopt.glb': meshoptGlb })) {
    await choose(page, 'model', name, await encode(sphere(16)));
    await expect.poll(() => page.locator('.status').textContent(), PATIENT).toBe(`Showing ${name}`);
    await frames(page);
    await expectCount(page, green).toBeGreaterThan(30_000);
    await expectCount(page, red).toBeGreaterThan(1500);
  }
}
