/** Far from the origin, a decal's depth bias must outweigh float32 rounding, and still let a thin layer hide the decal. */
import { expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';

const open = usePages();

/** Opens a page, and returns a function that expects no wrong view in it. The options are those of `checkCases`. */
async function openStage(engine, kind) {
  const page = await open('');
  return async (mode, options = {}) => {
    const faults = await callInPage(page, `far-${engine}.js`, 'check', kind, mode, options);
    expect.soft(faults, `${mode} ${JSON.stringify(options)}`).toEqual({});
  };
}

const LARGE_WORLD = { near: 1e5, far: 2e5, only: '^decal|^pool|3 mm' };

test('Babylon, WebGL: at any distance from the origin, with any camera and kind of depth', async () => {
  const check = await openStage('babylon', 'WebGL');
  await check('ordinary', { views: 40, tilts: [6], only: '^decal|^pool' });
  await check('ordinary', { near: 20, far: 60, tilts: [0], only: '^decal|^pool' });
  await check('ordinary', { near: 0, far: 10, only: '3 mm' });
  await check('ordinary', { near: 1000, far: 1300, tilts: [0, 45], only: '^decal' });
  for (const mode of ['ordinary', 'reversed', 'orthographic']) await check(mode);
  for (const mode of ['logarithmic', 'peeled', 'right-handed', 'glow'])
    await check(mode, { views: 4, only: '^decal|3 mm' });
});

// This needs a page of its own, since the first engine decides the precision of Babylon's scratch matrices.
test('Babylon, WebGL: with large world rendering', async () => {
  const check = await openStage('babylon', 'WebGL');
  await check('large world', LARGE_WORLD);
});

test('Babylon, WebGPU: also with frozen materials', async () => {
  const check = await openStage('babylon', 'WebGPU');
  await check('ordinary');
  await check('frozen', { only: '^decal|^pool' });
});

test('three, WebGL: on hosts with large coordinates, and with no extra bias on others', async () => {
  const check = await openStage('three', 'WebGL');
  for (const mode of ['ordinary', 'reversed', 'orthographic']) await check(mode, { views: 10, only: '^on|3 mm' });
  await check('ordinary', LARGE_WORLD);
});

test('three, WebGPU', async () => {
  const check = await openStage('three', 'WebGPU');
  await check('reversed');
});
