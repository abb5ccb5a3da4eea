import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import type { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';

const decoded = new WeakMap<VertexBuffer, ArrayLike<number> | null>();

/** Vertex data as plain numbers. Babylon decodes interleaved and quantised data on every read, so fixed data is kept. */
export function readAttribute(mesh: Mesh, kind: string): ArrayLike<number> | null {
  const buffer = mesh.getVertexBuffer(kind);
  if (!buffer || buffer.isUpdatable()) return mesh.getVerticesData(kind);
  if (!decoded.has(buffer)) decoded.set(buffer, mesh.getVerticesData(kind));
  return decoded.get(buffer) ?? null;
}

interface Revision {
  readonly positionBuffer: VertexBuffer;
  readonly indexBuffer: object | null;
  readonly indices: object | null;
}

const revisions = new WeakMap<Geometry, Revision>();

/**
 * `MeshData.revision`. Fixed positions can only be replaced, and new indices come in a new buffer or a new array.
 * Updatable positions may change with no trace, so they have none.
 */
export function revisionOf({ geometry }: Mesh): object | null {
  const positionBuffer = geometry?.getVertexBuffer('position');
  if (!geometry || !positionBuffer || positionBuffer.isUpdatable()) return null;
  const indexBuffer = geometry.getIndexBuffer();
  const indices = geometry.getIndices();
  const known = revisions.get(geometry);
  if (known?.positionBuffer === positionBuffer && known.indexBuffer === indexBuffer && known.indices === indices) {
    return known;
  }
  const revision = { positionBuffer, indexBuffer, indices };
  revisions.set(geometry, revision);
  return revision;
}

/** The triangles of a strip, whose every second one is wound the other way. */
export function stripToList(strip: ArrayLike<number>): number[] {
  const list: number[] = [];
  for (let i = 0; i + 2 < strip.length; i++) list.push(strip[i + (i & 1)], strip[i + 1 - (i & 1)], strip[i + 2]);
  return list;
}
