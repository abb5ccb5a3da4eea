/** Opens the demo, and works its controls. */
import { preview } from 'vite';
import { useBrowser } from './browser.js';
import { frames, holdClock } from './demo-clock.js';

export const PAGES = [
  ['three', 'index.html'],
  ['babylon', 'babylon.html'],
];
/** Small, since there is no GPU. */
export const DESKTOP = { viewport: { width: 800, height: 480 } };
export const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };
export const PATIENT = { timeout: 60_000, interval: 20 };

/** `useBrowser` for the demo's static site. The option `stored` fills local storage. */
export function useDemo() {
  let server;
  const open = useBrowser(async () => {
    server = await preview({ logLevel: 'error' });
    return server;
  });
  return async (path, { stored = {}, ...options } = {}) => {
    const { origin } = new URL(server.resolvedUrls.local[0]);
    const localStorage = Object.entries(stored).map(([name, value]) => ({ name, value }));
    const storageState = localStorage.length > 0 ? { cookies: [], origins: [{ origin, localStorage }] } : undefined;
    const page = await open(path, { ...options, storageState });
    await holdClock(page);
    return page;
  };
}

export async function set(page, values) {
  for (const [name, value] of Object.entries(values)) {
    const input = page.locator(`input[name=${name}]`);
    await (typeof value === 'boolean' ? input.setChecked(value) : input.fill(String(value)));
  }
  await page.evaluate('scrollTo(0, 0)');
}

/** A point of the page, by its pixels from the middle of the canvas. */
export async function fromMiddle(page, right, down) {
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  return [x + width / 2 + right, y + height / 2 + down];
}

export async function drag(page, from, to) {
  await page.mouse.move(...(await fromMiddle(page, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await fromMiddle(page, ...to)), { steps: 2 });
  await page.mouse.up();
  // The camera moves only in a frame.
  await frames(page);
}

/** Returns a function that sends a touch event, with the pixel of each finger that is then down. */
export async function fingersOn(page) {
  const session = await page.context().newCDPSession(page);
  return (type, ...fingers) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints: fingers.map(([x, y], id) => ({ x, y, id })) });
}

/** Puts fingers down at `from`, and lifts them at `to`. */
export async function swipe(page, from, to) {
  const touch = await fingersOn(page);
  for (const [type, fingers] of Object.entries({ touchStart: from, touchMove: to, touchEnd: [] })) {
    await touch(type, ...(await Promise.all(fingers.map((finger) => fromMiddle(page, ...finger)))));
  }
}

export const choose = (page, kind, name, buffer) =>
  page.locator(`input[name=${kind}]`).setInputFiles({ name, mimeType: 'application/octet-stream', buffer });

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

export async function addText(page, text) {
  await page.getByLabel('Text').fill(text);
  await press(page, 'Add');
}

export const LAYOUT_KEY = 'shortest-arc:layout:mug';
export const storedLayout = (page, product = 'mug') =>
  page.evaluate((key) => JSON.parse(localStorage.getItem(key)), LAYOUT_KEY.replace('mug', product));
