// Draws the README's pictures into docs: all of them, or those named, as in `npm run docs:picture -- normals`.
import { writeFileSync } from 'node:fs';
import { createServer } from 'vite';
import { launchChromium } from './chromium.js';

const NEXT_FRAME = 'new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))';

/** The demo's room, with its bugs held where they start. */
async function room(page, home) {
  await page.setViewportSize({ width: 1200, height: 1140 });
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto(home);
  await page.addStyleTag({
    content: 'header, nav, aside { display: none } .playground { grid-template-columns: 1fr }',
  });
  await page.getByText('Toadstool').waitFor({ state: 'attached' });
  await page.evaluate(NEXT_FRAME);
  // It is drawn larger and scaled down, which smooths its edges.
  return page.screenshot({ type: 'jpeg', quality: 85, scale: 'css', clip: { x: 0, y: 105, width: 1200, height: 900 } });
}

/** The demo's van, with a label wrapped across its doors and round a corner. */
async function label(page, home) {
  const drag = async (from, to) => {
    await page.evaluate('scrollTo(0, 0)');
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to);
    await page.mouse.up();
    await page.evaluate(NEXT_FRAME);
  };
  await page.goto(`${home}#label`);
  await page.addStyleTag({ content: 'header, nav { display: none } .view { height: 100vh }' });
  await page.getByRole('button', { name: 'Van' }).click();
  await page.getByRole('button', { name: 'Van', pressed: true }).waitFor();
  await page.locator('input[name=size]').fill('1.08');

  // Orbit to the rear corner, drag the label towards it, and click beside the van to drop the selection.
  await drag([100, 40], [220, 40]);
  await drag([300, 290], [250, 293]);
  await drag([100, 40], [100, 40]);
  return page.screenshot({ type: 'jpeg', quality: 82, clip: { x: 0, y: 160, width: 560, height: 350 } });
}

/** Trees and houses that stand along the normals of a small planet, all the way round. */
async function normals(page, home) {
  // Any page of the server can import the module, and this one draws no scene of its own.
  await page.goto(`${home}compare.html`);
  const source = `/@fs${new URL('planet-picture.js', import.meta.url).pathname}`;
  const url = await page.evaluate(
    async (path) => (await import(path)).drawPlanets(1200, 600).toDataURL('image/jpeg', 0.85),
    source,
  );
  return Buffer.from(url.split(',')[1], 'base64');
}

const PICTURES = { room, label, normals };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PICTURES);
const unknown = names.find((name) => !Object.hasOwn(PICTURES, name));
if (unknown) throw new Error(`There is no picture "${unknown}". Choose from: ${Object.keys(PICTURES).join(', ')}.`);

const server = await (await createServer({ logLevel: 'error' })).listen();
const browser = await launchChromium();
try {
  for (const name of names) {
    const page = await browser.newPage({ viewport: { width: 560, height: 560 }, deviceScaleFactor: 1.5 });
    page.setDefaultTimeout(120_000);
    writeFileSync(`docs/${name}.jpg`, await PICTURES[name](page, server.resolvedUrls.local[0]));
    await page.close();
  }
} finally {
  await browser.close();
  await server.close();
}
