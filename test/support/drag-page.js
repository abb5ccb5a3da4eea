import { expect } from 'vitest';
import * as g from './geometry.js';

/**
 * Drags a unit cube over a wall, by mouse and by touch. The page shows them head on from (0, 0, 5), at 50 pixels to the
 * unit, with the cube in the middle. Its `positions()` gives where the cube and the camera are.
 */
export async function expectDragging(page) {
  await page.waitForFunction('window.positions');
  const frames = () => page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
  async function expectProp(position) {
    await frames();
    const { prop, camera } = await page.evaluate('positions()');
    expect(g.distance(prop, position)).toBeLessThan(1e-4);
    expect(g.distance(camera, [0, 0, 5])).toBeLessThan(1e-6);
  }
  async function dragMouse(from, to) {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 2 });
    await page.mouse.up();
  }

  await frames();
  await dragMouse([215, 110], [315, 60]);
  await page.mouse.move(305, 55);
  await expectProp([2, 1, 0]);

  // A second finger comes and goes, and then the browser cancels the first.
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
  const first = { id: 1, x: 300, y: 50 };
  await touch('touchStart', first);
  await touch('touchStart', first, { id: 2, x: 310, y: 60 });
  await touch('touchMove', first, { id: 2, x: 350, y: 150 });
  await touch('touchEnd', { id: 2, x: 350, y: 150 });
  await expectProp([2, 1, 0]);
  await touch('touchMove', { ...first, x: 100 });
  await expectProp([-2, 1, 0]);
  await touch('touchCancel');
  await expectProp([2, 1, 0]);

  // Beside the cube, the camera has its controls back.
  await dragMouse([50, 150], [80, 150]);
  await frames();
  const { prop, camera } = await page.evaluate('positions()');
  expect(g.distance(prop, [2, 1, 0])).toBeLessThan(1e-4);
  expect(camera[0]).toBeLessThan(-0.1);
}
