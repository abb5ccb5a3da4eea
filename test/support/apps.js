import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { preview } from 'vite';
import { afterAll } from 'vitest';
import { useBrowser } from './browser.js';

/**
 * Bundles each of `apps`, which is TSX by name, and returns a function that opens one as a page. `folder` is the part of
 * the adapters that stands for the package.
 */
export function useApps(folder, apps) {
  const site = mkdtempSync(join(tmpdir(), 'shortest-arc-apps-'));
  afterAll(() => rmSync(site, { recursive: true }));
  const alias = Object.fromEntries(
    ['three', 'babylon'].map((engine) => [`shortest-arc/${engine}`, `./adapters/${engine}/${folder}/index.ts`]),
  );
  const open = useBrowser(async () => {
    for (const [name, contents] of Object.entries(apps)) {
      await build({
        stdin: { contents, loader: 'tsx', resolveDir: process.cwd() },
        alias,
        bundle: true,
        jsx: 'automatic',
        outfile: join(site, `${name}.js`),
        logLevel: 'error',
      });
      const head = `<!doctype html><link rel="icon" href="data:,"><script defer src="${name}.js"></script>`;
      writeFileSync(join(site, `${name}.html`), `${head}<body style="margin: 0; height: 100vh">`);
    }
    return preview({ configFile: false, logLevel: 'error', build: { outDir: site } });
  });
  return (name) => open(`${name}.html`, { viewport: { width: 400, height: 200 } });
}
