/** Runs the decal guides' own samples that need a browser. Each app shows 100 pixels to the unit. */
import { expect, test } from 'vitest';
import { useApps } from '../support/apps.js';
import { shoot } from '../support/browser.js';
import { sampleCode } from '../support/doc-sample.js';

const three = `${sampleCode('three/decals.md', 'printText')}
  import * as T from 'three';
  const model = new T.Mesh(new T.PlaneGeometry(4, 2), new T.MeshBasicMaterial({ color: 'blue' }));
  const camera = new T.OrthographicCamera(-2, 2, 1, -1, -1, 1);
  const renderer = new T.WebGLRenderer({ preserveDrawingBuffer: true });
  renderer.setSize(400, 200);
  document.body.append(renderer.domElement);
  printText(new T.Raycaster(new T.Vector3(0, 0, 1), new T.Vector3(0, 0, -1)).intersectObject(model)[0], 'LT', 1.28);
  renderer.render(new T.Scene().add(model, new T.AmbientLight('white', 3)), camera);
  window.drawn = true;`;

const babylon = `${sampleCode('babylon/decals.md', 'printText')}
  import '@babylonjs/core/Culling/ray.js';
  import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
  import { Engine } from '@babylonjs/core/Engines/engine.js';
  import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
  import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
  import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
  import { Scene } from '@babylonjs/core/scene.js';
  const canvas = document.body.appendChild(Object.assign(document.createElement('canvas'), { width: 400, height: 200 }));
  const scene = new Scene(new Engine(canvas, false, { preserveDrawingBuffer: true }));
  const view = { mode: FreeCamera.ORTHOGRAPHIC_CAMERA, orthoLeft: -2, orthoRight: 2, orthoTop: 1, orthoBottom: -1 };
  Object.assign(new FreeCamera('camera', new Vector3(0, 0, -5)), view);
  new HemisphericLight('light', new Vector3(0, 0, -1)).specular.setAll(0);
  const model = CreatePlane('wall', { width: 4, height: 2 });
  model.material = new StandardMaterial('blue');
  model.material.diffuseColor.set(0, 0, 1);
  printText(scene.pick(200, 100), 'LT', 1.28);
  scene.executeWhenReady(() => {
    scene.render();
    window.drawn = true;
  });`;

const react = `${sampleCode('three/decals.md', 'Sticker')}
  import { StrictMode } from 'react';
  import { Canvas } from '@react-three/fiber';
  import { createRoot } from 'react-dom/client';
  import { MeshBasicMaterial, Object3D } from 'three';
  const material = new MeshBasicMaterial({ color: 'red' });
  // Every decal that was ever added, and whether its geometry has been disposed.
  window.made = new Map();
  const { add } = Object3D.prototype;
  Object3D.prototype.add = function (child) {
    if (child.isDecal) {
      made.set(child, false);
      child.geometry.addEventListener('dispose', () => made.set(child, true));
    }
    return add.call(this, child);
  };
  const root = createRoot(document.body);
  window.show = (size) =>
    root.render(
      <StrictMode>
        <Canvas orthographic camera={{ zoom: 100 }} onCreated={(state) => Object.assign(window, { state })}>
          <StrictMode>{size && <Ball size={size} material={material} />}</StrictMode>
        </Canvas>
      </StrictMode>,
    );
  show(0.2);`;

const open = useApps('decal', { three, babylon, react });

const red = ([r, g, b]) => r > 150 && g < 60 && b < 100;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const span = (values) => Math.max(...values) - Math.min(...values) + 1;

async function redPixels(page, name) {
  const { pixels, width } = await shoot(page, name);
  return pixels.flatMap((pixel, i) => (red(pixel) ? { x: i % width, y: Math.floor(i / width) } : []));
}

test.each(['three', 'babylon'])('%s: text is upright, not mirrored, and of its own shape', async (engine) => {
  const page = await open(engine);
  await page.waitForFunction('window.drawn');
  const ink = await redPixels(page, `${engine}-text`);
  // A pixel of the recipe's canvas is a pixel here.
  const [width, height] = await page.evaluate(() => {
    const pen = Object.assign(document.createElement('canvas').getContext('2d'), { font: 'bold 96px sans-serif' });
    const box = pen.measureText('LT');
    return [box.actualBoundingBoxLeft + box.actualBoundingBoxRight, box.actualBoundingBoxAscent];
  });
  const [xs, ys] = [ink.map(({ x }) => x), ink.map(({ y }) => y)];
  expect(Math.hypot(span(xs) - width, span(ys) - height)).toBeLessThan(4);
  // An L's stem is at the far left and its weight is low. A T's weight is high.
  const stem = ink.filter(({ x }) => x < Math.min(...xs) + 5);
  expect(span(stem.map(({ y }) => y))).toBeGreaterThan(0.9 * height);
  const [left, right] = [-1, 1].map((side) => mean(ink.filter(({ x }) => side * (x - 200) > 0).map(({ y }) => y)));
  expect(left - right).toBeGreaterThan(8);
});

test('under StrictMode a click leaves one decal, and none outlives its component', async () => {
  const page = await open('react');
  await page.waitForFunction(() => window.state?.gl.info.render.frame > 3);
  const expectDecals = (shown, gone) =>
    expect
      .poll(() => page.evaluate('[...made].map(([decal, disposed]) => [!!decal.parent, disposed]).sort()'), {
        timeout: 30_000,
      })
      .toEqual([...Array(gone).fill([false, true]), ...Array(shown).fill([true, false])]);

  // StrictMode runs the effect of each new component twice.
  await page.mouse.click(200, 100);
  await expectDecals(1, 1);
  await page.mouse.click(200, 60);
  await expectDecals(2, 2);
  await page.evaluate('show(0.3)');
  await expectDecals(2, 4);
  await expect.poll(async () => span((await redPixels(page)).map(({ x }) => x)), { timeout: 30_000 }).toBe(30);
  await page.evaluate('show(null)');
  await expectDecals(0, 6);
});
