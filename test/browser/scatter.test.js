import { describe, expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';

const open = usePages();

test.each(['three', 'babylon'])('%s: a copy is drawn as its model is, also when cloned or restored', async (engine) => {
  const { lit, differences } = await callInPage(await open(''), 'scatter.js', 'compare', engine);
  expect(lit).toBeGreaterThan(4000);
  // A pixel of the outline may fall either way.
  expect(Math.max(...differences), `${differences}`).toBeLessThan(10);
});

describe.each(['three', 'babylon'])('%s, with cells', (engine) => {
  const run = async (name) => callInPage(await open(''), 'scatter-cells.js', name, engine);

  test('about what is seen is drawn, and the picture is the same, also in a clone after a lost context', async () => {
    const { seen, whole, celled, covered, differences } = await run('cull');
    expect(seen / whole).toBeCloseTo(0.01, 2);
    // The view is 4 cells wide, so it touches 5 by 5 at most, and three's spheres reach one more.
    expect(celled / seen).toBeGreaterThanOrEqual(1);
    expect(celled / seen).toBeLessThan((6 / 4) ** 2);
    expect(covered).toBeGreaterThan(4000);
    // A pixel of an outline may fall either way.
    expect(Math.max(...differences), `${differences}`).toBeLessThan(20);
  });

  test('cells that are out of view cast their shadows into it', async () => {
    const { celled, shaded, difference } = await run('shade');
    expect(celled).toBe(0);
    expect(shaded).toBeGreaterThan(2000);
    expect(difference).toBeLessThan(20);
  });

  test('far cells are drawn at a coarser level, and not at all beyond maxDistance', async () => {
    const { near, far, beyond, coarse } = await run('recede');
    expect([near.triangles / far.triangles, beyond]).toEqual([3, 0]);
    expect(far.covered).toBeGreaterThan(4000);
    expect(coarse).toBeLessThan(20);
  });
});
