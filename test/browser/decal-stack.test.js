import { expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';

const open = usePages();

const DEPTHS = ['ordinary', 'reversed', 'logarithmic'];

test.each([
  ...['WebGL', 'WebGPU'].flatMap((kind) =>
    [...DEPTHS, 'logarithmic, orthographic'].map((depth) => ['three', kind, depth]),
  ),
  ...[...DEPTHS, 'peeled'].map((depth) => ['babylon', 'left', depth]),
  ['babylon', 'right', 'ordinary'],
  ['babylon', 'WebGPU', 'ordinary'],
])('%s, %s, %s depth: every pixel shows the decal that should be on top', async (engine, kind, depth) => {
  const { checked, faults } = await callInPage(await open(''), `stack-${engine}.js`, 'check', kind, depth);
  expect(faults).toEqual([]);
  expect(checked).toBeGreaterThan(50_000);
});
