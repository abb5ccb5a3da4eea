/**
 * Builds the two sites that the browser tests open, once for all test files: the demo, and test/browser/pages. Served as
 * source, each page would first fetch some hundreds of modules.
 */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { alias } from '../../tools/aliases.js';
import { kernel } from '../../tools/kernel-plugin.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const PAGES_ROOT = inProject('test/browser/pages');

/** Whether the site in `folder`/dist is newer than all that it is built from. */
function isBuilt(folder, ...otherFolders) {
  const builtAt = statSync(inProject(`${folder}/dist/index.html`), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = [folder, ...otherFolders, 'adapters', 'src', 'tools'].flatMap((each) =>
    readdirSync(inProject(each), { recursive: true }).map((path) => join(each, path)),
  );
  return [...sources, 'vite.config.js', 'package-lock.json']
    .filter((path) => !path.startsWith(join(folder, 'dist')))
    .every((path) => statSync(inProject(path)).mtimeMs < builtAt);
}

/** Each module keeps its name and its exports, for `callInPage`. */
function buildPages() {
  const files = readdirSync(PAGES_ROOT).filter((name) => /\.(js|html)$/.test(name));
  return build({
    configFile: false,
    root: PAGES_ROOT,
    logLevel: 'error',
    plugins: [kernel()],
    resolve: { alias },
    build: {
      minify: false,
      modulePreload: false,
      reportCompressedSize: false,
      rolldownOptions: {
        input: files.map((name) => join(PAGES_ROOT, name)),
        preserveEntrySignatures: 'allow-extension',
        output: { entryFileNames: '[name].js' },
      },
    },
  });
}

export async function setup() {
  if (!isBuilt('demo')) await build({ logLevel: 'error' });
  if (!isBuilt('test/browser/pages', 'test/support')) await buildPages();
}
