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
  keepPicture,
  orange,
  pine,
  red,
  view,
  yellow,
} from '../support/demo-pixels.js';

/** Matches JSON whose numbers differ only by rounding. */
const near = (value) =>
  JSON.parse(JSON.stringify(value), (_, each) => (typeof each === 'number' ? expect.closeTo(each, 4) : each));

const open = useDemo();

describe.each(PAGES)('%s', (engine, path) => {
  test('label: it is wrapped or projected, sized, turned and dragged, and an image is added beside it', async () => {
    const page = await open(`${path}#label`, DESKTOP);
    await expectCount(page, red).toBeGreaterThan(10_000);
    const listing = await page.locator('pre').textContent();
    for (const call of ['new DecalDrag(label', 'saveDecal(label', 'restoreDecal(saved'])
      expect(listing).toContain(call);
    expect(listing.split('\n').length).toBeLessThan(25);
    await keepPicture(page, `${engine}-label`);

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
    await expectCount(page, green).toBeGreaterThan(small.count);
    expect((await storedLayout(page)).map(({ image }) => image.slice(0, 10))).toEqual(['label', 'data:image']);
    expect(await count(page, red)).toBeGreaterThan(small.count / 2);
  });

  test('editor: labels are added, selected, dragged by a corner, sized and deleted one by one', async () => {
    const page = await open(`${path}#label`, DESKTOP);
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
    await keepPicture(page, `${engine}-editor`);
    await press(page, 'Delete');
    await expectChange(page, bare).toBe(0);
  });

  test('every change is undone and redone, by button or key, and labels keep their stacking order', async () => {
    const page = await open(`${path}#label`, DESKTOP);
    const button = (name) => page.getByRole('button', { name, exact: true });
    await expectCount(page, red).toBeGreaterThan(10_000);
    expect([await button('Undo').isDisabled(), await button('Redo').isDisabled()]).toEqual([true, true]);
    const layouts = [];
    for (const step of [
      () => set(page, { size: 2 }),
      () => press(page, 'Add a star'),
      () => set(page, { size: 1.2 }),
      // This is the bottom label, beside the star that lies on it.
      () => drag(page, [-75, 10], [-75, 30]),
      () => set(page, { angle: 20 }),
      () => page.keyboard.press('Delete'),
    ]) {
      await step();
      layouts.push(await storedLayout(page));
    }
    expect(new Set(layouts.map((layout) => JSON.stringify(layout))).size).toBe(6);
    expect(layouts[5].map(({ image }) => image)).toEqual(['star']);
    const wholeStar = await count(page, yellow);

    await press(page, 'Start over');
    await press(page, 'Undo');
    expect(await storedLayout(page)).toEqual(near(layouts[5]));
    for (const i of [4, 3, 2, 1, 0]) {
      await page.keyboard.press('Control+z');
      expect(await storedLayout(page)).toEqual(near(layouts[i]));
      if (i !== 4) continue;
      await expectCount(page, red).toBeGreaterThan(3000);
      expect(await count(page, yellow)).toBeGreaterThan(0.97 * wholeStar);
      expect(await page.locator('input[name=angle]').inputValue()).toBe('20');
    }
    const redos = [
      () => press(page, 'Redo'),
      ...['Control+y', 'Meta+Shift+Z'].map((key) => () => page.keyboard.press(key)),
    ];
    for (const [i, redo] of redos.entries()) {
      await redo();
      expect(await storedLayout(page)).toEqual(near(layouts[i + 1]));
    }

    // In a text field the keys are the field's, and a click that only selects is no change.
    await page.getByLabel('Text').fill('Tea');
    for (const key of ['ArrowLeft', 'Delete']) await page.keyboard.press(key);
    expect(await page.getByLabel('Text').inputValue()).toBe('Te');
    await page.keyboard.press('Control+z');
    await page.mouse.click(...(await fromMiddle(page, 0, 0)));
    expect(await storedLayout(page)).toEqual(near(layouts[3]));
    expect(await button('Redo').isDisabled()).toBe(false);
  });

  test('Escape takes a drag back, arrow keys nudge a label, and it goes onto the roof of the van as paper would', async () => {
    const page = await open(`${path}#label`, DESKTOP);
    await expectCount(page, red).toBeGreaterThan(10_000);
    await set(page, { size: 0.6 });
    const [start] = await storedLayout(page);
    await page.mouse.move(...(await fromMiddle(page, -20, 0)));
    await page.mouse.down();
    await page.mouse.move(...(await fromMiddle(page, -20, 0)));
    const before = await view(page);
    await page.mouse.move(...(await fromMiddle(page, 20, 50)));
    await expectChange(page, before).toBeGreaterThan(1000);
    await page.keyboard.press('Escape');
    await page.mouse.up();
    await expectChange(page, before).toBe(0);
    expect(await storedLayout(page)).toEqual([start]);

    for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'Shift+ArrowDown']) await page.keyboard.press(key);
    const [{ point }] = await storedLayout(page);
    // A step is 0.01, and the camera looks down at the wall by 0.3 rad.
    expect([point[0], point[1] - start.point[1]]).toEqual(
      [0.03, -0.05 * Math.cos(0.3)].map((x) => expect.closeTo(x, 2)),
    );
    for (let i = 0; i < 4; i++) await page.keyboard.press('Control+z');
    expect((await storedLayout(page))[0].point).toEqual(near(start.point));

    await press(page, 'Van');
    await page.getByRole('button', { name: 'Van', pressed: true }).waitFor();
    await set(page, { size: 0.4 });
    await drag(page, [-180, -80], [-180, 20]);
    const { x, y, width, height } = { ...(await view(page)), ...(await find(page, red)) };
    await drag(page, [(x - 0.5) * width, (y - 0.5) * height], [(x - 0.5) * width, -80]);
    await keepPicture(page, `${engine}-roof`);
    const [onRoof] = await storedLayout(page, 'van');
    // The label came up the side that faces +z, so its top now points to -z.
    expect([onRoof.normal[1] > 0.95, onRoof.upVectors[0][2] < -0.95]).toEqual([true, true]);
  });

  test.each([
    ['desktop', DESKTOP],
    ['phone', PHONE],
  ])('editor: on a %s, a new star or text lands whole and faces the viewer', async (name, device) => {
    const page = await open(`${path}#label`, device);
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
    await keepPicture(page, `${engine}-added-${name}`);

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
    const page = await open(`${path}#label`, PHONE);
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
