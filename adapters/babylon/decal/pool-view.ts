import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Box } from '../../../src/batch/bounds.js';
import type { PoolView } from '../../../src/decal/pool.js';
import { KINDS, type Kind, ringIndices, type Vertices, WIDTHS } from '../../../src/decal/pool-ring.js';
import { uploadRange } from '../batch/upload.js';

/** Keeps a mesh in step with a pool, and with it the clones that share its geometry. */
export class MeshView implements PoolView {
  private readonly mesh: Mesh;
  private ring: Vertices | undefined = undefined;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
  }

  replace(ring: Vertices): void {
    this.ring = ring;
    for (const kind of KINDS) this.mesh.setVerticesData(kind, ring[kind], true, WIDTHS[kind]);
    this.mesh.setIndices(ringIndices(ring));
  }

  upload(kind: Kind, start: number, end: number): void {
    const buffer = (this.mesh.getVertexBuffer(kind) as VertexBuffer).getWrapperBuffer();
    uploadRange(this.mesh.getEngine(), buffer, (this.ring as Vertices)[kind], start, end);
  }

  show(start: number, count: number, bounds: Box): void {
    const [least, greatest] = [0, 3].map((at) => (count > 0 ? Vector3.FromArray(bounds, at) : Vector3.Zero()));
    for (const mesh of this.mesh.geometry?.meshes ?? []) {
      const info = mesh.getBoundingInfo();
      info.reConstruct(least, greatest, mesh.getWorldMatrix());
      const [subMesh] = mesh.subMeshes;
      subMesh.indexStart = start;
      // WebGPU warns of a draw without indices. With no decals, every triangle is of no size.
      subMesh.indexCount = Math.max(count, 3);
      subMesh.setBoundingInfo(info);
    }
  }
}
