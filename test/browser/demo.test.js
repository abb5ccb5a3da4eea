import { PNG } from 'pngjs';
import { build, createServer, preview } from 'vite';
import { describe, expect, test } from 'vitest';
import { shoot, useBrowser } from '../support/browser.js';
import { animatedGlb, dracoGlb, glb, gltf, meshoptGlb } from '../support/glb.js';
import { box, sphere } from '../support/shapes.js';

const PAGES = [
  ['three', 'index.html'],
  ['babylon', 'babylon.html'],
];
/** Small, since there is no GPU. */
const DESKTOP = { viewport: { width: 800, height: 480 } };
const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };
const PATIENT = { timeout: 60_000, interval: 100 };

const red = ([r, g, b]) => r > 100 && r > 2.1 * g && r > 2.1 * b;
const orange = ([r, g, b]) => r > 90 && r > 1.5 * g && r > 2 * b;
const green = ([r, g, b]) => g > 70 && g > 1.6 * r && g > 1.6 * b;
const blue = ([r, g, b]) => b > 110 && b > 2.2 * r && b > 1.4 * g;
const pine = ([r, g, b]) => g > 1.6 * r && g > 1.15 * b && b > 1.15 * r;
const tyreMark = ([r, g, b]) => r > 50 && r < 115 && r > 1.25 * g && g > 1.25 * b;

/** The canvas, below the tabs and above the status line. */
async function view(page) {
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  return shoot(page, undefined, { clip: { x, y: y + 55, width, height: height - 115 } });
}

/** How many pixels are of a colour, and their mean place as a share of the view. */
async function find(page, is) {
  const { pixels, width, height } = await view(page);
  const found = pixels.flatMap((pixel, i) => (is(pixel) ? [i] : []));
  const mean = (of) => found.reduce((sum, i) => sum + of(i), 0) / found.length;
  return { count: found.length, x: mean((i) => (i % width) / width), y: mean((i) => i / width / height) };
}
const count = async (page, is) => (await find(page, is)).count;
const expectCount = (page, is) => expect.poll(() => count(page, is), PATIENT);
const changed = (a, b) =>
  a.pixels.filter((pixel, i) => pixel.some((value, j) => Math.abs(value - b.pixels[i][j]) > 40)).length;
const expectChange = (page, before) => expect.poll(async () => changed(before, await view(page)), PATIENT);

function frames(page, howMany = 2) {
  return page.evaluate(async (left) => {
    for (; left > 0; left--) await new Promise(requestAnimationFrame);
  }, howMany);
}

async function set(page, values) {
  for (const [name, value] of Object.entries(values)) {
    const input = page.locator(`input[name=${name}]`);
    await (typeof value === 'boolean' ? input.setChecked(value) : input.fill(String(value)));
  }
  await page.evaluate('scrollTo(0, 0)');
  await frames(page);
}

/** A point of the page, by its pixels from the middle of the canvas. */
async function fromMiddle(page, right, down) {
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  return [x + width / 2 + right, y + height / 2 + down];
}

async function drag(page, from, to) {
  await page.mouse.move(...(await fromMiddle(page, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await fromMiddle(page, ...to)), { steps: 2 });
  await page.mouse.up();
  await frames(page);
}

/** Puts fingers down at `from`, and lifts them at `to`. */
async function swipe(page, from, to) {
  const session = await page.context().newCDPSession(page);
  for (const [type, fingers] of Object.entries({ touchStart: from, touchMove: to, touchEnd: [] })) {
    const places = await Promise.all(fingers.map((finger) => fromMiddle(page, ...finger)));
    await session.send('Input.dispatchTouchEvent', { type, touchPoints: places.map(([x, y], id) => ({ x, y, id })) });
    await frames(page);
  }
}

const choose = (page, kind, name, buffer) =>
  page.locator(`input[name=${kind}]`).setInputFiles({ name, mimeType: 'application/octet-stream', buffer });

function plainPng(width, height, color) {
  const data = Buffer.alloc(4 * width * height, Buffer.from([...color, 255]));
  return PNG.sync.write(Object.assign(new PNG({ width, height }), { data }));
}

/** Each compressed file shows as a green ball with the label on it. */
async function expectDecoders(page) {
  for (const [name, encode] of Object.entries({ 'draco.glb': dracoGlb, 'meshopt.glb': meshoptGlb })) {
    await choose(page, 'model', name, await encode(sphere(16)));
    await expect.poll(() => page.locator('.status').textContent(), PATIENT).toBe(`Showing ${name}`);
    await frames(page);
    await expectCount(page, green).toBeGreaterThan(30_000);
    await expectCount(page, red).toBeGreaterThan(1500);
  }
}

describe('npm start', () => {
  const open = useBrowser(() => createServer({ logLevel: 'error' }).then((server) => server.listen()));

  test.each(PAGES)('%s lands on the label, and serves its own decoders', async (_, path) => {
    const page = await open(path, DESKTOP);
    await expectCount(page, red).toBeGreaterThan(10_000);
    await expectDecoders(page);
  });
});

describe('the static site', () => {
  const open = useBrowser(async () => {
    await build({ logLevel: 'error' });
    return preview({ logLevel: 'error' });
  });

  describe.each(PAGES)('%s', (engine, path) => {
    test('label: it is wrapped or projected, sized, turned and dragged, and takes an image', async () => {
      const page = await open(path, DESKTOP);
      await expectCount(page, red).toBeGreaterThan(10_000);
      expect(await page.locator('pre').textContent()).toContain('moveDecal(label');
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
      await set(page, { angle: 1.55 });
      expect(changed(level, await view(page))).toBeGreaterThan(small.count / 2);

      await choose(page, 'image', 'mine.png', plainPng(8, 8, [0, 200, 0]));
      await expectCount(page, green).toBeGreaterThan(2 * small.count);
      expect(await count(page, red)).toBe(0);
    });

    test('forest: each control thins it, and a click plants a tree', async () => {
      const page = await open(`${path}#forest`, DESKTOP);
      await expectCount(page, pine).toBeGreaterThan(4000);
      await expectCount(page, orange).toBeGreaterThan(500);
      await shoot(page, `${engine}-forest`);
      for (const values of [{ clearing: 0.6 }, { maxSlope: 0.2 }, { spacing: 0.5 }]) {
        const before = await count(page, pine);
        await set(page, values);
        await expectCount(page, pine).toBeLessThan(0.85 * before);
      }
      await expectCount(page, pine).toBeGreaterThan(100);
      const maples = await count(page, orange);
      await page.mouse.click(...(await fromMiddle(page, -20, 60)));
      await expectCount(page, orange).toBeGreaterThan(maples + 40);
    });

    test('drive: the car stays in view all the way round, leaves marks, and sits otherwise with no footprint', async () => {
      const page = await open(`${path}#drive`, DESKTOP);
      await expectCount(page, blue).toBeGreaterThan(500);
      await set(page, { speed: 1.5, steer: 0 });
      // A lap is 14 long. Slow frames count for 0.1 s, as they do in the demo.
      for (let quarter = 0; quarter < 4; quarter++) {
        await page.evaluate(async () => {
          for (let driven = 0, before = performance.now(); driven < 3.5; ) {
            const now = await new Promise(requestAnimationFrame);
            driven += 1.5 * Math.min((now - before) / 1000, 0.1);
            before = now;
          }
        });
        const { count: seen, x, y } = await find(page, blue);
        expect(seen).toBeGreaterThan(500);
        expect(Math.hypot(x - 0.5, y - 0.5)).toBeLessThan(0.2);
      }
      expect(await count(page, tyreMark)).toBeGreaterThan(500);
      await shoot(page, `${engine}-drive`);

      await set(page, { speed: 0 });
      let parked = await view(page);
      const stirred = async () => {
        const before = parked;
        await page.waitForTimeout(300);
        parked = await view(page);
        return changed(before, parked);
      };
      await expect.poll(stirred, PATIENT).toBeLessThan(10);
      await set(page, { footprint: false });
      await expectChange(page, parked).toBeGreaterThan(200);
    });

    test('arrows: they move, are lit by their turned normals, and pass straight down without a flicker', async () => {
      const page = await open(`${path}#arrows`);
      await expectCount(page, orange).toBeGreaterThan(5000);
      const first = await view(page);
      await expect.poll(async () => changed(first, await view(page)), PATIENT).toBeGreaterThan(3000);
      await shoot(page, `${engine}-arrows`);
      const at = async (degrees) => {
        await set(page, { speed: 0, ripple: 0, degrees });
        return view(page);
      };
      const down = await at(180);
      const drawn = down.pixels.filter(orange).length;
      expect(drawn).toBeGreaterThan(5000);
      for (const degrees of [179.9, 180.1]) expect(changed(down, await at(degrees))).toBeLessThan(0.02 * drawn);
      // The sun is on the left. A half turn that left the normals alone would light the arrows from the right.
      const slope = down.pixels.reduce((sum, pixel, i, all) => {
        const inside = [-2, -1, 0, 1, 2, 3].every((step) => all[i + step] && orange(all[i + step]));
        return inside ? sum + Math.sign(pixel[0] - all[i + 1][0]) : sum;
      }, 0);
      expect(slope).toBeGreaterThan(300);
    });

    test('a dropped file keeps its parts, materials and animation, and its name stays text', async () => {
      const page = await open(`${path}#arrows`, DESKTOP);
      await page.evaluate(
        (bytes) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], '<b>balls.glb'));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        },
        animatedGlb(sphere(16), plainPng(2, 2, [0, 0, 230])).toString('base64'),
      );
      await page.getByText('Showing <b>balls.glb').waitFor();
      expect(new URL(page.url()).hash).toBe('#label');
      await expectCount(page, green).toBeGreaterThan(10_000);
      await expectCount(page, blue).toBeGreaterThan(500);
      await expectCount(page, red).toBeGreaterThan(1000);
      // The label rides on the ball that sways.
      const { y } = await find(page, red);
      await expect.poll(async () => Math.abs((await find(page, red)).y - y), PATIENT).toBeGreaterThan(0.05);
      await shoot(page, `${engine}-dropped`);

      await choose(page, 'model', 'text.gltf', gltf(sphere(16)));
      await page.getByText('Showing text.gltf').waitFor();
      await expectCount(page, blue).toBe(0);
      await expectDecoders(page);
    });

    test('a file that cannot be used gets its cause, and the scene stays', async () => {
      const page = await open(path, DESKTOP);
      await expectCount(page, red).toBeGreaterThan(10_000);
      await set(page, { size: 1 });
      const before = await view(page);
      const cube = box(1, 1, 1);
      const requiring = (name) => glb(cube, (m) => Object.assign(m, { extensionsRequired: [name] }));
      for (const [cause, buffer, kind = 'model'] of [
        ['it is empty', Buffer.alloc(0)],
        ['not a glTF file', Buffer.from('solid cube')],
        ['version 1.0, not 2', Buffer.from('{ "asset": { "version": "1.0" } }')],
        ['cut short', glb(cube).subarray(0, 700)],
        ['description of the scene is damaged', glb(cube).fill(0, 30, 40)],
        ['KTX2', requiring('KHR_texture_basisu')],
        ['the extension <i>MINE</i>', requiring('<i>MINE</i>')],
        ['needs another file, mesh.bin', glb(cube, (m) => Object.assign(m.buffers[0], { uri: 'mesh.bin' }))],
        ['needs another file, skin.png', glb(cube, (m) => Object.assign(m, { images: [{ uri: 'skin.png' }] }))],
        ['no triangles', glb(cube, (m) => Object.assign(m.meshes[0].primitives[0], { mode: 0 }))],
        ['data is damaged', glb(cube, (m) => Object.assign(m.accessors[0], { count: 1e6 }))],
        ['does not exist', glb({ ...cube, indices: [0, 1, 99] })],
        ['no area', glb({ ...cube, indices: [0, 1, 1] })],
        ['not an image', Buffer.from('no picture'), 'image'],
      ]) {
        await choose(page, kind, 'mine', buffer);
        await expect
          .poll(() => page.locator('.failed').allTextContents(), PATIENT)
          .toEqual([expect.stringContaining(cause)]);
      }
      await shoot(page, `${engine}-refused`);
      // A message of two lines reaches into the view.
      await page.addStyleTag({ content: '.status { display: none }' });
      expect(changed(before, await view(page))).toBe(0);
      await set(page, { size: 2 });
      expect(changed(before, await view(page))).toBeGreaterThan(3000);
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

      await page.getByRole('link', { name: 'Forest' }).tap();
      await expectCount(page, pine).toBeGreaterThan(3000);
      await set(page, { spacing: 0.5, clearing: 0.6 });
      const maples = await count(page, orange);
      await page.touchscreen.tap(...(await fromMiddle(page, -20, 55)));
      await expectCount(page, orange).toBeGreaterThan(maples + 30);
    });
  });

  test.each([
    ['compare', {}],
    ['compare-phone', PHONE],
  ])('%s: the engines miss, and we do not', async (name, device) => {
    const page = await open('compare.html', device);
    const misses = async () =>
      (await page.locator('figcaption span').allTextContents()).map((text) => Number.parseFloat(text.slice(10)));
    await set(page, { sweep: 0.64 });
    expect((await misses()).map((degrees) => degrees > 1)).toEqual([false, true, false]);
    await set(page, { sweep: 0 });
    const [three, , ours] = await misses();
    expect([three, ours < 1e-12]).toEqual([180, true]);
    const worst = async () =>
      (await page.locator('#plot title').allTextContents()).map((text) => Number(text.split(' ').at(-2)));
    expect((await worst()).map((radians) => radians < 4e-15)).toEqual([false, false, false, true]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(page.viewportSize().width);
    await shoot(page, name, { fullPage: true });
    await page.getByLabel('Round the input').uncheck();
    expect((await worst())[0]).toBeLessThan(0.001);
  });
});
