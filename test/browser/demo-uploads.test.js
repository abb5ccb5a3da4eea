import { describe, expect, test } from 'vitest';
import { expectDecoders, plainPng } from '../support/demo-files.js';
import { choose, DESKTOP, PAGES, PATIENT, press, set, useDemo } from '../support/demo-page.js';
import { blue, changed, expectCount, find, green, keepPicture, red, view } from '../support/demo-pixels.js';
import { animatedGlb, glb, gltf } from '../support/glb.js';
import { box, moved, sphere } from '../support/shapes.js';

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

const open = useDemo();

describe.each(PAGES)('%s', (engine, path) => {
  test('a dropped model shows its broad side, with the label whole on it', async () => {
    const page = await open(`${path}#label`, DESKTOP);
    await choose(page, 'image', 'red.png', plainPng(64, 32, [230, 0, 0]));
    await page.getByText('Showing red.png').waitFor();
    await choose(page, 'model', 'wall.glb', fencedWall());
    await page.getByText('Showing wall.glb').waitFor();
    await expectCount(page, green).toBeGreaterThan(20_000);
    await expectCount(page, red).toBeGreaterThan(5000);
    await keepPicture(page, `${engine}-wall`);
    const { count: seen, across, down } = await find(page, red);
    expect(Math.abs(across / down - 2)).toBeLessThan(0.2);
    expect(seen / (across * down)).toBeGreaterThan(0.92);

    await press(page, 'Download texture');
    await page.getByText(/^Cannot make the texture.*UV/).waitFor();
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
    await keepPicture(page, `${engine}-dropped`);

    await choose(page, 'model', 'text.gltf', gltf(sphere(16)));
    await page.getByText('Showing text.gltf').waitFor();
    await expectCount(page, blue).toBe(0);
    await expectDecoders(page);
  });

  test('a file that cannot be used gets its cause, and the scene stays', async () => {
    const page = await open(`${path}#label`, DESKTOP);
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
    await keepPicture(page, `${engine}-refused`);
    // A message of two lines reaches into the view.
    await page.addStyleTag({ content: '.status { display: none }' });
    expect(changed(before, await view(page))).toBe(0);
    await set(page, { size: 2 });
    expect(changed(before, await view(page))).toBeGreaterThan(3000);
  });
});
