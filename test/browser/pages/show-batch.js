import { batchAlign } from 'shortest-arc';

let started = 0;
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(module) {
    super(module);
    started++;
  }
};
const out = new Float32Array(16);
batchAlign(out, { positions: Float32Array.of(1, 2, 3), normals: Float32Array.of(1, 0, 0) });
document.body.textContent = JSON.stringify({ matrix: [...out], started });
