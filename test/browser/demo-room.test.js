import { PerspectiveCamera, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { cameraPosition } from '../../demo/shared/gestures.js';
import { SCENES } from '../../demo/shared/scene-data.js';
import { frames } from '../support/demo-clock.js';
import { DESKTOP, fingersOn, PAGES, PHONE, press, set, useDemo } from '../support/demo-page.js';
import { changed, expectCount, keepPicture, measure, VIEW_TOP, view } from '../support/demo-pixels.js';

/** Points of the room with their normals, from its dimensions. The ceiling slopes, and the underside is the shelf's. */
const SPOTS = {
  floor: [
    [-0.55, -1.1, 0.85],
    [0, 1, 0],
  ],
  wall: [
    [-1.875, 0.3, 0.5],
    [1, 0, 0.16],
  ],
  ceiling: [
    [-0.1, 1.4, 0.5],
    [0, -1, 0.2],
  ],
  underside: [
    [1.14, 0.22, -0.8],
    [0.55, -0.8, 0.25],
  ],
};
/** It is clear of the bugs, which a prop would push aside. */
const BACK_WALL = [
  [0.35, 0, -0.9],
  [0, 0, 1],
];
/** How far above its base the middle of a toadstool's cap is. */
const CAP = 0.21;

const teal = ([r, g, b]) => g > 90 && g > 1.8 * r && b > 1.8 * r;
const scarlet = ([r, g, b]) => r > 120 && r > 2.8 * g && r > 2.8 * b;

/** Returns a function that gives the page's pixel for the point `height` above a spot. */
async function projector(page) {
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const camera = new PerspectiveCamera();
  camera.position.set(...cameraPosition(SCENES.room.view));
  camera.lookAt(0, 0, 0);
  const focalLength = Math.min(width, height) / 2 / Math.tan(SCENES.room.look.fieldOfView / 2);
  const toPixel = ([point, normal], above = 0) => {
    const seen = camera.worldToLocal(new Vector3(...normal).setLength(above).add(new Vector3(...point)));
    return [x + width / 2 - (focalLength * seen.x) / seen.z, y + height / 2 + (focalLength * seen.y) / seen.z];
  };
  /** How many pixels lie between the middle of what has turned scarlet and the cap of a toadstool on `spot`. */
  const missOfCap = (before, after, spot) => {
    const pixels = after.pixels.map((pixel, i) => (scarlet(before.pixels[i]) ? [] : pixel));
    const cap = measure({ ...after, pixels }, scarlet);
    const [capX, capY] = toPixel(spot, CAP);
    return Math.hypot(x + cap.x * after.width - capX, y + VIEW_TOP + cap.y * after.height - capY);
  };
  return { toPixel, missOfCap };
}

const open = useDemo();

describe.each(PAGES)('%s', (engine, path) => {
  async function openRoom(device) {
    const page = await open(path, { ...device, reducedMotion: 'reduce' });
    await expectCount(page, teal).toBeGreaterThan(4000);
    await press(page, 'Toadstool');
    await page.evaluate('scrollTo(0, 0)');
    return { page, ...(await projector(page)) };
  }

  test('a click stands a prop on any surface, the mouse drags it, and Escape puts it back', async () => {
    const { page, toPixel, missOfCap } = await openRoom(DESKTOP);
    let before = await view(page);
    for (const [name, spot] of Object.entries(SPOTS)) {
      await page.mouse.click(...toPixel(spot));
      const after = await view(page);
      expect(missOfCap(before, after, spot), name).toBeLessThan(6);
      before = after;
    }

    await page.mouse.move(...toPixel(SPOTS.floor, CAP));
    await page.mouse.down();
    await page.mouse.move(...toPixel(BACK_WALL, CAP));
    expect(missOfCap(before, await view(page), BACK_WALL)).toBeLessThan(10);
    await page.keyboard.press('Escape');
    // Nor does the camera move, before the release or after it.
    await page.mouse.move(...toPixel(SPOTS.wall));
    await page.mouse.up();
    expect(changed(before, await view(page))).toBe(0);
    await keepPicture(page, `${engine}-room`);

    // The bugs have been at rest, as the page was asked for less motion.
    await set(page, { bugs: 1 });
    await frames(page, 5);
    expect(changed(before, await view(page))).toBeGreaterThan(300);

    await page.mouse.move(5, 400);
    await page.mouse.down();
    await page.mouse.move(60, 400);
    await page.mouse.up();
    expect(changed(before, await view(page))).toBeGreaterThan(10_000);
  });

  test('on a phone it fits, a tap stands a prop, a finger drags it, and a second finger calls that off', async () => {
    const { page, toPixel, missOfCap } = await openRoom(PHONE);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    const bare = await view(page);
    await page.touchscreen.tap(...toPixel(SPOTS.ceiling));
    expect(missOfCap(bare, await view(page), SPOTS.ceiling)).toBeLessThan(6);

    const touch = await fingersOn(page);
    await touch('touchStart', toPixel(SPOTS.ceiling, CAP));
    await touch('touchMove', toPixel(BACK_WALL, CAP));
    await touch('touchEnd');
    const dropped = await view(page);
    expect(missOfCap(bare, dropped, BACK_WALL)).toBeLessThan(10);

    await touch('touchStart', toPixel(BACK_WALL, CAP));
    await touch('touchMove', toPixel(SPOTS.floor, CAP));
    expect(missOfCap(bare, await view(page), SPOTS.floor)).toBeLessThan(10);
    await touch('touchStart', toPixel(SPOTS.floor, CAP), toPixel(SPOTS.wall));
    await touch('touchEnd');
    expect(changed(dropped, await view(page))).toBe(0);
    await keepPicture(page, `${engine}-room-phone`);
  });
});
