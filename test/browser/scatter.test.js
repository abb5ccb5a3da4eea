import { expect, test } from 'vitest';
import { callInPage, servePages, useBrowser } from '../support/browser.js';

const open = useBrowser(servePages);

test.each(['three', 'babylon'])('%s: a copy is drawn as its model is, also when cloned or restored', async (engine) => {
  const { lit, differences } = await callInPage(await open(''), 'scatter.js', 'compare', engine);
  expect(lit).toBeGreaterThan(4000);
  // A pixel of the outline may fall either way.
  expect(Math.max(...differences), `${differences}`).toBeLessThan(10);
});
