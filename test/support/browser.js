import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import { preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from '../../tools/chromium.js';
import { PAGES_ROOT } from './build-sites.js';

const inTests = (path) => fileURLToPath(new URL(`../browser/${path}`, import.meta.url));

/**
 * Starts Chromium and the server that `serve` gives, and returns a function that opens a page, in a browser context of
 * its own. A test fails if its pages log an error, or ask for anything from elsewhere.
 *
 * With `reuse`, a call without options loads the same tab again. Its scripts start afresh, but are already compiled.
 */
export function useBrowser(serve, { reuse = false } = {}) {
  let server;
  let browser;
  let tab;
  const problems = [];
  beforeAll(async () => {
    server = await serve();
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) if (context !== tab?.context()) await context.close();
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  async function createPage(home, options) {
    const page = await browser.newPage({ viewport: { width: 1100, height: 640 }, ...options });
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    // With a function in place of the pattern, every request would be sent here and back.
    await page.route(new RegExp(`^(?!${home})`), (route) => {
      problems.push(`outside request: ${route.request().url()}`);
      return route.abort();
    });
    return page;
  }

  return async (path, options) => {
    const [home] = server.resolvedUrls.local;
    const isShared = reuse && !options;
    if (isShared) tab ??= await createPage(home);
    const page = isShared ? tab : await createPage(home, options);
    await page.goto(home + path);
    return page;
  };
}

/** `useBrowser` for test/browser/pages, which store nothing. */
export const usePages = () =>
  useBrowser(() => preview({ configFile: false, root: PAGES_ROOT, logLevel: 'error' }), { reuse: true });

/** Calls an export of a module in test/browser/pages. */
export function callInPage(page, file, name, ...args) {
  // As text, since the test runner rewrites `import()` in this file.
  return page.evaluate(`import('/${file}').then((module) => module.${name}(...${JSON.stringify(args)}))`);
}

/** A screenshot of a page or an element, as pixels. With a name, it is also saved to look at. */
export async function shoot(target, name, options) {
  const { width, height, data } = PNG.sync.read(
    await target.screenshot({ path: name && inTests(`screenshots/${name}.png`), ...options }),
  );
  const pixels = Array.from({ length: width * height }, (_, i) => [data[4 * i], data[4 * i + 1], data[4 * i + 2]]);
  return { width, height, pixels };
}
