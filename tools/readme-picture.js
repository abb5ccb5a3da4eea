// Writes docs/label.jpg: the demo's mug with its label projected, and wrapped.
import { createServer } from 'vite';
import { launchChromium } from './chromium.js';

const [WIDTH, HEIGHT] = [420, 380];
const CAPTIONS = { Projected: false, 'wrap: true': true };

const server = await (await createServer({ logLevel: 'error' })).listen();
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT }, deviceScaleFactor: 1.5 });
  await page.goto(server.resolvedUrls.local[0]);
  await page.addStyleTag({ content: 'header, nav { display: none } .view { height: 100vh }' });
  await page.locator('input[name=size]').fill('2');

  let figures = '';
  for (const [caption, wrap] of Object.entries(CAPTIONS)) {
    await page.locator('input[name=wrap]').setChecked(wrap);
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
    const png = (await page.locator('canvas').screenshot()).toString('base64');
    figures += `<div style="flex: 1; padding: 14px; background: url(data:image/png;base64,${png}) center / cover">${caption}</div>`;
  }

  await page.setViewportSize({ width: 2 * WIDTH, height: HEIGHT });
  await page.goto('about:blank');
  await page.setContent(
    `<body style="display: flex; height: 100vh; margin: 0; color: #e6ebf2; font: 22px monospace; text-align: center">${figures}`,
  );
  await page.screenshot({ path: 'docs/label.jpg', quality: 80 });
} finally {
  await browser.close();
  await server.close();
}
