import { expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';
import * as g from '../support/geometry.js';

const open = usePages();

async function begin(rightHanded, kind) {
  const page = await open('', { viewport: { width: 400, height: 300 }, hasTouch: kind === 'touch' });
  const call = (name, ...args) => callInPage(page, 'drag.js', name, ...args);
  const devtools = await page.context().newCDPSession(page);
  // Playwright's screen takes one finger, and Babylon would ignore a second.
  if (kind === 'touch') await devtools.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 5 });
  await call('build', rightHanded);
  /** Each finger is `[id, world point]`. */
  async function touch(type, ...fingers) {
    const touchPoints = await Promise.all(fingers.map(async ([id, at]) => ({ id, ...(await call('project', at)) })));
    await devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  const hover = async (at) => page.mouse.move(...Object.values(await call('project', at)));
  const pointer =
    kind === 'touch'
      ? {
          down: (at) => touch('touchStart', [0, at]),
          move: (at) => touch('touchMove', [0, at]),
          up: () => touch('touchEnd'),
        }
      : { down: (at) => hover(at).then(() => page.mouse.down()), move: hover, up: () => page.mouse.up() };
  /** Whether a drag on the bare floor turns the camera. */
  async function orbits() {
    const before = (await call('state')).camera;
    await pointer.down([-3, 0, 3]);
    for (const x of [-2, -1, 0]) await pointer.move([x, 0, 3]);
    await pointer.up();
    return Math.abs((await call('state')).camera[0] - before[0]) > 1e-3;
  }
  return { call, touch, pointer, orbits, start: await call('state') };
}

test.each([
  [false, 'mouse', 'release'],
  [true, 'touch', 'release'],
  [true, 'mouse', 'dispose'],
  [false, 'touch', 'cancel'],
])('right-handed %s, by %s: the camera keeps still until the %s', async (rightHanded, kind, ending) => {
  const { call, touch, pointer, orbits, start } = await begin(rightHanded, kind);
  await pointer.down([0.3, 1, 0.2]);
  for (const x of [-0.7, -1.7]) await pointer.move([x, 1, 1.2]);
  const dragged = await call('state');
  expect(g.distance(dragged.crates[0], [-2, 0.5, 1])).toBeLessThan(0.08);
  expect(dragged.camera).toEqual(start.camera);
  if (ending === 'dispose') await call('dispose');
  await (ending === 'cancel' ? touch('touchCancel') : pointer.up());
  const ended = await call('state');
  expect(ended.camera).toEqual(start.camera);
  expect(ended.crates).toEqual((ending === 'cancel' ? start : dragged).crates);
  expect(await orbits()).toBe(true);
});

test('a second finger does not take the crate, but may drag another', async () => {
  const { call, touch, orbits, start } = await begin(false, 'touch');
  const first = [0, [0.3, 1, 0]];
  await touch('touchStart', first);
  await touch('touchStart', first, [1, [-0.3, 1, 0]]);
  await touch('touchMove', first, [1, [-3, 1, 0]]);
  await touch('touchEnd', [1, [-3, 1, 0]]);
  expect(g.distance((await call('state')).crates[0], start.crates[0])).toBeLessThan(0.05);
  await touch('touchStart', first, [2, [3, 1, 0]]);
  await touch('touchMove', [0, [0.3, 1, -2]], [2, [3, 1, 1]]);
  await touch('touchEnd', [0, [0.3, 1, -2]]);
  await touch('touchMove', [2, [3, 1, 2]]);
  await touch('touchEnd');
  const { camera, crates } = await call('state');
  expect(g.largestGap(crates.flat(), [0, 0.5, -2, 3, 0.5, 2]), `${crates}`).toBeLessThan(0.08);
  expect(camera).toEqual(start.camera);
  expect(await orbits()).toBe(true);
});
