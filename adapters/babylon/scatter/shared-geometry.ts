/**
 * Babylon stores thin instance matrices on the geometry, so each cell of a scatter needs a `Geometry` of its own.
 * To save memory, the geometries that draw the same mesh share their vertex and index buffers.
 */
import { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import type { DataBuffer } from '@babylonjs/core/Buffers/dataBuffer.js';
import { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';

/**
 * A vertex buffer that lives until its last geometry is disposed of. Babylon has a reference count too, but resets it
 * to 1 when it restores a lost WebGL context.
 */
export class SharedVertexBuffer extends VertexBuffer {
  referenceCount = 1;

  override dispose(): void {
    if (--this.referenceCount > 0) return;
    const buffer = this.getBuffer();
    if (buffer) buffer.references = 1;
    super.dispose();
  }
}

/** Gives `mesh` a new geometry, with the vertices and triangles of `source` but not its instances. */
export function shareGeometry(mesh: Mesh, source: Mesh): void {
  const from = source.geometry as Geometry;
  const geometry = new Geometry(Geometry.RandomId(), mesh.getScene());
  // Share the VertexBuffer objects, not only their data: the glTF exporter converts handedness once for each object.
  for (const buffer of Object.values(from.getVertexBuffers() ?? {})) {
    if (buffer.getIsInstanced()) continue;
    if (buffer instanceof SharedVertexBuffer) buffer.referenceCount++;
    geometry.setVerticesBuffer(buffer, from.getTotalVertices());
  }

  // setIndexBuffer drops the CPU copy of the indices, which picking needs, so setIndices restores it. That releases
  // one reference to the GPU buffer, but does not replace the buffer while the geometry has no mesh.
  const indexBuffer = from.getIndexBuffer() as DataBuffer;
  indexBuffer.references += 2;
  geometry.setIndexBuffer(indexBuffer, from.getTotalVertices(), from.getTotalIndices(), indexBuffer.is32Bits);
  geometry.setIndices(from.getIndices() ?? []);
  geometry.applyToMesh(mesh);
  // Babylon 7 uploads the indices again, and then does not use the shared buffer.
  if (geometry.getIndexBuffer() !== indexBuffer) indexBuffer.references--;

  mesh.releaseSubMeshes();
  for (const subMesh of source.subMeshes) subMesh.clone(mesh, mesh);
}
