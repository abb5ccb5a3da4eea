import type { Buffer } from '@babylonjs/core/Buffers/buffer.js';
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';

/**
 * Uploads the floats from `start` up to `end` of `data`, the array of an updatable buffer.
 *
 * Babylon restores a lost context from the array that each buffer keeps, but a partial upload through the buffer drops
 * that array. So the range goes to the engine directly.
 */
export function uploadRange(
  engine: AbstractEngine,
  buffer: Buffer,
  data: Float32Array,
  start: number,
  end: number,
): void {
  const target = buffer.getBuffer();
  if (buffer.getData() !== data) buffer.update(data);
  else if (target && end > start) {
    const range = start === 0 ? data : data.subarray(start, end);
    engine.updateDynamicVertexBuffer(target, range, 4 * start, 4 * (end - start));
  }
}
