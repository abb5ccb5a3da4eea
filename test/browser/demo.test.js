import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { build, createServer, preview } from 'vite';
import { describe, expect, test } from 'vitest';
import { shoot, useBrowser } from '../support/browser.js';
import { animatedGlb, dracoGlb, glb, gltf, meshoptGlb } from '../support/glb.js';
import { box, moved, sphere } from '../support/shapes.js';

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
const yellow = ([r, g, b]) => r > 130 && g > 0.65 * r && b < 0.45 * r;
const pine = ([r, g, b]) => g > 1.6 * r && g > 1.15 * b && b > 1.15 * r;
const tyreMark = ([r, g, b]) => r > 50 && r < 115 && r > 1.25 * g && g > 1.25 * b;

/** The canvas, below the tabs and above the status line. */
async function view(page) {
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  return shoot(page, undefined, { clip: { x, y: y + 55, width, height: height - 115 } });
}

/** How many pixels are of a colour, their mean place as a fraction of the picture, and the pixels that they span. */
function measure({ pixels, width, height }, is) {
  const found = pixels.flatMap((pixel, i) => (is(pixel) ? [i] : []));
  const mean = (of) => found.reduce((sum, i) => sum + of(i), 0) / found.length;
  const span = (of) => {
    const sorted = Int32Array.from(found, of).sort();
    return sorted.at(-1) - sorted[0] + 1;
  };
  return {
    count: found.length,
    x: mean((i) => (i % width) / width),
    y: mean((i) => i / width / height),
    across: span((i) => i % width),
    down: span((i) => i / width),
  };
}
const find = async (page, is) => measure(await view(page), is);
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

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

async function addText(page, text) {
  await page.getByLabel('Text').fill(text);
  await press(page, 'Add');
}

const LAYOUT_KEY = 'shortest-arc:layout:mug';
const storedLayout = (page) => page.evaluate((key) => JSON.parse(localStorage.getItem(key)), LAYOUT_KEY);

/** Twice as wide as high: blue in its top left quarter, and otherwise red. */
function flagPng() {
  const png = new PNG({ width: 256, height: 128 });
  for (let i = 0; i < 256 * 128; i++)
    png.data.set(i % 256 < 128 && i < 256 * 64 ? [0, 0, 230, 255] : [230, 0, 0, 255], 4 * i);
  return PNG.sync.write(png);
}

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return readFileSync(await file.path());
}

/** The texture's size, and what of it is opaque, red and blue, at every fourth pixel each way. */
async function downloadTexture(page) {
  const png = PNG.sync.read(await download(page, 'Download texture'));
  const [width, height] = [png.width / 4, png.height / 4];
  const pixels = Array.from({ length: width * height }, (_, i) => {
    const at = 16 * ((i % width) + png.width * Math.floor(i / width));
    return png.data[at + 3] > 127 ? [...png.data.subarray(at, at + 3)] : [];
  });
  const of = (is) => measure({ pixels, width, height }, is);
  return { width, height, ink: of((pixel) => pixel.length > 0), red: of(red), blue: of(blue) };
}

/** The texture holds the flag alone, whole, upright and not mirrored, at a fraction of the texture's width. */
function expectFlag({ width, ink, red, blue }, fraction) {
  expect(Math.abs(ink.across / (fraction * width) - 1)).toBeLessThan(0.03);
  expect(Math.abs(ink.down / (fraction * width) - 0.5)).toBeLessThan(0.02);
  expect(ink.count / (ink.across * ink.down)).toBeGreaterThan(0.9);
  expect((red.count + blue.count) / ink.count).toBeGreaterThan(0.98);
  expect([blue.x < red.x, blue.y < red.y]).toEqual([true, true]);
}

/** A wall that is edge-on to the camera, with a fence before its +X side. Its faces may be seen from both sides. */
function fencedWall() {
  const posts = [-0.8, -0.4, 0, 0.4, 0.8].map((z) => moved(box(0.1, 1, 0.1), [0.3, 0, z]));
  const shapes = [box(0.02, 1, 2), ...posts];
  const indices = shapes.flatMap((shape, i) => shape.indices.map((index) => index + 24 * i));
  return glb({ positions: shapes.flatMap(({ positions }) => positions), indices }, ({ accessors, materials }) => {
    Object.assign(accessors[0], { min: [-0.01, -0.5, -1], max: [0.35, 0.5, 1] });
    materials[0] = { ...materials[0], doubleSided: true };
  });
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

    test('editor: the texture of the mug holds its label at its true size', async () => {
      const page = await open(path, DESKTOP);
      await expectCount(page, red).toBeGreaterThan(10_000);
      await choose(page, 'image', 'flag.png', flagPng());
      await expectCount(page, blue).toBeGreaterThan(2000);
      expectFlag(await downloadTexture(page), 1.6 / (2 * Math.PI * 0.62));
      await page.getByText(/laid out by the model’s UVs.*not artwork for a printer/).waitFor();
    });

    test('editor: the layout survives a reload, and opens in the other engine', async () => {
      const page = await open(path, DESKTOP);
      await choose(page, 'image', 'flag.png', flagPng());
      await page.getByText('Showing flag.png').waitFor();
      await set(page, { size: 0.8 });
      await drag(page, [-20, 0], [-35, 15]);
      await addText(page, '<img src=x>');
      await press(page, 'Add a star');
      await set(page, { angle: 30 });
      expect(await page.locator('input[name=angle] + output').textContent()).toBe('30°');
      expect((await storedLayout(page))[2].angle).toBeCloseTo(Math.PI / 6, 9);
      await expectCount(page, yellow).toBeGreaterThan(100);
      const before = await view(page);

      await page.reload();
      await expectChange(page, before).toBeLessThan(20);
      expect(await page.locator('input[name=angle] + output').textContent()).toBe('30°');
      expect(await page.locator('img[src=x]').count()).toBe(0);

      await page.getByRole('link', { name: engine === 'three' ? 'Babylon.js' : 'three.js' }).click();
      await page.waitForURL((url) => !url.pathname.endsWith(path));
      await expectCount(page, yellow).toBeGreaterThan(100);
      for (const color of [red, blue, yellow]) {
        const [here, there] = [await find(page, color), measure(before, color)];
        expect(Math.hypot(here.x - there.x, here.y - there.y)).toBeLessThan(0.01);
      }

      await press(page, 'Start over');
      await expectCount(page, yellow).toBe(0);
      expect(await storedLayout(page)).toBe(null);
    });

    test('editor: a damaged or foreign stored value loses only what cannot be read', async () => {
      const page = await open(path, DESKTOP);
      await press(page, 'Add a star');
      const [, star] = await storedLayout(page);
      const reloadWith = async (text) => {
        const items = { [LAYOUT_KEY]: text, 'shortest-arc:product': '"toString"' };
        await page.evaluate((items) => Object.assign(localStorage, items), items);
        await page.reload();
      };
      const unreadable = [
        null,
        { ...star, version: 2 },
        { ...star, point: [9, 9, 9] },
        { ...star, size: 'large' },
        { ...star, image: 'star.png' },
        { ...star, image: 'data:image/png;base64,AAAA' },
      ];
      await reloadWith(JSON.stringify([...unreadable, star]));
      await page.getByText('Could not restore 6 of the 7 saved labels.').waitFor();
      await expectCount(page, yellow).toBeGreaterThan(100);
      expect(await count(page, red)).toBe(0);

      for (const text of ['[{"version":1,', '{"length":1}', '[1]']) {
        await reloadWith(text);
        await expectCount(page, red).toBeGreaterThan(10_000);
      }
    });

    test('editor: the GLB has each label as a mesh above the last, and loads again', async () => {
      const page = await open(path, DESKTOP);
      await choose(page, 'image', 'flag.png', flagPng());
      await page.getByText('Showing flag.png').waitFor();
      await press(page, 'Add a star');
      const file = await download(page, 'Download GLB');
      const { meshes, materials, accessors, cameras, extensions } = JSON.parse(
        file.subarray(20, 20 + file.readUInt32LE(12)),
      );
      const primitives = meshes.flatMap((mesh) => mesh.primitives);
      const labels = primitives.filter(({ material }) => materials[material].alphaMode === 'MASK');
      // The mug has three parts. The table, the camera and the lights stay behind.
      expect([primitives.length, cameras, extensions]).toEqual([5, undefined, undefined]);
      // Both labels cross the front of the wall, whose radius is 0.62.
      const offsets = labels
        .map(({ attributes }) => accessors[attributes.POSITION].max[2] - 0.62)
        .sort((a, b) => a - b);
      expect(offsets).toEqual([expect.closeTo(0.002, 4), expect.closeTo(0.004, 4)]);
      expect((await storedLayout(page)).map(({ offset }) => offset)).toEqual([0, 0]);

      await choose(page, 'model', 'mug.glb', file);
      await page.getByText('Showing mug.glb').waitFor();
      // Every dropped model gets a label, which is not part of the file.
      await press(page, 'Delete');
      await expectCount(page, yellow).toBeGreaterThan(100);
      await shoot(page, `${engine}-glb`);
      const [quarter, rest] = [await find(page, blue), await find(page, red)];
      expect([quarter.count > 2000, quarter.x < rest.x, quarter.y < rest.y]).toEqual([true, true, true]);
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

    test('editor: a label crosses the gaps of the van, and its texture does too', async () => {
      const page = await open(path, DESKTOP);
      await choose(page, 'image', 'flag.png', flagPng());
      await page.getByText('Showing flag.png').waitFor();
      await press(page, 'Van');
      await page.getByRole('button', { name: 'Van', pressed: true }).waitFor();
      // One door is less than 50 pixels wide.
      await expect.poll(async () => (await find(page, red)).across, PATIENT).toBeGreaterThan(100);
      await shoot(page, `${engine}-van`);
      // The label is 1 wide, and the texture goes once round a plan of 2 by 0.94, with corners of radius 0.3.
      expectFlag(await downloadTexture(page), 1 / (2 * (2 + 0.94) - (8 - 2 * Math.PI) * 0.3));
    });

    test('a dropped model shows its broad side, with the label whole on it', async () => {
      const page = await open(path, DESKTOP);
      await choose(page, 'image', 'red.png', plainPng(64, 32, [230, 0, 0]));
      await page.getByText('Showing red.png').waitFor();
      await choose(page, 'model', 'wall.glb', fencedWall());
      await page.getByText('Showing wall.glb').waitFor();
      await expectCount(page, green).toBeGreaterThan(20_000);
      await expectCount(page, red).toBeGreaterThan(5000);
      await shoot(page, `${engine}-wall`);
      const { count: seen, across, down } = await find(page, red);
      expect(Math.abs(across / down - 2)).toBeLessThan(0.2);
      expect(seen / (across * down)).toBeGreaterThan(0.92);

      await press(page, 'Download texture');
      await page.getByText(/^Cannot make the texture.*UV/).waitFor();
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
