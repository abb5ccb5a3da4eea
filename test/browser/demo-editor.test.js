import { describe, expect, test } from 'vitest';
import { shoot } from '../support/browser.js';
import { plainPng } from '../support/demo-files.js';
import {
  addText,
  choose,
  DESKTOP,
  drag,
  fromMiddle,
  PAGES,
  PHONE,
  press,
  set,
  storedLayout,
  swipe,
  useDemo,
} from '../support/demo-page.js';
import {
  changed,
  count,
  expectChange,
  expectCount,
  find,
  green,
  orange,
  pine,
  red,
  view,
  yellow,
} from '../support/demo-pixels.js';

const open = useDemo();

describe.each(PAGES)('%s', (engine, path) => {
  test('label: it is wrapped or projected, sized, turned and dragged, and takes an image', async () => {
    const page = await open(path, DESKTOP);
    await expectCount(page, red).toBeGreaterThan(10_000);
    const listing = await page.locator('pre').textContent();
    for (const call of ['{ grab }', 'saveDecal(label', 'restoreDecal(saved']) expect(listing).toContain(call);
    expect(listing.split('\n').length).toBeLessThan(25);
    await shoot(page, `${engine}-label`);

    // From behind, the ends of a label that goes nearly all the way round show. A projection never gets there.
    await set(page, { size: 3.4 });
    await drag(page, [-195, 0], [197, 0]);
    expect(await count(page, red)).toBeGreaterThan(5000);
    await set(page, { wrap: false });
    expect(await count(page, red)).toBe(0);
    await drag(page, [197, 0], [-195, 0]);

    await set(page, { wrap: true, size: 0.6 });
    const small = await find(page, red);
    await drag(page, [0, 0], [-40, 50]);
    const moved = await find(page, red);
    expect([small.x - moved.x > 0.07, moved.y - small.y > 0.1]).toEqual([true, true]);
    const level = await view(page);
    await set(page, { angle: 89 });
    expect(changed(level, await view(page))).toBeGreaterThan(small.count / 2);

    await choose(page, 'image', 'mine.png', plainPng(8, 8, [0, 200, 0]));
    await expectCount(page, green).toBeGreaterThan(2 * small.count);
    expect(await count(page, red)).toBe(0);
  });

  test('editor: labels are added, selected, dragged by a corner, sized and deleted one by one', async () => {
    const page = await open(path, DESKTOP);
    await expectCount(page, red).toBeGreaterThan(10_000);
    await set(page, { size: 0.6 });
    await press(page, 'Add a star');
    await set(page, { size: 0.4 });
    await expectCount(page, yellow).toBeGreaterThan(300);
    const [label, star] = [await find(page, red), await find(page, yellow)];

    // Perspective aside, it goes as far as the pointer. A jump of its middle to the pointer would add over 30 pixels.
    await drag(page, [-30, 2], [-30, -48]);
    const { width, height } = await view(page);
    const dragged = await find(page, red);
    expect(Math.hypot((dragged.x - label.x) * width, (dragged.y - label.y) * height + 50)).toBeLessThan(10);
    expect(await page.locator('input[name=size]').inputValue()).toBe('0.6');
    await set(page, { size: 0.3 });
    expect(await count(page, red)).toBeLessThan(0.4 * label.count);
    expect(await count(page, yellow)).toBeGreaterThan(0.9 * star.count);

    await press(page, 'Delete');
    await expectCount(page, red).toBe(0);
    expect(await page.locator('input[name=size]').isDisabled()).toBe(true);
    const bare = await view(page);
    await addText(page, '<b>Tea</b>');
    await set(page, { size: 1.3 });
    await expectChange(page, bare).toBeGreaterThan(1000);
    await shoot(page, `${engine}-editor`);
    await press(page, 'Delete');
    await expectChange(page, bare).toBe(0);
  });

  test.each([
    ['desktop', DESKTOP],
    ['phone', PHONE],
  ])('editor: on a %s, a new star or text lands whole and faces the viewer', async (name, device) => {
    const page = await open(path, device);
    await press(page, 'Add a star');
    await set(page, {});
    await expectCount(page, yellow).toBeGreaterThan(100);
    // Seen head-on, a five-pointed star is 1.05 times as wide as high, and fills about 0.4 of its bounding box.
    const star = await find(page, yellow);
    expect(Math.abs(star.across / star.down - 1.05)).toBeLessThan(0.2);
    expect(Math.abs(star.count / (star.across * star.down) - 0.42)).toBeLessThan(0.08);

    // The text is added after the camera has gone round to the side without a handle.
    await drag(page, [-180, -60], [0, -60]);
    const yaw = -180 * 0.008;
    const bare = await view(page);
    await addText(page, 'Good morning');
    await set(page, {});
    await expectChange(page, bare).toBeGreaterThan(300);
    await shoot(page, `${engine}-added-${name}`);

    // The mug's wall has a radius of 0.62. It is within 10° of vertical from y = -0.63 up to the rim at y = 0.67.
    const [, ...added] = await storedLayout(page);
    for (const [i, { point, size }] of added.entries()) {
      expect(Math.hypot(point[0], point[2])).toBeCloseTo(0.62, 2);
      expect(point[1] - size[1] / 2).toBeGreaterThan(-0.63);
      expect(point[1] + size[1] / 2).toBeLessThan(0.67);
      const farEnd = Math.abs(Math.atan2(point[0], point[2]) - [0, yaw][i]) + size[0] / 2 / 0.62;
      expect(farEnd).toBeLessThan(Math.PI / 3);
    }
    expect(added.length).toBe(2);
  });

  test('on a phone it fits, a finger drags the label, two zoom, and a tap plants', async () => {
    const page = await open(path, PHONE);
    await expectCount(page, red).toBeGreaterThan(8000);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    await shoot(page, `${engine}-phone`, { fullPage: true });
    await set(page, { size: 0.6 });
    const before = await find(page, red);
    await swipe(page, [[0, 0]], [[0, 50]]);
    expect((await find(page, red)).y - before.y).toBeGreaterThan(0.1);
    await swipe(
      page,
      [
        [-170, 0],
        [170, 0],
      ],
      [
        [-100, 0],
        [100, 0],
      ],
    );
    expect(await count(page, red)).toBeLessThan(before.count / 2);

    await page.getByRole('button', { name: 'Add a star' }).tap();
    await expectCount(page, yellow).toBeGreaterThan(100);
    await page.getByRole('button', { name: 'Delete' }).tap();
    await page.evaluate('scrollTo(0, 0)');
    await expectCount(page, yellow).toBe(0);

    await page.getByRole('link', { name: 'Forest' }).tap();
    await expectCount(page, pine).toBeGreaterThan(3000);
    await set(page, { spacing: 0.5, clearing: 0.6 });
    const maples = await count(page, orange);
    await page.touchscreen.tap(...(await fromMiddle(page, -20, 55)));
    await expectCount(page, orange).toBeGreaterThan(maples + 30);
  });
});
