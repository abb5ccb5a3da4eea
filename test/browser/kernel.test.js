import { expect, test } from 'vitest';
import { usePages } from '../support/browser.js';
import { axisAngle, compose, largestGap, Z } from '../support/geometry.js';

const open = usePages();

test.each([
  ['starts synchronously on the main thread', 'lenient.html', 1],
  ['gives way to JavaScript under a content security policy', 'strict.html', 0],
])('the kernel %s', async (_, path, kernels) => {
  const page = await open(path);
  const { matrix, started } = JSON.parse(await page.getByText('matrix').textContent());
  expect(started).toBe(kernels);
  expect(largestGap(matrix, compose({ position: [1, 2, 3], rotation: axisAngle(Z, -Math.PI / 2) }))).toBeLessThan(1e-6);
});
