// These run the build in dist, which `npm run test:browser` makes first.
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import * as adapter from '../../adapters/babylon/index.js';
import * as core from '../../src/index.js';
import { shoot, useBrowser } from '../support/browser.js';

const read = (path) => readFileSync(path, 'utf8');
const { unpkg, jsdelivr } = JSON.parse(read('package.json'));
const GUIDE = read('docs/no-bundler.md');
const [scriptTag, playground, importMap] = [...GUIDE.matchAll(/```\w+\n([\s\S]*?)```/g)].map(([, code]) => code);
const CHECKS = '/test/browser/pages/plain';
const SCRIPT = '/node_modules/shortest-arc/dist/shortest-arc.babylon.js';

const PAGES = {
  '/script-tag.html': scriptTag,
  '/import-map.html': importMap,
  '/babylon-only.html':
    '<canvas width="400" height="300"></canvas><script src="node_modules/babylonjs/babylon.js"></script>',
};

/** Serves files as they are, with this package where npm would put it. */
async function servePlainly() {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const file = `.${pathname.replace('/node_modules/shortest-arc/', '/')}`;
    const send = (type, body) => response.writeHead(200, { 'content-type': `text/${type}; charset=utf-8` }).end(body);
    if (PAGES[pathname]) send('html', `<!doctype html><link rel="icon" href="data:,">${PAGES[pathname]}`);
    else if (file.endsWith('.js') && existsSync(file)) send('javascript', readFileSync(file));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { resolvedUrls: { local: [`http://127.0.0.1:${server.address().port}/`] }, close: () => server.close() };
}

const open = useBrowser(servePlainly);

/** Each sample draws a ball with spikes. A bare ball has at most two edges in a row of pixels. */
async function expectSpikyBall(page) {
  const edgesPerRow = async () => {
    const { pixels, height } = await shoot(page.locator('canvas'));
    const isBack = (pixel) => pixel.every((value, i) => value === pixels[0][i]);
    return pixels.filter((pixel, i) => i > 0 && isBack(pixel) !== isBack(pixels[i - 1])).length / height;
  };
  await expect.poll(edgesPerRow, { timeout: 60_000 }).toBeGreaterThan(2.5);
}

describe('the script for the global BABYLON', () => {
  test('is the file that package.json names, and is minified', () => {
    expect([unpkg, jsdelivr]).toEqual(Array(2).fill('./dist/shortest-arc.babylon.js'));
    expect(read(unpkg)).not.toMatch(/\/\*\*|^import /m);
  });

  test('loads before there is an engine, defines one global, and runs every call', async () => {
    const page = await open('babylon-only.html');
    const globals = () => page.evaluate('Object.keys(globalThis)');
    const before = await globals();
    await page.addScriptTag({ url: SCRIPT });
    expect((await globals()).filter((name) => !before.includes(name))).toEqual(['ShortestArc']);
    expect(await page.evaluate('BABYLON.EngineStore.Instances.length')).toBe(0);
    expect(await page.evaluate('Object.keys(ShortestArc).sort()')).toEqual(Object.keys({ ...core, ...adapter }).sort());

    for (const name of ['core', 'babylon']) await page.addScriptTag({ url: `${CHECKS}/${name}-checks.js` });
    const faults = await page.evaluate(() => {
      const engine = new BABYLON.Engine(document.querySelector('canvas'));
      return runChecks(ShortestArc, { ...coreChecks, ...babylonChecks }, () => createBabylonWorld(engine));
    });
    expect(faults).toEqual({});
  });

  test('finds on the global every name that the adapter imports by deep path', async () => {
    const folder = 'dist/esm/adapters/babylon';
    const names = readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith('.js'))
      .flatMap((file) => [...read(`${folder}/${file}`).matchAll(/import \{(.*)\} from '@babylonjs/g)])
      .flatMap(([, list]) => list.split(',').map((name) => name.trim().split(' ')[0]));
    expect(names).toContain('Vector3');
    const page = await open('babylon-only.html');
    expect(await page.evaluate((all) => all.filter((name) => BABYLON[name] === undefined), names)).toEqual([]);
  });

  test("draws the guide's page", async () => {
    await expectSpikyBall(await open('script-tag.html'));
  });

  test("draws the guide's Playground scene, run twice beside an AMD loader such as its editor's", async () => {
    const page = await open('babylon-only.html');
    const code = playground.replace(/https:[^']*/, SCRIPT);
    await page.addScriptTag({
      type: 'module',
      content: `${code}
        globalThis.define = Object.assign(() => console.error('The AMD loader was called.'), { amd: {} });
        const engine = new BABYLON.Engine(document.querySelector('canvas'));
        (await createScene()).dispose();
        const scene = await createScene();
        engine.runRenderLoop(() => scene.render());`,
    });
    await expectSpikyBall(page);
  });

  test('also loads through import()', async () => {
    const page = await open('babylon-only.html');
    expect(await page.evaluate(`import('${SCRIPT}').then(() => typeof ShortestArc.scatter)`)).toBe('function');
  });
});

describe('three.js by import map', () => {
  test("draws the guide's page, and runs every call", async () => {
    const page = await open('import-map.html');
    await expectSpikyBall(page);
    await page.addScriptTag({ url: `${CHECKS}/core-checks.js` });
    expect(await page.evaluate(`import('${CHECKS}/three-checks.js').then(({ faults }) => faults)`)).toEqual({});
  });

  test("loads the other entries from the files in the guide's table", async () => {
    const rows = [...GUIDE.matchAll(/^\| `(shortest-arc\S*)` +\| `(\S*)`/gm)];
    const imports = {
      'three/tsl': '/node_modules/three/build/three.tsl.js',
      'three/webgpu': '/node_modules/three/build/three.webgpu.js',
      ...Object.fromEntries(rows.map(([, name, file]) => [name, `/node_modules/shortest-arc/dist/esm/${file}`])),
    };
    const page = await open('babylon-only.html');
    await page.addScriptTag({ type: 'importmap', content: JSON.stringify({ imports }) });
    expect(await page.evaluate("import('shortest-arc/shaders').then(({ glsl }) => glsl)")).toContain('quatFromTo');
    expect(await page.evaluate("import('shortest-arc/three/tsl').then(Object.keys)")).toContain('quatFromTo');
  });
});
