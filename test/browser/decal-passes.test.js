import { expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';

const open = usePages();

const COMMON = ['shadows', 'depth', 'ambient occlusion', 'outline', 'glow', 'mirror'];
const OIT = 'order-independent transparency';

const rows = (engine, kind, passes, depth = 'ordinary') => passes.map((pass) => [engine, kind, depth, pass]);

test.each([
  ...rows('three', 'WebGL', COMMON),
  ...rows('three', 'WebGL', ['ambient occlusion'], 'logarithmic'),
  ...rows('three', 'WebGPU', [...COMMON, OIT]),
  ...rows('three', 'WebGPU', ['shadows'], 'logarithmic'),
  ...rows('babylon', 'WebGL', [...COMMON, 'ambient occlusion from a geometry buffer', 'highlight', OIT]),
  ...rows('babylon', 'WebGPU', ['shadows', 'depth', 'glow', 'mirror', OIT]),
])('%s, %s, %s depth, under %s: decals show, and change nothing else', async (engine, kind, depth, pass) => {
  expect(await callInPage(await open(''), `passes-${engine}.js`, 'check', kind, pass, depth)).toEqual([]);
});

test.each(['WebGL', 'WebGPU'])('three, %s: which decals show through a transmission material', async (kind) => {
  const found = await callInPage(await open(''), 'transmission-three.js', 'colours', kind);
  const look = ([, green, blue]) =>
    green < 20 ? 'wall' : blue < 20 ? 'print' : Math.min(green, blue) > 100 && 'mixed';
  expect(Object.fromEntries(Object.entries(found).map(([name, colours]) => [name, colours.map(look)]))).toEqual({
    // WebGLRenderer draws only its opaque list into the image that glass refracts.
    blended: ['mixed', kind === 'WebGL' ? 'wall' : 'mixed'],
    'alpha-tested': ['print', 'print'],
    'custom blending': ['mixed', 'mixed'],
  });
});

test('three: OutlinePass leaves each piece as it was, and later writes still hold', async () => {
  const page = await open('');
  for (const reversed of [false, true]) {
    for (const selected of [[], [0], [1], [0, 1]]) {
      for (const bits of [0, 1, 2, 3]) {
        const [main, other] = [!!(bits & 1), !!(bits & 2)];
        const first = [[0, main], ...(other === main ? [] : [[1, other]])];
        const steps = [first, [[1, false]], [[0, true]], [[0, false]]];
        expect(await callInPage(page, 'outline-three.js', 'visibleAfter', reversed, selected, steps)).toEqual([
          [main, other],
          [main, false],
          [true, true],
          [false, false],
        ]);
      }
    }
  }
});
