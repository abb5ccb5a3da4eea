import { createHash } from 'node:crypto';
import { transformSync } from 'esbuild';
import { pack } from 'gltfpack';
import { PNG } from 'pngjs';
import { unzipSync } from 'three/addons/libs/fflate.module.js';
import { describe, expect, test } from 'vitest';
import { callInPage, shoot, usePages } from '../support/browser.js';
import { docSample } from '../support/doc-sample.js';
import { rows } from '../support/geometry.js';

const open = usePages();

/** A guide's sample as a function body, which returns its exports. */
const recipe = (page, name) => transformSync(docSample(page, name), { loader: 'ts' }).code;

/** Packs a glTF file's text, and returns the GLB in base 64. Names are kept, so that the stages find the wall. */
async function gltfpack(text, flags) {
  let glb;
  const files = {
    read: () => Buffer.from(text),
    write: (_, data) => {
      glb = Buffer.from(data);
    },
  };
  await pack(['-i', 'model.gltf', '-o', 'model.glb', '-kn', ...flags], files);
  return glb.toString('base64');
}

function imagesOf(glb) {
  const end = 20 + glb.readUInt32LE(12);
  const { images, bufferViews } = JSON.parse(glb.subarray(20, end));
  const views = images.map(({ bufferView }) => bufferViews[bufferView]);
  return views.map(({ byteOffset = 0, byteLength }) => glb.subarray(end + 8 + byteOffset).subarray(0, byteLength));
}

/** The hashes of the pixels of those PNG files that have no transparency, sorted. */
function opaqueImages(files) {
  // A GLB may pad a file, which ends 8 bytes after the name of its last chunk.
  const unpadded = (file) => file.subarray(0, file.lastIndexOf('IEND') + 8);
  const images = files.map((file) => PNG.sync.read(unpadded(Buffer.from(file))).data);
  const opaque = images.filter((data) => data.every((byte, i) => i % 4 < 3 || byte === 255));
  return opaque.map((data) => createHash('sha1').update(data).digest('hex')).sort();
}

/** Each decal lies across both parts of the model, and all four of its UV islands. */
const SURFACES = {
  projected: { decals: [{ angle: 0.3 }] },
  wrapped: { decals: [{ wrap: true, angle: -0.2 }] },
  'projected on a posed skin': { model: { skinned: true } },
  'wrapped on a posed skin': { model: { skinned: true }, decals: [{ wrap: true }] },
  mirrored: { model: { mirrored: true }, decals: [{ wrap: true }] },
  'faded, with a region': { decals: [{ size: 1.8, maxAngle: 0.9, fade: 0.7, region: [0.9, 0.3, 0.1, 1] }] },
  stacked: { decals: [{ material: 'plain', size: 0.9, at: [0.3, -0.3] }, {}, { material: 'tinted', size: 0.7 }] },
  'not square': { bake: { size: [500, 230] } },
};

const AS_MESHES = {
  'without UVs': { model: { uvs: null, map: null } },
  'from gltfpack': { pack: [] },
  'used twice, with vertex colours': { model: { twice: true, coloured: true } },
  'mirrored and blended': { model: { mirrored: true }, decals: [{ material: 'blended' }] },
  'on a posed skin': { model: { skinned: true } },
  'with LODs': { levels: true },
};

const transformed = (transform) => ({ extensions: { KHR_texture_transform: transform } });
const TURNED = transformed({ offset: [0.3, 0.6], scale: [0.8, 0.7], rotation: 0.4 });
const CLAMPED = { wrapS: 33071, wrapT: 33071 };

const BAKED_IN = {
  plain: {},
  'without a base map': { model: { map: null } },
  'from gltfpack': { pack: [] },
  'with a turned texture': { model: { map: TURNED } },
  'on a second UV set': { model: { uvs: 'TEXCOORD_1', map: { texCoord: 1 } } },
  clamped: { model: { layout: 'inside', sampler: CLAMPED } },
  'used twice, not as instances': { model: { twice: true }, loader: { createInstances: false } },
  'on a posed skin': { model: { skinned: true } },
  mirrored: { model: { mirrored: true } },
  'half transparent and stacked': {
    decals: [{ material: 'tinted' }, { material: 'lit, tinted and half clear', size: 1 }],
  },
  'with LODs': { levels: true },
};

/** Models that a base map cannot show a print on, and the cause that the error names. */
const NOT_BAKED_IN = [
  [{ instanced: true }, 'is instanced'],
  [{ coloured: true }, 'has vertex colours'],
  [{ wall: { alphaMode: 'BLEND' } }, 'is transparent'],
  [{ wall: { alphaMode: 'MASK' } }, 'is transparent'],
  [{ baseMap: 'clear' }, 'has a base map that is partly clear'],
  [{ uvs: null, map: null }, 'has no UV set'],
  [{ layout: 'folded' }, 'has UVs that overlap'],
  [{ layout: 'tiled' }, 'has UVs that overlap'],
  [{ map: transformed({ scale: [3, 3] }) }, 'has UVs that overlap'],
  [{ sampler: CLAMPED }, 'leave the image'],
  [{ layout: 'palette' }, 'has UVs that cover few pixels'],
  [{ layout: 'tiny' }, 'has UVs that cover few pixels'],
];

const SWATCHES = {
  blended: { alphaMode: 'BLEND', factor: [0.5, 1, 0.7, 0.8] },
  masked: { alphaMode: 'MASK', alphaCutoff: 0.8 },
  transformed: { alphaMode: 'BLEND', transform: { offset: [0.3, 0.3], scale: [0.6, 0.5], rotation: 0.15 } },
};

const SHARED_MATERIALS = [
  'texture loader',
  'not flipped',
  'no colour space',
  'data',
  'lit, tinted and half clear',
  'alpha test',
  'alpha test and blending',
  'opaque',
  'opacity map',
  'premultiplied',
  'transformed',
];
const MATERIALS = {
  three: [...SHARED_MATERIALS, 'bitmap'],
  babylon: [
    ...SHARED_MATERIALS,
    'sRGB buffer',
    'PBR, tinted and half clear',
    'PBR alpha test',
    'metallic-roughness',
    'emissive',
    'unlit',
    'blending without the alpha',
  ],
};

const HOST_MATERIALS = { three: ['basic', 'linear'], babylon: ['standard', 'unlit', 'pbr'] };

const REFUSALS = {
  three: { 'not loaded': /not loaded yet/, compressed: /is compressed/, 'render target': /on the GPU alone/ },
  babylon: { 'not loaded': /not loaded yet/, compressed: /must be uncompressed/, disposed: /has been disposed/ },
};

describe.each([
  ['three', true],
  ['babylon', false],
  ['babylon', true],
])('%s, right-handed %s', (engine, rightHanded) => {
  async function start() {
    const page = await open('');
    const call = (...args) => callInPage(page, 'bake.js', ...args);
    await call('start', engine, rightHanded);
    const save = (name) => shoot(page, `bake-${name}-${engine}-${rightHanded ? 'right' : 'left'}`, { fullPage: true });
    return { call, save };
  }

  async function expectAgreement(name, cases) {
    const { call, save } = await start();
    for (const [title, setting] of cases) {
      const { printed, strays } = await call('compare', setting);
      expect.soft(printed, title).toBeGreaterThan(4000);
      expect.soft(strays, title).toBe(0);
    }
    await save(name);
  }

  test('baked decals look like live ones on each kind of surface', () =>
    expectAgreement('surfaces', Object.entries(SURFACES)));

  test('no line shows at a seam, as one does without padding', async () => {
    const { call, save } = await start();
    const decals = [{ material: 'tinted', size: 4 }];
    const coarse = (padding) => ({ decals, bake: { size: 40, padding }, reach: 0 });
    expect((await call('compare', coarse())).strays).toBe(0);
    expect((await call('compare', coarse(0))).strays).toBeGreaterThan(200);
    await save('seams');
  });

  /** The model, or what gltfpack makes of it. */
  async function prepare(call, { pack, ...setting }) {
    return pack ? { ...setting, glb: await gltfpack(await call('modelText', { ...setting.model }), pack) } : setting;
  }

  test("the guide's GLB with decals as meshes looks like the scene, which it leaves as it was", async () => {
    const { call, save } = await start();
    const decals = [
      { material: 'masked', wrap: true },
      { material: 'masked', size: 0.5, at: [0.45, -0.3], angle: 1 },
    ];
    for (const [title, setting] of Object.entries(AS_MESHES)) {
      const result = await call('exportGlb', recipe('export.md', `meshes-${engine}`), 'meshes', {
        decals,
        ...(await prepare(call, setting)),
      });
      expect.soft(result, title).toMatchObject({ strays: 0, changed: 0, animations: 1, hasStage: false });
      expect.soft(result.printed, title).toBeGreaterThan(4000);
      // The wall's two parts, the swatch, and two pieces of the first decal and one of the second.
      if (setting.levels) expect.soft(result.meshes, title).toBe(6);
    }
    await save('glb-meshes');
  });

  const toGlb = recipe('export.md', `glb-${engine}`);

  test("the guide's GLB with decals baked in looks like the scene, which it leaves as it was", async () => {
    const { call, save } = await start();
    for (const [title, setting] of Object.entries(BAKED_IN)) {
      const result = await call('exportGlb', toGlb, 'baked', { decals: [{}], ...(await prepare(call, setting)) });
      expect.soft(result, title).toMatchObject({ strays: 0, changed: 0, leaked: 0, animations: 1, hasStage: false });
      expect.soft(result.printed, title).toBeGreaterThan(4000);
      // The wall's two parts and the swatch.
      if (setting.levels) expect.soft(result.meshes, title).toBe(3);
    }
    await save('glb-baked');
  });

  // What a material draws does not depend on handedness.
  if (engine === 'babylon' && rightHanded) return;

  test('baked decals look like live ones with each kind of image and material', () =>
    expectAgreement('materials', [
      ...MATERIALS[engine].map((material) => [material, { decals: [{ material }] }]),
      ...Object.entries(SWATCHES).map(([name, swatch]) => [
        name,
        { model: { swatch }, decals: [{ material: 'gltf' }] },
      ]),
    ]));

  test("the guide's toGlb names what a base map cannot show", async () => {
    const { call } = await start();
    // Babylon's loader makes instances of a mesh that the file uses twice.
    const twice = engine === 'babylon' ? [[{ twice: true }, 'is instanced']] : [];
    for (const [model, cause] of [...NOT_BAKED_IN, ...twice]) {
      const result = await call('exportGlb', toGlb, 'baked', { model, decals: [{}] });
      expect.soft(result, JSON.stringify(model)).toEqual({
        error: expect.stringMatching(`^withBakedDecals: mesh "(wall|mesh|twin).*" .*${cause}`),
        changed: 0,
        leaked: 0,
      });
    }
  });

  test('a base map that cannot be read is refused, by the name of its mesh', async () => {
    const { call } = await start();
    expect(await call('baseMapRefusal', 'compressed')).toMatch(
      /mesh ".+" has a base map that is unreadable.*compressed/,
    );
  });

  test("the guide's USDZ has the base maps of its GLB, and no decal", async () => {
    const { call } = await start();
    const [glb, usdz] = (await call('exportBoth', toGlb, recipe('export.md', `usdz-${engine}`))).map((bytes) =>
      Buffer.from(bytes),
    );
    const files = unzipSync(usdz);
    const scene = Buffer.from(files['model.usda']).toString();
    // The wall's two parts and the swatch, each with an image.
    expect(scene.match(/references = @.\/geometries/g)).toHaveLength(3);
    const images = Object.keys(files)
      .filter((name) => name.endsWith('.png'))
      .map((name) => files[name]);
    expect(images).toHaveLength(3);
    expect(opaqueImages(images)).toHaveLength(2);
    expect(opaqueImages(images)).toEqual(opaqueImages(imagesOf(glb)));
  });

  test('a material made in code keeps its look, with a flipped canvas as its base map', async () => {
    const { call, save } = await start();
    for (const material of HOST_MATERIALS[engine]) {
      const result = await call('drawWhileBaked', material);
      expect.soft(result.strays, material).toBe(0);
      expect.soft(result.printed, material).toBeGreaterThan(4000);
    }
    await save('hosts');
  });

  test("the guide's showBake puts the print where the live decal was", async () => {
    const { call, save } = await start();
    const white = (map) => ({
      baseMap: 512,
      wall: { pbrMetallicRoughness: { baseColorTexture: { index: 0, ...map } } },
    });
    for (const setting of [{ model: white() }, { model: white(), pack: [] }, { model: white(TURNED) }]) {
      const result = await call('showBake', recipe('baking.md', `show-${engine}`), await prepare(call, setting));
      expect.soft(result.strays).toBe(0);
      expect.soft(result.printed).toBeGreaterThan(4000);
    }
    await save('shown');
  });

  test("the guide's PNG holds the print, either way up", async () => {
    const { call } = await start();
    for (const flip of [false, true]) {
      const { file, data } = await call('savePng', recipe('baking.md', 'toPng'), flip);
      const png = PNG.sync.read(Buffer.from(file));
      expect([png.width, png.height]).toEqual([64, 48]);
      expect(data.filter((value, i) => i % 4 === 3 && value === 255).length).toBeGreaterThan(200);
      // A canvas keeps colour times alpha, in bytes.
      const weighted = (bytes, i) => (i % 4 === 3 ? bytes[i] : (bytes[i] * bytes[i | 3]) / 255);
      const inFile = (i) => (flip ? (47 - Math.floor(i / 256)) * 256 + (i % 256) : i);
      expect(data.filter((_, i) => Math.abs(weighted(data, i) - weighted(png.data, inFile(i))) > 1)).toEqual([]);
    }
  });

  test('a texture that cannot be read is refused', async () => {
    const { call } = await start();
    for (const [material, words] of Object.entries(REFUSALS[engine])) {
      const error = await call('refusal', material);
      expect.soft(error).toMatch(/^RangeError: bakeDecals: a decal's texture/);
      expect.soft(error).toMatch(words);
    }
  });
});

test("Babylon's textures are read whole on WebGPU", async () => {
  const { image, baked } = await callInPage(await open(''), 'bake-babylon.js', 'bakeOnWebGpu');
  expect(rows(baked, 4 * 40).reverse()).toEqual(rows(image, 4 * 40));
});
