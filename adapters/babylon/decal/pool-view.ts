import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import { CompatibilityOptions } from '@babylonjs/core/Compat/compatibilityOptions.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PoolView } from '../../../src/decal/pool/pool.js';
import { KINDS, type Kind, ringIndices, type Vertices, WIDTHS } from '../../../src/decal/pool/ring.js';
import type { PoolSpace } from '../../../src/decal/pool/vertices.js';
import type { Box } from '../../../src/math/box.js';
import { uploadRange } from '../batch/upload.js';
import type { PoolMesh } from './pool-mesh.js';

/** Keeps a mesh in step with a pool. */
export class MeshView implements PoolView {
  private readonly mesh: PoolMesh;
  private ring: Vertices | undefined = undefined;

  constructor(mesh: PoolMesh) {
    this.mesh = mesh;
  }

  readSpace(): PoolSpace {
    const world = Float64Array.from(this.mesh.computeWorldMatrix(true).m);
    return { world, flipV: CompatibilityOptions.UseOpenGLOrientationForUV };
  }

  moveOrigin(to: readonly number[]): void {
    this.mesh.translate(Vector3.FromArray(to), 1);
    if (this.mesh.isWorldMatrixFrozen) this.mesh.freezeWorldMatrix();
  }

  replace(ring: Vertices): void {
    this.ring = ring;
    // Babylon would dispose the submesh along with the old vertices.
    this.mesh.subMeshes = [];
    for (const kind of KINDS) this.mesh.setVerticesData(kind, ring[kind], true, WIDTHS[kind]);
    this.mesh.setTriangles(ringIndices(ring));
  }

  upload(kind: Kind, start: number, end: number): void {
    const buffer = (this.mesh.getVertexBuffer(kind) as VertexBuffer).getWrapperBuffer();
    uploadRange(this.mesh.getEngine(), buffer, (this.ring as Vertices)[kind], start, end);
  }

  show(start: number, count: number, bounds: Box): void {
    const [least, greatest] = [0, 3].map((at) => (count > 0 ? Vector3.FromArray(bounds, at) : Vector3.Zero()));
    this.mesh.getBoundingInfo().reConstruct(least, greatest, this.mesh.computeWorldMatrix());
    // WebGPU warns of a draw without indices. With no decals, every triangle is of no size.
    this.mesh.setRange(start, Math.max(count, 3));
  }
}
