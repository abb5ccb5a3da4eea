/** Runs the guide's own React Three Fiber sample, with a real pointer. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { preview } from 'vite';
import { afterAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import * as g from '../support/geometry.js';

const ZOOM = 60;
const [, sample] = readFileSync('docs/three/placing.md', 'utf8').match(/```tsx\n([\s\S]*?)```/);
const app = `${sample}
  import { Canvas } from '@react-three/fiber';
  import { createRoot } from 'react-dom/client';
  import { SurfaceFollower } from 'shortest-arc/three';
  createRoot(document.body).render(
    <Canvas orthographic camera={{ zoom: ${ZOOM} }} onCreated={(state) => Object.assign(window, { state, SurfaceFollower })}>
      <Pinboard />
    </Canvas>,
  );`;

const site = mkdtempSync(join(tmpdir(), 'shortest-arc-react-'));
afterAll(() => rmSync(site, { recursive: true }));

const open = useBrowser(async () => {
  await build({
    stdin: { contents: app, loader: 'tsx', resolveDir: process.cwd() },
    alias: { 'shortest-arc/three': './adapters/three/place/index.ts' },
    bundle: true,
    jsx: 'automatic',
    outfile: join(site, 'app.js'),
    logLevel: 'error',
  });
  const head = '<!doctype html><link rel="icon" href="data:,"><script defer src="app.js"></script>';
  writeFileSync(join(site, 'index.html'), `${head}<body style="margin: 0; height: 100vh">`);
  return preview({ configFile: false, logLevel: 'error', build: { outDir: site } });
});

test('the pin rests on a mesh and on a drei Instance, and follows it', async () => {
  const page = await open('', { viewport: { width: 400, height: 200 } });
  await page.waitForFunction(() => window.state?.gl.info.render.frame > 3);
  const pin = () => page.evaluate(() => window.state.scene.getObjectByName('pin').position.toArray());
  for (const [centre, radius] of [
    [-1.5, 1],
    [1.5, 0.8],
  ]) {
    await page.mouse.move(200 + ZOOM * (centre + 0.3), 100 - ZOOM * 0.4);
    const normal = g.unit([0.3, 0.4, Math.sqrt(radius ** 2 - 0.25)]);
    const expected = g.plus([centre, 0, 0], g.times(normal, radius + 0.15));
    await expect.poll(async () => g.distance(await pin(), expected), { timeout: 10_000 }).toBeLessThan(0.005);
  }
  const landed = await page.evaluate(() => {
    const { scene } = window.state;
    const follower = new window.SurfaceFollower(scene.getObjectByName('pin'), scene);
    return follower.update(0) && follower.surface.point.toArray();
  });
  expect(g.distance(landed, [1.5, 0, 0])).toBeCloseTo(0.8, 2);
});
