/**
 * Thin instances hang their matrices on the geometry, so each cell needs a geometry of its own. Those of one part
 * share their buffers.
 */
import { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import type { DataBuffer } from '@babylonjs/core/Buffers/dataBuffer.js';
import { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';

/**
 * Lives until the last of its geometries is disposed of. Babylon counts those too, but starts again at 1 when it
 * restores a lost context.
 */
export class SharedVertexBuffer extends VertexBuffer {
  users = 1;

  override dispose(): void {
    if (--this.users > 0) return;
    const buffer = this.getBuffer();
    if (buffer) buffer.references = 1;
    super.dispose();
  }
}

/** Gives `mesh` a new geometry, with the vertices and triangles of `source` but not its instances. */
export function shareGeometry(mesh: Mesh, source: Mesh): void {
  const from = source.geometry as Geometry;
  const geometry = new Geometry(Geometry.RandomId(), mesh.getScene());
  // The same objects, since the glTF exporter mirrors a buffer once for each VertexBuffer that it finds on it.
  for (const buffer of Object.values(from.getVertexBuffers() ?? {})) {
    if (buffer.getIsInstanced()) continue;
    if (buffer instanceof SharedVertexBuffer) buffer.users++;
    geometry.setVerticesBuffer(buffer, from.getTotalVertices());
  }

  // setIndexBuffer drops the array, which picking needs. setIndices gives back one reference to the buffer, but
  // leaves it in place while the geometry has no mesh.
  const indexBuffer = from.getIndexBuffer() as DataBuffer;
  indexBuffer.references += 2;
  geometry.setIndexBuffer(indexBuffer, from.getTotalVertices(), from.getTotalIndices(), indexBuffer.is32Bits);
  geometry.setIndices(from.getIndices() ?? []);
  geometry.applyToMesh(mesh);
  // Older versions upload the indices again.
  if (geometry.getIndexBuffer() !== indexBuffer) indexBuffer.references--;

  mesh.releaseSubMeshes();
  for (const subMesh of source.subMeshes) subMesh.clone(mesh, mesh);
}
