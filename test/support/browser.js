import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { alias } from '../../tools/aliases.js';
import { launchChromium } from '../../tools/chromium.js';
import { kernel } from '../../tools/kernel-plugin.js';

const inTests = (path) => fileURLToPath(new URL(`../browser/${path}`, import.meta.url));

/** Serves test/browser/pages, with the package's source behind its name. */
export function servePages() {
  return createServer({
    configFile: false,
    root: inTests('pages'),
    cacheDir: 'node_modules/.vite-pages',
    logLevel: 'error',
    plugins: [kernel()],
    resolve: { alias },
    optimizeDeps: { entries: ['*.js'] },
  }).then((server) => server.listen());
}

/**
 * Starts Chromium and the server that `serve` gives, and returns a function that opens a page.
 * A test fails if its pages log an error, or ask for anything from elsewhere.
 */
export function useBrowser(serve) {
  let server;
  let browser;
  const problems = [];
  beforeAll(async () => {
    server = await serve();
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });
  return async (path, options) => {
    const [home] = server.resolvedUrls.local;
    const page = await browser.newPage({ viewport: { width: 1100, height: 640 }, ...options });
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    await page.route(
      (url) => !url.href.startsWith(home),
      (route) => {
        problems.push(`outside request: ${route.request().url()}`);
        return route.abort();
      },
    );
    await page.goto(home + path);
    return page;
  };
}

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
