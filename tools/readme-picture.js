// Writes docs/label.jpg: the demo's van, with a label wrapped across its doors and round a corner.
import { createServer } from 'vite';
import { launchChromium } from './chromium.js';

const [WIDTH, HEIGHT] = [560, 560];
/** The part of the canvas that is kept. */
const CLIP = { x: 0, y: 160, width: WIDTH, height: 350 };

const server = await (await createServer({ logLevel: 'error' })).listen();
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT }, deviceScaleFactor: 1.5 });
  page.setDefaultTimeout(120_000);
  const drag = async (from, to) => {
    await page.evaluate('scrollTo(0, 0)');
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to);
    await page.mouse.up();
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
  };
  await page.goto(server.resolvedUrls.local[0]);
  await page.addStyleTag({ content: 'header, nav { display: none } .view { height: 100vh }' });
  await page.getByRole('button', { name: 'Van' }).click();
  await page.getByRole('button', { name: 'Van', pressed: true }).waitFor();
  await page.locator('input[name=size]').fill('1.08');

  // Round to the rear corner, the label towards it, and a click beside the van to drop the selection.
  await drag([100, 40], [220, 40]);
  await drag([300, 290], [250, 293]);
  await drag([100, 40], [100, 40]);
  await page.screenshot({ path: 'docs/label.jpg', quality: 82, clip: CLIP });
} finally {
  await browser.close();
  await server.close();
}
