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
const ADAPTER = `alignInstances createDecal decalProjector lookAlongNormal matrixFromTo placeOnSurface quaternionFromTo
  quaternionLookAlong scatter surfaceFromHit`;
const EXPORTS = {
  'shortest-arc': CORE,
  'shortest-arc/three': `${ADAPTER} SurfaceFollower`,
  'shortest-arc/babylon': `${ADAPTER} matrixFromToRef quaternionFromToRef quaternionLookAlongToRef surfaceFromHitToRef
    PlaceOnPointerBehavior SurfaceFollowBehavior registerShaderIncludes`,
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
  ['quatFromTo', 'shortest-arc', 2000],
  ['lookAlongNormal', 'shortest-arc/three', 6000],
  ['lookAlongNormal', 'shortest-arc/babylon', 6000],
])('%s from %s is at most %i bytes gzipped', async (name, entry, limit) => {
  const { length } = gzipSync(await bundle(`export { ${name} } from '${entry}';`));
  console.log(`${name} from ${entry}: ${length} bytes`);
  expect(length).toBeLessThanOrEqual(limit);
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
