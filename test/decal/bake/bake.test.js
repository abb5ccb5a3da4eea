import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { reactive, readonly } from 'vue';
import { bakeRig, box, pixelAt, pixelsOf, walls, whole } from '../../support/bake-rig.js';
import { decalRig } from '../../support/decal-rig.js';
import * as g from '../../support/geometry.js';
import { inBabylon, inEachEngine } from '../../support/rigs.js';
import { threeRig } from '../../support/three-rig.js';

const RED = [255, 0, 0, 255];
const CLEAR = [0, 0, 0, 0];

const alphaSum = (image) => pixelsOf(image).reduce((sum, pixel) => sum + pixel[3] / 255, 0);

/** A row of text for each row of pixels: '#' for opaque, '.' for clear and '+' for between. */
function sketch(image) {
  const signs = pixelsOf(image).map(([, , , alpha]) => (alpha === 255 ? '#' : alpha === 0 ? '.' : '+'));
  return g.rows(signs, image.width).map((row) => row.join(''));
}

inEachEngine((rig) => {
  const { setUvs, texture, paint, wall, print, bake } = bakeRig(rig);

  test('a decal lands where its surface lies in the texture, with row 0 at v = 0', async () => {
    const mesh = wall();
    print(mesh, [0.375, 0.25], 0.5, 0.5);
    const image = await bake(mesh, { size: [8, 4] });
    expect(image.data).toBeInstanceOf(Uint8ClampedArray);
    expect(sketch(image)).toEqual(['.####...', '.####...', '........', '........']);
    expect([pixelAt(image, 1, 0), pixelAt(image, 0, 0)]).toEqual([RED, CLEAR]);
  });

  test('a mesh without decals gives a clear image', async () => {
    expect(await bake(wall(), { size: [3, 2] })).toEqual({ data: new Uint8ClampedArray(24), width: 3, height: 2 });
  });

  test.each([1, 7, 40])('a turned decal on %i² squares has its area, soft edges and no cracks', async (n) => {
    const mesh = wall([whole], n);
    print(mesh, [0.5, 0.5], 0.6, 0.4, { angle: 0.5, material: paint([1, 0, 0], 0.6) });
    const image = await bake(mesh, { size: 150 });
    expect(alphaSum(image) / (0.6 * 150 * 150)).toBeCloseTo(0.6 * 0.4, 3);
    const alphas = pixelsOf(image).map(([, , , alpha]) => alpha);
    const isInner = (_, i) => Math.hypot((i % 150) - 74.5, Math.floor(i / 150) - 74.5) < 28;
    expect(new Set(alphas.filter(isInner))).toEqual(new Set([153]));
    expect(new Set(alphas).size).toBeGreaterThan(10);
  });

  test('the newest is on top, also after an older one has moved, and colour is not premultiplied', async () => {
    const mesh = wall();
    const older = print(mesh, [0.9, 0.9], 0.5, 1);
    print(mesh, [0.5, 0.5], 0.5, 1, { material: paint([0, 0.2, 1], 0.4) });
    rig.api.moveDecal(older, { point: rig.vec([0.25, 0.5, 0]) });
    const image = await bake(mesh, { size: [4, 1] });
    expect(pixelsOf(image)).toEqual([RED, [153, 20, 102, 255], [0, 51, 255, 102], CLEAR]);
  });

  test('a hidden or removed decal is left out, but a hidden mesh is baked', async () => {
    const mesh = wall();
    const [hidden, removed] = [1, 3, 5].map((x) => print(mesh, [x / 6, 0.5], 1 / 3, 1));
    rig.hide(hidden);
    decalRig(rig).dispose(removed);
    rig.hide(mesh);
    expect(sketch(await bake(mesh, { size: [3, 1] }))).toEqual(['..#']);
  });

  test('decals are baked as they were at the call', async () => {
    const mesh = wall();
    const decal = print(mesh, [0.25, 0.5], 0.5, 1);
    const baking = bake(mesh, { size: [2, 1] });
    decalRig(rig).dispose(decal);
    expect(sketch(await baking)).toEqual(['#.']);
  });

  test('each part gets its own piece of a decal, and a copy of a mesh its own decals', async () => {
    const [left, right] = [wall(), rig.set(wall(), { position: [1, 0, 0] })];
    print([left, right], [0.875, 0.5], 0.75, 1);
    const copy = decalRig(rig).copy(right);
    print(copy, [1.875, 0.5], 0.25, 1);
    const images = await Promise.all([left, right, copy].map((mesh) => bake(mesh, { size: [4, 1] })));
    expect(images.flatMap(sketch)).toEqual(['..##', '#...', '#..#']);
  });

  test('the decals on all instances go into one image', async () => {
    const shape = walls([whole]);
    const mesh = setUvs(rig.instanced(shape, [{}, { position: [5, 0, 0] }]), shape.uvs);
    print(mesh, [0.125, 0.5], 0.25, 1);
    print(mesh, [5.625, 0.5], 0.25, 1);
    expect(sketch(await bake(mesh, { size: [4, 1] }))).toEqual(['#.#.']);
  });

  test('channel chooses the UV set', async () => {
    const mesh = setUvs(wall(), walls([box(1, 0, 0, 1)]).uvs, 1);
    print(mesh, [0.125, 0.5], 0.25, 1);
    expect(sketch(await bake(mesh, { size: [4, 1], channel: 1 }))).toEqual(['...#']);
  });

  test('UVs outside 0 to 1 repeat', async () => {
    const mesh = wall([box(-1, 7, 1, 9)]);
    print(mesh, [0.5, 0.5], 0.25, 0.25);
    expect(sketch(await bake(mesh, { size: 4 }))).toEqual(['#..#', '....', '....', '#..#']);
  });

  describe('texture', () => {
    test.each([
      ['its size', whole, {}, ['##..', '....']],
      ['its row order', whole, { flip: true }, ['....', '##..']],
      ["gltfpack's transform", box(0, 0, 1 / 16, 1 / 16), { scale: [16, 16] }, ['##..', '....']],
      ['an offset that repeats', whole, { offset: [0.75, -0.5] }, ['....', '#..#']],
      ['an offset, then the row order', whole, { offset: [0.25, 0.5], flip: true }, ['.##.', '....']],
      ['a mirrored repeat in u', whole, { offset: [1, 2], wrap: 'mirror' }, ['..##', '....']],
      ['a mirrored repeat in both', whole, { offset: [-1, 7], wrap: 'mirror' }, ['....', '..##']],
      ['the edge of a mirror', whole, { offset: [0.75, 0], wrap: 'mirror' }, ['...#', '....']],
      ['a clamped edge', whole, { offset: [0.75, 0], wrap: 'clamp' }, ['...#', '....']],
      ['a clamp, far outside', whole, { offset: [-1e30, 0], wrap: 'clamp' }, ['....', '....']],
    ])('the bake follows %s', async (_, island, sampling, rows) => {
      const mesh = wall([island]);
      print(mesh, [0.25, 0.25], 0.5, 0.5);
      expect(sketch(await bake(mesh, { texture: texture([4, 2], sampling), padding: 0 }))).toEqual(rows);
    });

    test('gives the UV set, while size overrides its size, and null is no texture', async () => {
      const mesh = setUvs(wall(), walls([box(1, 0, 0, 1)]).uvs, 1);
      print(mesh, [0.125, 0.5], 0.25, 1);
      expect(sketch(await bake(mesh, { size: [4, 1], texture: texture([9, 9], { channel: 1 }) }))).toEqual(['...#']);
      expect(sketch(await bake(mesh, { size: [4, 1], texture: null, channel: 0 }))).toEqual(['#...']);
    });

    test.each([
      ['repeat', '####..##'],
      ['clamp', '####....'],
      ['mirror', '####....'],
    ])('padding crosses the edge only of an image that repeats: %s', async (wrap, row) => {
      const mesh = wall([box(0, 0, 0.25, 1)]);
      print(mesh, [0.5, 0.5], 2, 2);
      expect(sketch(await bake(mesh, { texture: texture([8, 1], { wrap }) }))).toEqual([row]);
    });

    test("Vue's proxies stand for the mesh, the options and the texture", async () => {
      for (const wrapped of [(value) => value, reactive, (value) => readonly(reactive(value))]) {
        for (const printOn of [(mesh) => mesh, reactive]) {
          const mesh = wall();
          print(printOn(mesh), [0.25, 0.5], 0.5, 1);
          const options = wrapped({ size: [4, 1], texture: texture([1, 1], { offset: [0.25, 0] }) });
          expect(sketch(await bake(wrapped(mesh), options))).toEqual(['.##.']);
        }
      }
    });

    test('is refused with channel, if it is no texture, or if it gives no size or UV set', async () => {
      const unloaded = rig.scene ? new Texture(null, rig.scene()) : new THREE.Texture();
      for (const [options, Kind, words] of [
        [{ texture: texture([4, 4]), channel: 0 }, TypeError, 'channel must be left out'],
        [{ texture: paint([1, 1, 1]) }, TypeError, 'texture must be a 2D texture'],
        [{ texture: 'map', size: 4 }, TypeError, 'texture must be a 2D texture'],
        [{ texture: null }, TypeError, 'size must be'],
        [{ texture: unloaded }, RangeError, 'texture must be loaded'],
        [
          { texture: texture([4, 4], { channel: 1 }) },
          RangeError,
          "texture's channel must be a UV set that the mesh has",
        ],
      ]) {
        const error = await bake(wall(), options).catch((error) => error);
        expect(error).toBeInstanceOf(Kind);
        expect(error.message).toContain(`bakeDecals: ${words}`);
      }
    });
  });

  describe('padding', () => {
    test.each([
      [0, '....###.........'],
      [undefined, '..#####.........'],
      [3, '.######.........'],
    ])('%s spreads past the island, and not past the decal within it', async (padding, row) => {
      const mesh = wall([box(0.25, 0, 0.625, 1)]);
      print(mesh, [0, 0.5], 1, 2);
      expect(sketch(await bake(mesh, { size: [16, 1], padding }))).toEqual([row]);
    });

    test('goes round corners, across tiles and over the edge of the image', async () => {
      const mesh = wall([box(0, 60 / 200, 10 / 200, 64 / 200)]);
      print(mesh, [0.5, 0.5], 2, 2);
      const image = await bake(mesh, { size: 200, padding: 70 });
      expect(alphaSum(image)).toBe((10 + 140) * (4 + 140));
      expect([pixelAt(image, 130, 133), pixelAt(image, 129, 133)]).toEqual([RED, CLEAR]);
    });

    test('stops half way to a bare island', async () => {
      const mesh = wall([box(0, 0, 58 / 128, 1), box(66 / 128, 0, 100 / 128, 1)]);
      print(mesh, [0.2, 0.5], 0.6, 2);
      const [row] = sketch(await bake(mesh, { size: [128, 1], padding: 6 }));
      expect(row.slice(56, 68)).toBe('######......');
    });

    test.each([
      ['alone', [box(0.21, 0.17, 0.64, 0.83)]],
      ['under its mirror image', [box(0.21, 0.17, 0.64, 0.83), box(0.64, 0.17, 0.21, 0.83)]],
    ])('a print keeps its strength where an island ends within a pixel, %s', async (_, islands) => {
      const mesh = wall(islands, 3);
      print(mesh, [0, 0.5], 2 / islands.length, 2, { material: paint([1, 0, 0], 0.6) });
      const alphas = pixelsOf(await bake(mesh, { size: 16 })).map(([, , , alpha]) => alpha);
      expect(new Set(alphas)).toEqual(new Set([0, 153]));
    });
  });

  test.each([
    [undefined, TypeError, 'options must be'],
    [{}, TypeError, 'size must be a number or [width, height]'],
    [{ size: [4, '4'] }, TypeError, 'size[1] must be a number'],
    [{ size: 0 }, RangeError, 'size must be a whole number from 1 to 8192'],
    [{ size: 2.5 }, RangeError, 'size must be a whole number'],
    [{ size: [4, 8193] }, RangeError, 'size[1] must be a whole number from 1 to 8192, but is 8193'],
    [{ size: 1e9 }, RangeError, 'size must be'],
    [{ size: 4, padding: -1 }, RangeError, 'padding must be'],
    [{ size: 4, padding: Infinity }, RangeError, 'padding must be'],
    [{ size: 4, channel: 0.5 }, RangeError, 'channel must be'],
    [{ size: 4, channel: 1 }, RangeError, 'channel must be a UV set that the mesh has'],
  ])('options %j are refused', async (options, Kind, words) => {
    const error = await bake(wall(), options).catch((error) => error);
    expect(error).toBeInstanceOf(Kind);
    expect(error.message).toContain(`bakeDecals: ${words}`);
  });

  test('a decal from an earlier geometry is refused until it is cut again', async () => {
    const mesh = wall();
    const decal = print(mesh, [0.25, 0.5], 0.5, 1);
    const { geometry } = wall([whole], 2);
    if (rig.scene) VertexData.ExtractFromGeometry(geometry).applyToMesh(mesh);
    else mesh.geometry = geometry;
    await expect(bake(mesh, { size: 4 })).rejects.toThrow('call moveDecal(decal, null)');
    rig.api.moveDecal(decal, null);
    expect(sketch(await bake(mesh, { size: [4, 1] }))).toEqual(['##..']);
  });

  test('what has no texture space of its own is refused', async () => {
    const refused = (mesh) => expect(bake(mesh, { size: 4 })).rejects;
    for (const mesh of [undefined, rig.node(), rig.lines()]) await refused(mesh).toThrow(/mesh must be .* one by one/);
    await refused(print(wall(), [0.5, 0.5], 1, 1)).toThrow(/not a decal/);
    await refused(rig.mesh(walls([whole]))).toThrow(/no UV set 0/);
    for (const [far, words] of [
      [Number.NaN, /UVs must be finite/],
      [1e6, /UVs must be within 16 repeats/],
    ]) {
      const mesh = wall([box(0, 0, far, far)]);
      print(mesh, [0.5, 0.5], 1, 1);
      await refused(mesh).toThrow(words);
    }
  });
});

inBabylon((rig) => {
  const { wall, print, bake } = bakeRig(rig);

  test('an instance has decals of its own, and visibility thins them', async () => {
    const mesh = wall();
    const instance = rig.set(mesh.createInstance('instance'), { position: [5, 0, 0] });
    print(instance, [5.25, 0.5], 0.5, 1).visibility = 0.2;
    expect(pixelsOf(await bake(instance, { size: [2, 1] }))).toEqual([[255, 0, 0, 51], CLEAR]);
    expect(pixelsOf(await bake(mesh, { size: [2, 1] }))).toEqual([CLEAR, CLEAR]);
  });

  test('a disposed mesh or decal is refused', async () => {
    const mesh = wall();
    const decal = print(mesh, [0.5, 0.5], 1, 1);
    mesh.dispose();
    for (const gone of [mesh, decal]) await expect(bake(gone, { size: 4 })).rejects.toThrow(/has been disposed/);
  });
});

/** Images need no browser in three. Babylon's are read from the GPU, and then go the same way. */
describe('images', () => {
  const { wall, print, bake } = bakeRig(threeRig);

  function image(width, height, texelAt, more) {
    const data = new Uint8Array(4 * width * height);
    for (let i = 0; i < width * height; i++) data.set(texelAt(i % width, Math.floor(i / width)), 4 * i);
    const look = { colorSpace: THREE.SRGBColorSpace, magFilter: THREE.LinearFilter, ...more };
    return Object.assign(new THREE.DataTexture(data, width, height), look);
  }

  function bakeImage(map, size, { look, ...options } = {}) {
    const mesh = wall([whole], 3);
    const material = new THREE.MeshBasicMaterial({ map, transparent: true, ...look });
    print(mesh, [0.5, 0.5], 1, 1, { material, ...options });
    return bake(mesh, { size });
  }

  test('an image that is baked at its own size keeps every byte', async () => {
    const map = image(256, 70, (x, y) => [x, 255 - x, (x * y) % 256, 255 - 3 * y]);
    expect([...(await bakeImage(map, [256, 70])).data]).toEqual([...map.image.data]);
  });

  const grey = (value) => [value, value, value, 255];
  test.each([
    ['a checker of single texels', 1001, 999, (x, y) => (x + y) % 2, 0.5, 37],
    ['thin lines', 1024, 1024, (x) => Number(x % 5 === 0), 0.2, 24],
    ['lines that shrink along one side only', 24, 2000, (_, y) => Number(y % 3 === 0), 1 / 3, 24],
  ])('%s, baked small, is even and as bright', async (_, width, height, isWhite, light, size) => {
    const map = image(width, height, (x, y) => grey(255 * isWhite(x, y)));
    for (const [red] of pixelsOf(await bakeImage(map, size))) {
      expect(Math.abs(new THREE.Color().setRGB(red / 255, 0, 0, THREE.SRGBColorSpace).r - light)).toBeLessThan(0.025);
    }
  });

  test('thin lines outlast an alpha test, and take no colour from the clear texels between them', async () => {
    const map = image(512, 512, (x) => (x % 4 === 0 ? [255, 0, 0, 200] : [0, 255, 0, 50]));
    const baked = await bakeImage(map, 16, { look: { transparent: false, alphaTest: 0.5 } });
    expect(new Set(pixelsOf(baked).map(String))).toEqual(new Set(['255,0,0,64']));
  });

  test('an opaque image passes an alpha test of 1', async () => {
    const baked = await bakeImage(
      image(7, 7, () => RED),
      50,
      { look: { alphaTest: 1 } },
    );
    expect(alphaSum(baked)).toBe(50 * 50);
  });

  test("a region takes nothing from the atlas's next picture", async () => {
    const map = image(4, 1, (x) => (x < 2 ? [0, 0, 255, 255] : RED), { wrapS: THREE.RepeatWrapping });
    const baked = await bakeImage(map, 16, { region: [0.5, 0, 1, 1] });
    expect(new Set(pixelsOf(baked).map(String))).toEqual(new Set([String(RED)]));
  });

  test('what cannot be read is refused', async () => {
    const named = Object.assign(new THREE.Texture(), { name: 'logo' });
    await expect(bakeImage(named, 4)).rejects.toThrow('texture "logo" must be loaded, but is not loaded yet');
    await expect(bakeImage(new THREE.CompressedTexture([], 4, 4), 4)).rejects.toThrow(/is compressed/);
    await expect(
      bakeImage(
        image(1, 1, () => RED, { type: THREE.FloatType }),
        4,
      ),
    ).rejects.toThrow(/unsigned bytes/);
    await expect(bakeImage(null, 4, { material: new THREE.ShaderMaterial() })).rejects.toThrow(/is a ShaderMaterial/);
  });

  test('a decal that is disposed but not removed is refused', async () => {
    const mesh = wall();
    print(mesh, [0.5, 0.5], 1, 1).geometry.dispose();
    await expect(bake(mesh, { size: 4 })).rejects.toThrow(/has been disposed/);
  });
});
