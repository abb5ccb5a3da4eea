import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { typeErrors } from '../support/types.js';

// Within the package, so that its name resolves to the build.
const scratch = mkdtempSync(resolve('test/package/scratch-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const markdownIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .sort();
const pages = [
  'README.md',
  ...markdownIn('docs')
    .filter((name) => !name.startsWith('api'))
    .map((name) => `docs/${name}`),
];

/** The names that samples take for granted, as the guides say, with their types in each engine. */
const GIVEN = {
  three: {
    scene: 'Scene',
    raycaster: 'Raycaster',
    renderer: 'WebGLRenderer',
    model: 'Group',
    terrain: 'Mesh',
    tree: 'Mesh',
  },
  '@babylonjs/core': { scene: 'Scene', model: 'AbstractMesh', terrain: 'Mesh', tree: 'Mesh' },
};

/** Samples that a reader pastes into an empty page, so that they may take nothing for granted. */
const COMPLETE = ['quick-start', 'first-example'];

/** A sample, after declarations of the given names that it does not declare itself. */
function withGivenNames(code) {
  const engine = code.includes('babylon') ? '@babylonjs/core' : 'three';
  const declarations = Object.entries(GIVEN[engine])
    .filter(([name]) => !new RegExp(`^(export )?(const|let) ${name}\\b`, 'm').test(code))
    .map(([name, type]) => `declare const ${name}: import('${engine}').${type};\n`);
  return `${declarations.join('')}${code}`;
}

test('every code sample type-checks against the built package', () => {
  const sample = /(?:<!-- sample: (\S+) -->\s*)?```(tsx?|jsx?)\n([\s\S]*?)```/g;
  const files = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(sample)].map(([, name, language, code], i) => {
      const file = join(scratch, `${page.replace(/\W/g, '-')}-${i}.${language.replace('j', 't')}`);
      // The export makes each file a module, with names of its own.
      writeFileSync(file, `${COMPLETE.includes(name) ? code : withGivenNames(code)}\nexport {};\n`);
      return file;
    }),
  );
  expect(files.length).toBeGreaterThan(20);
  expect(
    typeErrors(files, { module: 'esnext', moduleResolution: 'bundler', jsx: 'react-jsx', types: ['webxr'] }),
  ).toEqual([]);
});

test('the API reference is what `npm run docs` writes', () => {
  const fresh = join(scratch, 'api');
  execFileSync('npx', ['typedoc', '--out', fresh]);
  const contents = (folder) => markdownIn(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(contents('docs/api')).toEqual(contents(fresh));
});
