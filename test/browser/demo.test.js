import { build, createServer, preview } from 'vite';
import { describe, expect, test } from 'vitest';
import { shoot, useBrowser } from '../support/browser.js';
import { glb } from '../support/glb.js';
import { box, sphere } from '../support/shapes.js';

const PAGES = [
  ['three', 'index.html'],
  ['babylon', 'babylon.html'],
];
const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };
const PATIENT = { timeout: 60_000, interval: 100 };

const green = ([r, g, b]) => g > 70 && g > 1.4 * r && g > 1.15 * b;
const orange = ([r, g, b]) => r > 90 && r > 1.5 * g && r > 2 * b;
const clay = ([r, g, b]) => r > 90 && r >= g && r < 1.2 * g && b < r;

/** The canvas, below the tabs and above the status line. */
async function view(page) {
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  return shoot(page, undefined, { clip: { x, y: y + 60, width, height: height - 120 } });
}
const count = async (page, is) => (await view(page)).pixels.filter(is).length;
const expectCount = (page, is) => expect.poll(() => count(page, is), PATIENT);
const changed = (a, b) =>
  a.pixels.filter((pixel, i) => pixel.some((value, j) => Math.abs(value - b.pixels[i][j]) > 40)).length;
const frames = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function slide(page, values) {
  for (const [name, value] of Object.entries(values)) await page.locator(`input[name=${name}]`).fill(String(value));
  await frames(page);
}

/** A point on the bunny's flank that the examples leave bare. */
async function flank(page) {
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  return [x + width / 2 - 0.03 * Math.min(width, height), y + height / 2];
}

describe('npm start', () => {
  const open = useBrowser(() => createServer({ logLevel: 'error' }).then((server) => server.listen()));

  test.each(PAGES)('shows the bunny covered in %s', async (_, path) => {
    await expectCount(await open(path), green).toBeGreaterThan(20_000);
  });
});

describe('the static site', () => {
  const open = useBrowser(async () => {
    await build({ logLevel: 'error' });
    return preview({ logLevel: 'error' });
  });

  describe.each(PAGES)('%s', (engine, path) => {
    test('scatter: every control changes the picture', async () => {
      const page = await open(path);
      await expectCount(page, green).toBeGreaterThan(20_000);
      await shoot(page, `${engine}-scatter`);
      expect(await page.locator('pre').textContent()).toContain('scatter(grass, surface');
      for (const values of [{ twist: 0 }, { maxTilt: 0.8 }, { blend: 0 }]) {
        const before = await view(page);
        await slide(page, values);
        expect(changed(before, await view(page))).toBeGreaterThan(2000);
      }
      await slide(page, { count: 0 });
      expect(await count(page, green)).toBe(0);
      expect(await count(page, clay)).toBeGreaterThan(30_000);
      await slide(page, { count: 20_000 });
      expect(await count(page, green)).toBeGreaterThan(20_000);
    });

    test('place: the ring follows the pointer, a click plants a tree, and a drag does not', async () => {
      const page = await open(path);
      await page.getByRole('link', { name: 'Place' }).click();
      await expectCount(page, green).toBeLessThan(10_000);
      await expectCount(page, green).toBeGreaterThan(1000);
      const [trees, trunks] = [await count(page, green), await count(page, orange)];
      const [x, y] = await flank(page);
      await page.mouse.move(x, y);
      await expectCount(page, orange).toBeGreaterThan(trunks + 100);
      await page.mouse.click(x, y);
      await expectCount(page, green).toBeGreaterThan(trees + 200);
      await shoot(page, `${engine}-place`);
      await page.mouse.move(20, 500);
      await expectCount(page, orange).toBeLessThan(trunks + 100);
      const planted = await count(page, green);
      await page.mouse.move(x + 40, y + 30);
      await page.mouse.down();
      await page.mouse.move(x + 55, y + 30);
      await page.mouse.up();
      await frames(page);
      expect(await count(page, green)).toBeLessThan(planted + 200);
    });

    test('decals: a click prints one', async () => {
      const page = await open(`${path}#decals`);
      await expectCount(page, orange).toBeGreaterThan(3000);
      const before = await count(page, orange);
      await slide(page, { angle: 0.5 });
      await page.mouse.click(...(await flank(page)));
      await expectCount(page, orange).toBeGreaterThan(before + 500);
      await shoot(page, `${engine}-decals`);
    });

    test('walker: it comes down the front of the planet, and stops when told', async () => {
      const page = await open(`${path}#walker`);
      const height = async () => {
        const { pixels, width, height: rows } = await view(page);
        return Math.floor(pixels.findIndex(orange) / width) / rows;
      };
      await slide(page, { speed: 0.25 });
      await expect.poll(async () => Math.abs((await height()) - 0.4), PATIENT).toBeLessThan(0.15);
      await slide(page, { speed: 0 });
      await page.waitForTimeout(1000);
      const parked = await view(page);
      await shoot(page, `${engine}-walker`);
      expect(parked.pixels.filter(orange).length).toBeGreaterThan(150);
      expect(changed(parked, await view(page))).toBeLessThan(20);
    });

    test('arrows: they move, are lit by their turned normals, and pass straight down without a flicker', async () => {
      const page = await open(`${path}#arrows`);
      await expectCount(page, orange).toBeGreaterThan(5000);
      const first = await view(page);
      await expect.poll(async () => changed(first, await view(page)), PATIENT).toBeGreaterThan(3000);
      await shoot(page, `${engine}-arrows`);
      const at = async (degrees) => {
        await slide(page, { speed: 0, ripple: 0, degrees });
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

    test('a dropped .glb becomes the surface, with progress on the way', async () => {
      const page = await open(`${path}#walker`);
      await page.evaluate(
        async (bytes) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], '<b>ball.glb'));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
          window.showedProgress = document.querySelector('progress') !== null;
        },
        glb(sphere(64)).toString('base64'),
      );
      await page.getByText('<b>ball.glb: 16,128 triangles').waitFor();
      expect(await page.evaluate('showedProgress')).toBe(true);
      await expectCount(page, green).toBeGreaterThan(20_000);
      await shoot(page, `${engine}-dropped`);
      await slide(page, { count: 0 });
      // A ball is as wide as it is tall, and fills π/4 of its box.
      const { pixels, width } = await view(page);
      const lit = pixels.flatMap(([r], i) => (r > 55 ? [i % width] : []));
      const diameter = lit.reduce((a, b) => Math.max(a, b)) - lit.reduce((a, b) => Math.min(a, b));
      expect(lit.length / diameter ** 2).toBeCloseTo(Math.PI / 4, 1);
    });

    test('a file that cannot be used gets its cause, and the scene stays', async () => {
      const page = await open(`${path}#decals`);
      await expectCount(page, orange).toBeGreaterThan(3000);
      const before = await view(page);
      const cube = box(1, 1, 1);
      for (const [cause, buffer] of [
        ['it is empty', Buffer.alloc(0)],
        ['not a binary glTF', Buffer.from('{ "asset": { "version": "2.0" } }')],
        ['cut short', glb(cube).subarray(0, 700)],
        ['description of the scene is damaged', glb(cube).fill(0, 30, 40)],
        ['Draco', glb(cube, (m) => Object.assign(m, { extensionsRequired: ['KHR_draco_mesh_compression'] }))],
        ['needs another file, mesh.bin', glb(cube, (m) => Object.assign(m.buffers[0], { uri: 'mesh.bin' }))],
        ['no triangles', glb(cube, (m) => Object.assign(m.meshes[0].primitives[0], { mode: 0 }))],
        ['data is damaged', glb(cube, (m) => Object.assign(m.accessors[0], { count: 1e6 }))],
        ['does not exist', glb({ ...cube, indices: [0, 1, 99] })],
        ['no area', glb({ ...cube, indices: [0, 1, 1] })],
      ]) {
        await page
          .locator('input[type=file]')
          .setInputFiles({ name: 'model.glb', mimeType: 'model/gltf-binary', buffer });
        await page.locator('.failed', { hasText: cause }).waitFor();
      }
      await shoot(page, `${engine}-refused`);
      expect(changed(before, await view(page))).toBe(0);
    });

    test('on a phone it fits, and a tap places', async () => {
      const page = await open(`${path}#place`, PHONE);
      for (const [scene, is] of [
        ['Place', green],
        ['Decals', orange],
      ]) {
        await page.getByRole('link', { name: scene }).tap();
        await expectCount(page, is).toBeGreaterThan(scene === 'Place' ? 300 : 1200);
        const before = await count(page, is);
        await page.touchscreen.tap(...(await flank(page)));
        await expectCount(page, is).toBeGreaterThan(before + 60);
      }
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
      await shoot(page, `${engine}-phone`, { fullPage: true });
    });
  });

  test.each([
    ['compare', {}],
    ['compare-phone', PHONE],
  ])('%s: the engines miss, and we do not', async (name, device) => {
    const page = await open('compare.html', device);
    const misses = async () =>
      (await page.locator('figcaption span').allTextContents()).map((text) => Number.parseFloat(text.slice(10)));
    await slide(page, { sweep: 0.64 });
    expect((await misses()).map((degrees) => degrees > 1)).toEqual([false, true, false]);
    await slide(page, { sweep: 0 });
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
