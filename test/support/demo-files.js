/** Files to upload to the demo. */
import { PNG } from 'pngjs';
import { expect } from 'vitest';
import { choose, LAYOUT_KEY, PATIENT } from './demo-page.js';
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

/** The mug's first label, 1.6 wide, as release b9c0e69 stored it. */
const STORED_LABEL = {
  version: 1,
  point: [2.336916948442289e-10, 0.09999999999999987, 0.620000004756891],
  normal: [-0.0013195446532944756, 0, 0.999999129400575],
  upVectors: [
    [0, 1, 0],
    [0, 0, -1],
    [0, 1, 0],
  ],
  projection: null,
  size: [1.6, 0.8, 1.2],
  angle: 0,
  wrap: true,
  level: false,
  maxAngle: 1.3962634015954636,
  fade: 0,
  offset: 0,
  region: [0, 0, 1, 1],
  smooth: null,
  up: null,
  direction: null,
  fixedNormal: false,
  rightHanded: true,
  restPose: null,
};

/** Local storage in which the flag is the mug's only label. */
export const storedFlag = () => ({
  [LAYOUT_KEY]: JSON.stringify([{ ...STORED_LABEL, image: `data:image/png;base64,${flagPng().toString('base64')}` }]),
});

/** Each compressed file shows as a green ball with the label on it. */
export async function expectDecoders(page) {
  for (const [name, encode] of Object.entries({ 'draco.glb': dracoGlb, 'meshopt.glb': meshoptGlb })) {
    await choose(page, 'model', name, await encode(sphere(16)));
    await expect.poll(() => page.locator('.status').textContent(), PATIENT).toBe(`Showing ${name}`);
    await expectCount(page, green).toBeGreaterThan(30_000);
    await expectCount(page, red).toBeGreaterThan(1500);
  }
}
