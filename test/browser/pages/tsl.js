import { mat3FromTo, quatFromTo, quatRotate } from 'shortest-arc/three/tsl';
import { Fn, instancedArray, instanceIndex, vec3, vec4 } from 'three/tsl';
import { WebGPURenderer } from 'three/webgpu';

/** Like the runners of raw-gpu.js. */
export async function runTsl(rows, forceWebGL) {
  const count = rows.length / 8;
  const renderer = await new WebGPURenderer({ forceWebGL }).init();
  if (Boolean(renderer.backend.isWebGPUBackend) === forceWebGL) throw new Error('three chose the other back end');
  const [a, b] = [0, 1].map((half) => {
    const values = Float32Array.from(rows.filter((_, i) => ((i >> 2) & 1) === half));
    return instancedArray(values, 'vec4').element(instanceIndex).xyz;
  });
  const columns = [vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1)].map((v) => vec4(mat3FromTo(a, b).mul(v), 0));
  const results = [];
  for (const node of [quatFromTo(a, b), vec4(quatRotate(quatFromTo(a, b), a), 0), ...columns]) {
    const out = instancedArray(count, 'vec4');
    const write = Fn(() => {
      out.element(instanceIndex).assign(node);
    });
    await renderer.computeAsync(write().compute(count));
    results.push(new Float32Array(await renderer.getArrayBufferAsync(out.value)));
  }
  return Array.from({ length: count }, (_, i) =>
    results.flatMap((values) => [...values.subarray(4 * i, 4 * i + 4)]),
  ).flat();
}
