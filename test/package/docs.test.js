import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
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

/** What the samples take for granted, as the guides say. */
const GIVEN = {
  three: `import type * as Given from 'three';
    declare const scene: Given.Scene, raycaster: Given.Raycaster, renderer: Given.WebGLRenderer, model: Given.Group, terrain: Given.Mesh, tree: Given.Mesh;`,
  babylon: `import type * as Given from '@babylonjs/core';
    declare const scene: Given.Scene, model: Given.AbstractMesh, terrain: Given.Mesh, tree: Given.Mesh;`,
};

test('every code sample type-checks against the built package', () => {
  const files = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/```(tsx?|jsx?)\n([\s\S]*?)```/g)].map(([, language, code], i) => {
      const file = join(scratch, `${page.replace(/\W/g, '-')}-${i}.${language.replace('j', 't')}`);
      writeFileSync(file, `${GIVEN[code.includes('babylon') ? 'babylon' : 'three']}\n${code}`);
      return file;
    }),
  );
  expect(files.length).toBeGreaterThan(20);
  expect(
    typeErrors(files, { module: 'esnext', moduleResolution: 'bundler', jsx: 'react-jsx', types: ['webxr'] }),
  ).toEqual([]);
});

test('every link leads somewhere', () => {
  for (const page of pages) {
    for (const [, path] of readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)) {
      expect(existsSync(join(dirname(page), path)), `${page}: ${path}`).toBe(true);
    }
  }
});

test('the API reference is what `npm run docs` writes', () => {
  const fresh = join(scratch, 'api');
  execFileSync('npx', ['typedoc', '--out', fresh]);
  const contents = (folder) => markdownIn(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(contents('docs/api')).toEqual(contents(fresh));
});
