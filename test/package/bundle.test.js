import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { entries } from '../../tools/aliases.js';

/** What an app ships of the built package for these lines, without the engines. */
async function bundle(contents) {
  const stdin = { contents, resolveDir: process.cwd() };
  const options = { bundle: true, minify: true, format: 'esm', write: false, external: ['three', '@babylonjs/core'] };
  return (await build({ stdin, logLevel: 'error', ...options })).outputFiles[0].text;
}

const CORE = `angleBetween batchAlign batchQuatFromTo mat3FromTo mat4FromTo orthogonal quatFromTo quatLookAlong
  rotateTowards sampleSurface swingTwist transformNormal`;
const ADAPTER = `alignInstances bakeDecals createDecal createScatter DecalDrag DecalPool decalPieces decalProjector decalsAt
  lookAlongNormal matrixFromTo moveDecal nearestSurface placeOnSurface quaternionFromTo quaternionLookAlong restoreDecal
  saveDecal scatter surfaceFromHit withBakedDecals`;
const EXPORTS = {
  'shortest-arc': CORE,
  'shortest-arc/three': `${ADAPTER} SurfaceDrag SurfaceFollower`,
  'shortest-arc/babylon': `${ADAPTER} matrixFromToRef quaternionFromToRef quaternionLookAlongToRef surfaceFromHitToRef
    PlaceOnPointerBehavior SurfaceDrag SurfaceDragBehavior SurfaceFollowBehavior registerShaderIncludes`,
  'shortest-arc/three/tsl': 'mat3FromTo quatFromTo quatRotate',
  'shortest-arc/shaders': 'glsl wgsl',
};
const words = (text) => text.split(/\s+/).sort();

test('every export stays', async () => {
  expect(Object.keys(entries).sort()).toEqual(Object.keys(EXPORTS).sort());
  for (const [entry, names] of Object.entries(EXPORTS))
    expect(Object.keys(await import(entry)).sort()).toEqual(words(names));
  expect(Object.keys(createRequire(import.meta.url)('shortest-arc')).sort()).toEqual(words(CORE));
});

test.each([
  ['quatFromTo', 'shortest-arc', 2500],
  ['lookAlongNormal', 'shortest-arc/three', 7000],
  ['lookAlongNormal', 'shortest-arc/babylon', 7000],
])('%s from %s is at most %i bytes gzipped', async (name, entry, limit) => {
  const { length } = gzipSync(await bundle(`export { ${name} } from '${entry}';`));
  expect(length).toBeLessThanOrEqual(limit);
});

/** A text that only one job's code holds, and the calls that need that job. */
const JOBS = {
  'WebAssembly.': /^(batch|alignInstances|scatter|createScatter)/,
  maxSlope: /^(sampleSurface|scatter|createScatter|SurfaceDrag.*)$/,
  footprint: /^(placeOnSurface|SurfaceDrag|SurfaceFollow|PlaceOnPointer)/,
  stepHeight: /^SurfaceFollow/,
  '"region': /^(createDecal|moveDecal|restoreDecal|DecalPool)$/,
  setOpacity: /^DecalPool$/,
};

test('a user of one call ships only that call', async () => {
  const sizes = {};
  for (const entry of ['shortest-arc', 'shortest-arc/three', 'shortest-arc/babylon']) {
    for (const name of words(EXPORTS[entry])) {
      const code = await bundle(`export { ${name} } from '${entry}';`);
      sizes[name] = { ...sizes[name], [entry]: gzipSync(code).length };
      for (const [text, users] of Object.entries(JOBS)) {
        expect.soft(code.includes(text), `${text} in ${name} from ${entry}`).toBe(users.test(name));
      }
    }
  }
  console.log(
    Object.entries(sizes)
      .map(([name, bytes]) => `${name}: ${JSON.stringify(bytes)}`)
      .join('\n'),
  );
});

test('each entry imports only what it needs of an engine', async () => {
  const imported = async (names, entry) => {
    const text = `;${await bundle(`export ${names} from '${entry}';`)}`;
    return [...new Set(text.match(/(?<=[^"](from|import)")[^"]+/g))];
  };
  expect(await imported('*', 'shortest-arc')).toEqual([]);
  expect(await imported('*', 'shortest-arc/three')).toEqual(['three']);
  expect(await imported('{ lookAlongNormal }', 'shortest-arc/babylon')).toEqual([
    '@babylonjs/core/Maths/math.vector.js',
  ]);
  for (const path of await imported('*', 'shortest-arc/babylon'))
    expect(path).toMatch(/^@babylonjs\/core\/(?!.*index).+\.js$/);
});
