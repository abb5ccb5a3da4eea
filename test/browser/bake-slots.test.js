/** Compares each material slot that a bake reads with what the engine's own shader draws. */
import { expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';

const open = usePages();

/** In bytes. The bake rounds colour and alpha, and the GPU its result. */
const TOLERANCE = 2;
const TINT = [0.5, 0.9, 0.7];
const GLOW = [0.3, 0.1, 0.2];

const texture = (image, more) => ({ image, ...more });
const ofKind = (kind, shared, cases) => cases.map((slots) => ({ kind, ...shared, ...slots }));

const map = texture('colours', { colorSpace: 'srgb' });
const alphaMap = texture('mask');
const THREE = [
  ...ofKind('MeshBasicMaterial', { color: TINT }, [
    {},
    { map },
    { map, color: [2, 0.5, 1.5] },
    { map: texture('colours') },
    { map, opacity: 0.6 },
    { map, opacity: 0.6, transparent: true },
    { map, alphaMap },
    { map, alphaMap, transparent: true },
    { alphaMap: texture('mask', { colorSpace: 'srgb' }), transparent: true },
    { map, alphaTest: 0.5 },
    { map, alphaTest: 0.5, opacity: 0.6 },
    { map, alphaTest: 0.2, alphaMap, transparent: true },
    { map, alphaTest: 0.5, alphaToCoverage: true },
    { map, transparent: true, premultipliedAlpha: true },
    { map, transparent: true, blending: 0 },
  ]),
  ...['MeshLambertMaterial', 'MeshPhongMaterial'].flatMap((kind) =>
    ofKind(kind, { color: TINT }, [{ map, alphaMap, opacity: 0.8, transparent: true }]),
  ),
];

const colours = texture('colours', { hasAlpha: true });
const luminance = texture('mask', { getAlphaFromRGB: true });
/** Babylon's values of `transparencyMode`. */
const [OPAQUE, TEST, BLEND, TEST_AND_BLEND] = [0, 1, 2, 3];

/** The ways in which a material gets its alpha. `base` and `useAlpha` are its names for those two slots. */
const alphaCases = (base, useAlpha) => [
  { [base]: texture('colours', { level: 1.4 }) },
  { [base]: texture('colours', { srgbBuffer: true }) },
  { [base]: texture('colours', { gammaSpace: false }) },
  { [base]: colours },
  { [base]: colours, alpha: 0.6 },
  { [base]: colours, visibility: 0.6 },
  { [base]: colours, transparencyMode: TEST },
  { [base]: texture('colours'), [useAlpha]: true, transparencyMode: TEST_AND_BLEND },
  ...[undefined, OPAQUE, TEST, BLEND, TEST_AND_BLEND].flatMap((transparencyMode) =>
    [texture('mask', { level: 0.9 }), { ...luminance, level: 0.9 }].map((opacityTexture) => {
      return { [base]: colours, [useAlpha]: true, alpha: 0.8, visibility: 0.7, transparencyMode, opacityTexture };
    }),
  ),
];

const glow = texture('glow', { level: 0.8, hasAlpha: true });
const ALL_TERMS = { diffuseTexture: { ...colours, level: 1.2 }, emissiveTexture: glow, ambientColor: [0.1, 0.4, 0] };
const STANDARD = [
  ...ofKind('StandardMaterial', { diffuseColor: TINT }, [
    {},
    { diffuseTexture: colours, diffuseColor: [2, 0.5, 1.5] },
    ...alphaCases('diffuseTexture', 'useAlphaFromDiffuseTexture'),
  ]),
  ...ofKind('StandardMaterial', { disableLighting: true, diffuseColor: TINT, emissiveColor: GLOW }, [
    {},
    { diffuseTexture: colours, emissiveColor: [2, 0.5, 1.5] },
    { emissiveTexture: glow },
    { emissiveTexture: { ...glow, uOffset: 0.5, wrapU: 1, srgbBuffer: true }, opacityTexture: luminance },
    ...[{}, { linkEmissiveWithDiffuse: true }, { useEmissiveAsIllumination: true }].flatMap((mode) => [
      { ...mode, ...ALL_TERMS },
      { ...mode, ...ALL_TERMS, emissiveTexture: undefined, useAlphaFromDiffuseTexture: true },
    ]),
    { ...ALL_TERMS, linkEmissiveWithDiffuse: true, useEmissiveAsIllumination: true },
  ]),
];

/** The two simpler PBR materials have no public `unlit`. */
const PBR = [
  ...ofKind('PBRMaterial', { unlit: true, albedoColor: TINT }, [
    {},
    ...alphaCases('albedoTexture', 'useAlphaFromAlbedoTexture'),
    { albedoTexture: colours, emissiveColor: GLOW, directIntensity: 0.6, ambientColor: [0.1, 0.4, 0] },
    { albedoTexture: colours, emissiveColor: GLOW, emissiveTexture: glow, emissiveIntensity: 2 },
  ]),
  { kind: 'PBRMetallicRoughnessMaterial', _unlit: true, baseColor: TINT, baseTexture: colours, alpha: 0.8 },
  { kind: 'PBRSpecularGlossinessMaterial', _unlit: true, diffuseColor: TINT, diffuseTexture: colours, alpha: 0.8 },
];

async function start(engine) {
  const page = await open('');
  return (material) => callInPage(page, `bake-slots-${engine}.js`, 'compare', material);
}

const worstError = ({ rendered, baked }) => Math.max(...rendered.map((byte, i) => Math.abs(byte - baked[i])));

test.each([
  ['three', 'materials', THREE],
  ['babylon', 'StandardMaterial', STANDARD],
  ['babylon', 'PBR materials', PBR],
])('%s: a bake has the pixels that its %s draw', async (engine, _, materials) => {
  const compare = await start(engine);
  for (const material of materials) {
    expect.soft(worstError(await compare(material)), JSON.stringify(material)).toBeLessThanOrEqual(TOLERANCE);
  }
});

test("babylon: flat colours bake as its shaders' formulas say", async () => {
  const compare = await start('babylon');
  const [grey, blue, green] = [texture([128, 128, 128, 255]), texture([0, 0, 255, 255]), texture([0, 255, 0, 255])];
  const unlit = { kind: 'StandardMaterial', disableLighting: true };
  const opacityTexture = { ...green, getAlphaFromRGB: true };
  for (const [material, pixel] of [
    [{ ...unlit, diffuseTexture: grey, emissiveTexture: grey }, [64, 64, 64, 255]],
    [{ ...unlit, emissiveColor: [1, 0, 0], emissiveTexture: blue }, [255, 0, 255, 255]],
    [{ kind: 'PBRMaterial', unlit: true, opacityTexture }, [255, 255, 255, 182]],
    [{ kind: 'PBRMaterial', unlit: true, opacityTexture, alpha: 0.5 }, [255, 255, 255, 182]],
    [{ kind: 'StandardMaterial', opacityTexture }, [255, 255, 255, 150]],
  ]) {
    const result = await compare(material);
    expect.soft(result.pixel, JSON.stringify(material)).toEqual(pixel);
    expect.soft(worstError(result), JSON.stringify(material)).toBeLessThanOrEqual(TOLERANCE);
  }
});
