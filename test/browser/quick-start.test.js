/** Runs each guide's quick start, and three's drag, as they are written and with a real pointer. */
import { expect, test } from 'vitest';
import { useApps } from '../support/apps.js';
import { shoot } from '../support/browser.js';
import { sampleCode } from '../support/doc-sample.js';
import { expectDragging } from '../support/drag-page.js';

const orbit = `${sampleCode('three/dragging.md', 'orbit')}
  import * as T from 'three';
  import { OrbitControls as Controls } from 'three/addons/controls/OrbitControls.js';
  const renderer = new T.WebGLRenderer();
  renderer.setSize(400, 200);
  document.body.append(renderer.domElement);
  const camera = new T.OrthographicCamera(-4, 4, 2, -2).translateZ(5);
  const wall = new T.Mesh(new T.PlaneGeometry(8, 4));
  const prop = new T.Group().add(new T.Mesh(new T.BoxGeometry().translate(0, 0, 0.5)));
  const scene = new T.Scene().add(wall, prop);
  makeDraggable([prop], wall, new Controls(camera, renderer.domElement));
  renderer.setAnimationLoop(() => renderer.render(scene, camera));
  window.positions = () => ({ prop: prop.position.toArray(), camera: camera.position.toArray() });`;

const open = useApps('place', {
  three: sampleCode('three.md', 'quick-start'),
  babylon: sampleCode('babylon.md', 'quick-start'),
  orbit,
});

/** The marker's pixels, from the middle of the 400 × 200 page, where the ball is. */
async function markerPixels(page, name) {
  const { pixels, width } = await shoot(page, name);
  return pixels.flatMap(([r, , b], i) => (r > b + 60 ? [[(i % width) - 199.5, Math.floor(i / width) - 99.5]] : []));
}

test.each(['three', 'babylon'])('%s: the marker stands under the pointer, and points outwards', async (engine) => {
  const page = await open(engine);
  await page.waitForSelector('canvas');
  // To the ball's right, and then on its underside.
  for (const [x, y] of [
    [1, 0],
    [0, 1],
  ]) {
    const along = async () => {
      await page.mouse.move(200 + 50 * x, 100 + 50 * y, { steps: 2 });
      const pixels = await markerPixels(page, `${engine}-quick-start`);
      return pixels.filter(([u, v]) => Math.abs(u * y - v * x) < 10).map(([u, v]) => u * x + v * y);
    };
    await expect.poll(async () => (await along()).length, { timeout: 30_000 }).toBeGreaterThan(50);
    // From 4 away, the normal there is 43° off the view axis. So the cone's tip, 1.4 from the centre, is 77 pixels out,
    // and its base, of radius 0.1, reaches 5 pixels inside the pointer.
    const reach = await along();
    expect(Math.abs(Math.min(...reach) - 45)).toBeLessThan(4);
    expect(Math.abs(Math.max(...reach) - 77)).toBeLessThan(5);
  }
  await page.mouse.move(10, 10);
  await expect.poll(() => markerPixels(page), { timeout: 30_000 }).toEqual([]);
});

test('three: a prop is dragged beside OrbitControls', async () => {
  await expectDragging(await open('orbit'));
});
