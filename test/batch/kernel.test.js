import { afterEach, expect, test, vi } from 'vitest';
import { axisAngle, compose, largestGap, Z } from '../support/geometry.js';

const batch = { positions: new Float32Array(3), normals: Float32Array.of(1, 0, 0) };

function expectQuarterTurn(batchAlign, options) {
  const out = new Float32Array(16);
  batchAlign(out, { ...batch, ...options });
  expect(largestGap(out, compose({ rotation: axisAngle(Z, -Math.PI / 2) }))).toBeLessThan(1e-6);
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.resetModules();
});

test('the kernel starts once, on first use, in one page of memory', async () => {
  const started = [];
  class Instance extends WebAssembly.Instance {
    constructor(module) {
      super(module);
      started.push(this);
    }
  }
  vi.stubGlobal('WebAssembly', Object.create(WebAssembly, { Instance: { value: Instance } }));
  const { batchAlign } = await import('shortest-arc');
  expectQuarterTurn(batchAlign, { simd: false });
  expect(started).toHaveLength(0);
  expectQuarterTurn(batchAlign);
  batchAlign(new Float32Array(16e5), { positions: new Float32Array(3e5), normals: new Float32Array(3e5).fill(1) });
  expect(started.map(({ exports }) => exports.memory.buffer.byteLength)).toEqual([65536]);
});

test('without WebAssembly the JavaScript path runs', async () => {
  vi.stubGlobal('WebAssembly', undefined);
  expectQuarterTurn((await import('shortest-arc')).batchAlign);
});
