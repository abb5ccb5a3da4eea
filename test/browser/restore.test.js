import { expect, test } from 'vitest';
import { callInPage, servePages, useBrowser } from '../support/browser.js';

const open = useBrowser(servePages);

/** What is drawn, its area before the context is lost, and its area once it is changed after the restore. */
const inBoth = [
  ['alignInstances', 2, 3],
  ['scatter', 0.5, 0.75],
  ['DecalPool', 2, 3],
];

test.each([
  ...['three', 'babylon'].flatMap((engine) => inBoth.map((row) => [engine, ...row])),
  ['three', 'alignInstances on a BatchedMesh', 2, 3],
])('%s: %s survives the loss of the context', async (engine, content, before, changed) => {
  const seen = await callInPage(await open(''), 'restore.js', 'loseAndRestore', engine, content);
  expect(seen).toEqual({ before: expect.closeTo(before, 1), same: true, changed: expect.closeTo(changed, 1) });
});
