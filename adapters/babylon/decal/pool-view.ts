import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { CompatibilityOptions } from '@babylonjs/core/Compat/compatibilityOptions.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PoolView } from '../../../src/decal/pool/pool.js';
import { ATTRIBUTES, ITEM_SIZES, type PoolAttribute, type PoolVertices } from '../../../src/decal/pool/ring.js';
import type { PoolSpace } from '../../../src/decal/pool/vertices.js';
import type { Box } from '../../../src/math/box.js';
import { uploadRange } from '../batch/upload.js';
import type { PoolMesh } from './pool-mesh.js';

/** Applies a pool's changes to the mesh that draws it. */
export class PoolMeshView implements PoolView {
  private readonly mesh: PoolMesh;

  constructor(mesh: PoolMesh) {
    this.mesh = mesh;
  }

  readPoolSpace(): PoolSpace {
    const world = Float64Array.from(this.mesh.computeWorldMatrix(true).m);
    return { world, flipV: CompatibilityOptions.UseOpenGLOrientationForUV };
  }

  moveOrigin(to: readonly number[]): void {
    this.mesh.translate(Vector3.FromArray(to), 1);
    if (this.mesh.isWorldMatrixFrozen) this.mesh.freezeWorldMatrix();
  }

  replace(ring: PoolVertices, indices: Uint32Array): void {
    // Babylon would dispose the submesh along with the old vertices.
    this.mesh.subMeshes = [];
    for (const kind of ATTRIBUTES) this.mesh.setVerticesData(kind, ring[kind], true, ITEM_SIZES[kind]);
    this.mesh.setTriangles(indices);
  }

  upload(kind: PoolAttribute, start: number, end: number, data: Float32Array): void {
    const buffer = (this.mesh.getVertexBuffer(kind) as VertexBuffer).getWrapperBuffer();
    uploadRange(this.mesh.getEngine(), buffer, data, start, end);
  }

  setDrawRange(start: number, count: number, bounds: Box): void {
    const [min, max] = [0, 3].map((at) => (count > 0 ? Vector3.FromArray(bounds, at) : Vector3.Zero()));
    this.mesh.getBoundingInfo().reConstruct(min, max, this.mesh.computeWorldMatrix());
    // WebGPU warns of a draw call without indices, so an empty pool draws one degenerate triangle.
    this.mesh.setRange(start, Math.max(count, 3));
  }
}
