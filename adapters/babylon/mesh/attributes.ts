import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';

const decoded = new WeakMap<VertexBuffer, ArrayLike<number> | null>();

/** Vertex data as plain numbers. Babylon decodes packed data on every read, so non-updatable data is cached. */
export function readAttribute(mesh: Mesh, kind: string): ArrayLike<number> | null {
  const buffer = mesh.getVertexBuffer(kind);
  if (!buffer || buffer.isUpdatable()) return mesh.getVerticesData(kind);
  let values = decoded.get(buffer);
  if (values === undefined) {
    values = mesh.getVerticesData(kind);
    decoded.set(buffer, values);
  }
  return values;
}

/** Whether the vertices are only on the GPU, as after `clearCachedData`. */
export function isFreed(mesh: Mesh): boolean {
  return mesh.getVertexBuffer('position')?.getData() === null;
}

/** Converts the indices of a triangle strip, in which every second triangle is wound the other way, to a list. */
export function stripToList(strip: ArrayLike<number>): number[] {
  const list: number[] = [];
  for (let i = 0; i + 2 < strip.length; i++) list.push(strip[i + (i & 1)], strip[i + 1 - (i & 1)], strip[i + 2]);
  return list;
}
