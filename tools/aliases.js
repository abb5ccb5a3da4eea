import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../', import.meta.url);
const { name, exports } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

/** Each entry of the exports map, by the name that users import, with the source file behind it. */
export const entries = Object.fromEntries(
  Object.entries(exports)
    .filter(([, target]) => typeof target === 'object')
    .map(([path, target]) => [
      name + path.slice(1),
      (target.import ?? target).default.replace(/^\.\/dist\/esm\/(.*)js$/, '$1ts'),
    ]),
);

/** Lets the tests and the demo import the package by name, straight from its source. */
export const alias = Object.entries(entries).map(([entry, file]) => ({
  find: new RegExp(`^${entry}$`),
  replacement: fileURLToPath(new URL(file, root)),
}));
