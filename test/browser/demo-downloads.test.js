import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { flagPng, storedFlag } from '../support/demo-files.js';
import { choose, DESKTOP, PAGES, PATIENT, press, useDemo } from '../support/demo-page.js';
import { blue, expectCount, find, keepPicture, measure, red, yellow } from '../support/demo-pixels.js';
import { glb } from '../support/glb.js';
import { box } from '../support/shapes.js';

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return readFileSync(await file.path());
}

const jsonOf = (file) => JSON.parse(file.subarray(20, 20 + file.readUInt32LE(12)));

/** The texture's size, and what of it is opaque, red and blue, at every fourth pixel each way. */
async function downloadTexture(page) {
  const png = PNG.sync.read(await download(page, 'Download texture'));
  const [width, height] = [png.width / 4, png.height / 4];
  const pixels = Array.from({ length: width * height }, (_, i) => {
    const at = 16 * ((i % width) + png.width * Math.floor(i / width));
    return png.data[at + 3] > 127 ? [...png.data.subarray(at, at + 3)] : [];
  });
  const of = (is) => measure({ pixels, width, height }, is);
  return { width, height, ink: of((pixel) => pixel.length > 0), red: of(red), blue: of(blue) };
}

/** The texture holds the flag alone, whole, upright and not mirrored, at a fraction of the texture's width. */
function expectFlag({ width, ink, red, blue }, fraction) {
  expect(Math.abs(ink.across / (fraction * width) - 1)).toBeLessThan(0.03);
  expect(Math.abs(ink.down / (fraction * width) - 0.5)).toBeLessThan(0.02);
  expect(ink.count / (ink.across * ink.down)).toBeGreaterThan(0.9);
  expect((red.count + blue.count) / ink.count).toBeGreaterThan(0.98);
  expect([blue.x < red.x, blue.y < red.y]).toEqual([true, true]);
}

const open = useDemo();

describe.each(PAGES)('%s', (engine, path) => {
  test('editor: the texture holds a label at its true size, on the mug and across the gaps of the van', async () => {
    const page = await open(`${path}#label`, { ...DESKTOP, stored: storedFlag() });
    await expectCount(page, blue).toBeGreaterThan(2000);
    expectFlag(await downloadTexture(page), 1.6 / (2 * Math.PI * 0.62));
    await page.getByText(/laid out by the model’s UVs.*not artwork for a printer/).waitFor();

    // The last upload is the first label of a model that has no layout yet.
    await choose(page, 'image', 'flag.png', flagPng());
    await page.getByText('Showing flag.png').waitFor();
    await press(page, 'Van');
    await page.getByRole('button', { name: 'Van', pressed: true }).waitFor();
    // One door is less than 50 pixels wide.
    await expect.poll(async () => (await find(page, red)).across, PATIENT).toBeGreaterThan(100);
    await keepPicture(page, `${engine}-van`);
    // The label is 1 wide, and the texture goes once round a plan of 2 by 0.94, with corners of radius 0.3.
    expectFlag(await downloadTexture(page), 1 / (2 * (2 + 0.94) - (8 - 2 * Math.PI) * 0.3));
  });

  test('editor: the GLB has the labels in its texture, and loads again', async () => {
    const page = await open(`${path}#label`, { ...DESKTOP, stored: storedFlag() });
    await press(page, 'Add a star');
    const file = await download(page, 'Download GLB');
    await page.getByText('baked into its textures').waitFor();
    const { meshes, images, cameras, extensions } = jsonOf(file);
    // The mug has three parts. The table, the camera and the lights stay behind.
    const primitives = meshes.flatMap((mesh) => mesh.primitives);
    expect([primitives.length, images.length, cameras, extensions]).toEqual([3, 1, undefined, undefined]);
    await expectCount(page, blue).toBeGreaterThan(2000);

    await choose(page, 'model', 'mug.glb', file);
    await page.getByText('Showing mug.glb').waitFor();
    // Every dropped model gets a label, which is not part of the file.
    await press(page, 'Delete');
    await expectCount(page, yellow).toBeGreaterThan(100);
    await keepPicture(page, `${engine}-glb`);
    const [quarter, rest] = [await find(page, blue), await find(page, red)];
    expect([quarter.count > 2000, quarter.x < rest.x, quarter.y < rest.y]).toEqual([true, true, true]);
  });

  test('editor: the GLB of a model without UVs has each label as a mesh above the last', async () => {
    const page = await open(`${path}#label`, DESKTOP);
    await choose(page, 'model', 'wall.glb', glb(box(2, 1, 0.2)));
    await page.getByText('Showing wall.glb').waitFor();
    await press(page, 'Add a star');
    const { meshes, materials, accessors } = jsonOf(await download(page, 'Download GLB'));
    await page.getByText(/Its labels are meshes.*has no UV set/).waitFor();
    const labels = meshes
      .flatMap((mesh) => mesh.primitives)
      .filter(({ material }) => materials[material].alphaMode === 'MASK');
    const offsets = labels.map(({ attributes }) => Math.abs(accessors[attributes.POSITION].max[2]) - 0.1);
    expect([offsets.length, Math.min(...offsets) > 1e-3]).toEqual([2, true]);
    expect(Math.max(...offsets) / Math.min(...offsets)).toBeCloseTo(2, 2);
  });
});
