import { describe, expect, test } from 'vitest';
import { callInPage, usePages } from '../support/browser.js';
import { largestGap } from '../support/geometry.js';

const open = usePages();
const caller = async () => {
  const page = await open('');
  return (...args) => callInPage(page, 'pool.js', ...args);
};

describe.each(['WebGLRenderer', 'WebGPURenderer', 'Babylon', 'Babylon on WebGPU'])('%s', (name) => {
  test('the newest decal is whole and on top from every side, with any depth and any material', async () => {
    const call = await caller();
    const flawed = [];
    for (const depth of ['ordinary', 'reversed', 'logarithmic']) {
      for (const mode of ['blended', 'alpha-tested', 'opaque']) {
        const share = await call('stack', name, depth, mode);
        if (share !== 1) flawed.push(`${depth}, ${mode}: ${share}`);
      }
    }
    expect(flawed).toEqual([]);
  });

  test('it blends by opacity and fade, beneath glass, and is drawn and culled where a mirrored parent takes it', async () => {
    const call = await caller();
    const colours = [...(await call('fadeOut', name)), await call('fadeByAngle', name)];
    const expected = [
      [0, 255, 0],
      [191, 64, 0],
      [255, 0, 0],
      [128, 0, 0],
      [0, 0, 128],
      [0, 128, 128],
    ];
    expect(largestGap(colours.flat(), expected.flat()), colours.join(' ')).toBeLessThan(3);
    expect(await call('move', name)).toEqual({ green: [1, 1, 0], calls: [1, 0] });
  });

  test('it is whole at 1e6 from the origin', async () => {
    expect(await (await caller())('farAway', name)).toEqual([1, expect.closeTo(8 / 9, 2)]);
  });
});

test.each(['WebGLRenderer', 'Babylon'])(
  '%s: 1,000 are one draw call, and 100,000 more upload only themselves',
  async (name) => {
    const { most, ...rest } = await (await caller())('churn', name);
    expect(rest).toEqual({ calls: 1, moreBuffers: 0, colour: [0, 255, 0] });
    // Six vertices of 12 floats for the new decal, and the positions of the one that it drops.
    expect(most).toBeGreaterThanOrEqual(6 * 4 * 12);
    expect(most).toBeLessThanOrEqual(6 * 4 * (12 + 3));
  },
);

test.each(['Babylon', 'Babylon on WebGPU'])(
  '%s: it goes on drawing with a material of the other side, and with frozen active meshes',
  async (name) => {
    const call = await caller();
    for (const change of ['turnMaterial', 'freeze'])
      expect(await call('changeBabylon', name, change), change).toEqual([1, 1]);
  },
);
