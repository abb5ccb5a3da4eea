import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { build } from 'vite';
import { beforeAll, describe, expect, test } from 'vitest';
import { entries } from '../../tools/aliases.js';
import { sampleCode } from '../support/doc-sample.js';
import { run, useScratchApps } from '../support/scratch-apps.js';
import { typeErrors } from '../support/types.js';

const { scratch, createApp } = useScratchApps();
const newest = (name) => `${name}@${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`;
let tarball;

/** Builds `file` as an app's bundler would, with or without its dependencies shaken into it, and runs it. */
async function buildAndRun(app, file, { shaken, define }) {
  const ssr = shaken ? { noExternal: true } : {};
  await build({ root: app, configFile: false, logLevel: 'error', define, ssr, build: { ssr: `${file}.ts` } });
  return run(app, 'node', `dist/${file}.js`).split('\n').at(-1);
}

beforeAll(() => {
  tarball = join(
    scratch,
    run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch).split('\n').at(-1),
  );
});

test('publint and Are the Types Wrong find no fault in the tarball', () => {
  const check = (...args) => spawnSync('npx', args, { encoding: 'utf8' });
  for (const { status, stdout } of [
    check('publint', 'run', tarball, '--strict'),
    check('attw', tarball, '--profile', 'esm-only'),
    // Only the core is CommonJS too.
    check('attw', tarball, '--entrypoints', '.'),
  ]) {
    expect(status, stdout).toBe(0);
  }
});

test('every link and picture of the packed pages leads to a packed file, and to its heading', () => {
  run(scratch, 'tar', '-xf', tarball);
  const root = join(scratch, 'package');
  const read = (page) => readFileSync(join(root, page), 'utf8').replace(/```[\s\S]*?```/g, '');
  const toAnchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-');
  const pages = readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.md'));
  expect(pages).toEqual(expect.arrayContaining(['README.md', 'CHANGELOG.md', 'docs/three.md']));
  for (const page of pages) {
    for (const [link, path, anchor] of read(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)/g)) {
      const target = path ? posix.join(posix.dirname(page), path) : page;
      expect.soft(existsSync(join(root, target)), `${page}: ${link}`).toBe(true);
      // TypeDoc answers for the anchors of its own pages.
      if (!anchor || page.startsWith('docs/api')) continue;
      const anchors = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, heading]) => toAnchor(heading));
      expect.soft(anchors, `${page}: ${link}`).toContain(anchor);
    }
  }
});

test("Jest runs the core as it is, and both adapters with the guide's configuration", () => {
  const app = createApp(tarball, 'jest@30', '@babel/preset-env@7', newest('three'), newest('@babylonjs/core'));
  writeFileSync(join(app, 'package.json'), '{ "private": true }');
  const jest = (file) => spawnSync('npx', ['jest', '--testRegex', file], { cwd: app, encoding: 'utf8' }).stderr;
  expect(jest('jest-core.js')).toMatch(/Tests: +1 passed, 1 total/);
  writeFileSync(join(app, 'jest.config.json'), sampleCode('other-libraries.md', 'jest'));
  expect(jest('jest-adapters.js')).toMatch(/Tests: +2 passed, 2 total/);
});

describe.each([
  ['three', ['three@0.170.0', '@types/three@0.170.0'], '@babylonjs'],
  ['three', [newest('three'), newest('@types/three')], '@babylonjs'],
  ['babylon', ['@babylonjs/core@7.54.0'], 'three'],
  ['babylon', [newest('@babylonjs/core')], 'three'],
])('the packed build in a %s app, with %s', (engine, packages, other) => {
  let app;
  beforeAll(() => {
    app = createApp(tarball, ...packages);
  });

  test.each([false, true])('runs without the other engine; tree-shaken: %s', async (shaken) => {
    expect(existsSync(join(app, 'node_modules', other))).toBe(false);
    expect(await buildAndRun(app, engine, { shaken })).toBe('works');
  });

  test.each([
    ['esnext', 'bundler'],
    ['nodenext', 'nodenext'],
    ['esnext', 'node'],
  ])('has types under %s and %s', (module, moduleResolution) => {
    expect(typeErrors([join(app, `${engine}.ts`)], { module, moduleResolution, types: ['node'] })).toEqual([]);
  });

  if (engine === 'babylon') {
    test.each(['alignInstances', 'surfaceFromHit', 'createDecal', 'SurfaceFollowBehavior'])(
      '%s brings its own side effects',
      async (call) => {
        expect(await buildAndRun(app, 'babylon-one-call', { shaken: true, define: { CALL: `'${call}'` } })).toBe(
          'works',
        );
      },
    );
  }
});

test('moduleResolution "node", which ignores the exports map, finds the same types for every subpath', () => {
  const app = createApp(tarball);
  const find = (entry, moduleResolution) =>
    ts.resolveModuleName(entry, join(app, 'app.ts'), { moduleResolution }, ts.sys).resolvedModule?.resolvedFileName;
  const subpaths = Object.keys(entries).filter((entry) => entry.includes('/'));
  expect(subpaths).toHaveLength(4);
  for (const entry of subpaths) {
    expect(find(entry, ts.ModuleResolutionKind.Node10), entry).toMatch(/\.d\.ts$/);
    expect(find(entry, ts.ModuleResolutionKind.Node10)).toBe(find(entry, ts.ModuleResolutionKind.Bundler));
  }
});
