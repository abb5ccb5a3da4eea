import { expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';

const open = usePages();

/** What is drawn, its area before the context is lost, and its area once it is changed after the restore. */
const inBoth = [
  ['alignInstances', 2, 3],
  ['scatter', 0.5, 0.75],
  ['createScatter', 0.5, 0.75],
  ['moveDecal', 1, 2.25],
  ['DecalPool', 2, 3],
];

test.each([
  ['three', [...inBoth, ['alignInstances on a BatchedMesh', 2, 3]]],
  ['babylon', inBoth],
])('%s: all that the package uploads survives the loss of the context', async (engine, rows) => {
  const page = await open('');
  for (const [content, before, changed] of rows) {
    const seen = await callInPage(page, 'restore.js', 'loseAndRestore', engine, content);
    expect(seen, content).toEqual({
      before: expect.closeTo(before, 1),
      same: true,
      changed: expect.closeTo(changed, 1),
    });
  }
});
