import { mat3FromTo, quatFromTo } from 'shortest-arc';
import { expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';
import { docSample } from '../support/doc-sample.js';
import * as g from '../support/geometry.js';
import { draw, near, ordinaryLengths } from '../support/pairs.js';
import { seeded } from '../support/random.js';

const open = usePages();
const random = seeded(12);
const toFloat32 = (v, length) => g.times(g.unit(v), length).map(Math.fround);
const anyLength = () => 10 ** random.pick([0, -6, 6, random.between(-6, 6)]);

const families = {
  ...ordinaryLengths,
  'at the edge of the half turn': () => {
    const a = random.direction();
    return [a, near(random, g.times(a, -1), 10 ** random.between(-7, -5))];
  },
};
const general = Object.values(families)
  .flatMap((family) => draw(family, 500))
  .map((pair) => pair.map((v) => toFloat32(v, anyLength())));
// Small whole numbers times one float32 power of two and a small factor stay exactly opposite.
const opposite = Array.from({ length: 300 }, () => {
  const a = [0, 1, 2].map((i) => Math.round(random.between(-9, 9)) || +(i === 1));
  return [g.times(a, 2 ** Math.round(random.between(-20, 16))), g.times(a, -random.pick([1, 3, 7, 1001]))];
});
const zero = [
  [[0, 0, 0], g.X],
  [g.X, [0, 0, 0]],
  [
    [0, 0, 0],
    [0, 0, 0],
  ],
];
const pairs = [...general, ...opposite, ...zero];

test.each([
  ['GLSL', 'raw-gpu.js', 'runGlsl'],
  ['WGSL', 'raw-gpu.js', 'runWgsl'],
  ['TSL on WebGPU', 'tsl.js', 'runTsl', false],
  ['TSL on WebGL2', 'tsl.js', 'runTsl', true],
])('%s agrees with the core', async (name, file, runner, forceWebGL) => {
  const numbers = await callInPage(
    await open(''),
    file,
    runner,
    pairs.flatMap(([a, b]) => [...a, 0, ...b, 0]),
    forceWebGL,
  );
  expect(numbers).toHaveLength(20 * pairs.length);
  expect(numbers.every(Number.isFinite)).toBe(true);
  let worst = 0;
  pairs.forEach((pair, i) => {
    const [from, to] = pair;
    const [q, landed, ...columns] = g.rows(g.row(numbers, i, 20), 4);
    const m = columns.flatMap((column) => column.slice(0, 3));
    const label = `from ${from} to ${to}`;
    if (zero.includes(pair)) {
      expect(g.largestGap([...q, ...m], [0, 0, 0, 1, ...g.X, ...g.Y, ...g.Z]), label).toBe(0);
      return;
    }
    const byMatrix = [0, 1, 2].map((row) => g.dot([m[row], m[3 + row], m[6 + row]], from));
    worst = Math.max(worst, ...[landed.slice(0, 3), g.turned(q, from), byMatrix].map((v) => g.angle(v, to)));
    expect(worst, label).toBeLessThan(4e-6);
    if (g.angle(from, to) < Math.PI - 0.2 || opposite.includes(pair)) {
      expect(g.quatGap(q, quatFromTo([0, 0, 0, 0], from, to)), label).toBeLessThan(4e-6);
      expect(g.largestGap(m, mat3FromTo(Array(9), from, to)), label).toBeLessThan(4e-6);
    }
  });
  console.log(`${name}: the worst landing is ${worst.toExponential(1)} rad off`);
});

test.each([
  ['three.js', 'ShaderMaterial'],
  ['three.js', 'onBeforeCompile'],
  ['babylon.js', 'GLSL'],
  ['babylon.js', 'WGSL'],
])('%s draws with it: %s', async (file, kind) => {
  const [red, green] = await callInPage(await open(''), file, 'drawTurned', kind);
  expect(green - red).toBeGreaterThan(150);
});

test('the guide’s GLSL sample draws a normal-mapped mesh, and its shadow, as the same mesh turned by three', async () => {
  const sample = docSample('shaders.md', 'glsl-three');
  for (const { lit, differing } of await callInPage(await open(''), 'shader-sample.js', 'drawSample', sample)) {
    expect(lit).toBeGreaterThan(5000);
    expect(differing).toBeLessThan(20);
  }
});
