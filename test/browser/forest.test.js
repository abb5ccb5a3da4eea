import { expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';
import { glb } from '../support/glb.js';
import { box } from '../support/shapes.js';

const open = usePages();

/** A pixel of an outline may fall either way. */
const STRAY_PIXELS = 20;

test.each([
  ['Babylon', 'forest-babylon.js'],
  ['WebGLRenderer', 'forest-three.js'],
])('%s: everyday engine calls leave a forest with cells and LODs as it was', async (kind, page) => {
  const file = [...glb(box(1, 1, 1))];
  const { covered, steps } = await callInPage(await open(''), page, 'runCalls', kind, 1, file);
  expect(covered).toBeGreaterThan(3000);
  expect(steps.length).toBeGreaterThan(20);
  expect(steps.filter(({ differing }) => differing > STRAY_PIXELS)).toEqual([]);
});

test.each(['WebGPURenderer', 'WebGPURenderer on WebGL'])(
  '%s: cells near the viewer cast shadows, however far away the sun is',
  async (kind) => {
    const { shaded, differing } = await callInPage(await open(''), 'forest-three.js', 'compareShadows', kind);
    expect(shaded).toBeGreaterThan(500);
    expect(Math.max(...differing), `${differing}`).toBeLessThanOrEqual(STRAY_PIXELS);
  },
);
