import { createServer } from 'vite';
import { describe, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { holdClock } from '../support/demo-clock.js';
import { expectDecoders } from '../support/demo-files.js';
import { DESKTOP, PAGES } from '../support/demo-page.js';
import { expectCount, red } from '../support/demo-pixels.js';

describe('npm start', () => {
  const open = useBrowser(() => createServer({ logLevel: 'error' }).then((server) => server.listen()));

  test.each(PAGES)('%s draws the label, and serves its own decoders', async (_, path) => {
    const page = await open(`${path}#label`, DESKTOP);
    await holdClock(page);
    await expectCount(page, red).toBeGreaterThan(10_000);
    await expectDecoders(page);
  });
});
