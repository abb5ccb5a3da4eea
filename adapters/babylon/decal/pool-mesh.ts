import type { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh, MeshCreationOptions } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { IndicesArray } from '@babylonjs/core/types.js';
import { unproxy } from '../../../src/unproxy.js';
import { frontOf } from '../mesh/submeshes.js';
import { scenesWithPools } from './depth-bias.js';
import { OverlayMesh } from './overlay-mesh.js';

/** The pool's draw range. It uses the mesh's bounding info, which the pool keeps fitted to that range. */
class PoolSubMesh extends SubMesh {
  override getBoundingInfo(): BoundingInfo {
    return this.getMesh().getBoundingInfo();
  }
}

/**
 * The mesh that draws a pool. A clone keeps the decals that the pool had then, and gets no new ones. The fields start
 * with an underscore so that Babylon's `clone` does not copy them.
 */
export class PoolMesh extends OverlayMesh {
  /** The only submesh. It is never replaced, since after `freezeActiveMeshes` Babylon keeps drawing the same object. */
  private readonly _range: PoolSubMesh;
  /** The winding order that the indices are in, as `frontOf` gives it: 1 or -1. */
  private _winding = 1;

  constructor(name: string, scene: Scene, options?: MeshCreationOptions) {
    super(name, scene, options);
    scenesWithPools.add(unproxy(this.getScene()));
    this._range = new PoolSubMesh(0, 0, 0, 0, 0, this.releaseSubMeshes(), undefined, false, false);
    if (options?.source instanceof PoolMesh) this.copyDecals(options.source);
    else Object.assign(this, { receiveShadows: true, hasVertexAlpha: true });
  }

  /** Sets the indices. The front of a triangle (a, b, c) must face along (b − a) × (c − a). */
  setTriangles(indices: Uint32Array): void {
    this.setIndices(indices);
    this._winding = 1;
    this.updateWinding();
  }

  setRange(start: number, count: number): void {
    const range = this._range;
    range.verticesCount = this.getTotalVertices();
    range.indexStart = start;
    range.indexCount = count;
    if (this.subMeshes[0] !== range) this.releaseSubMeshes().subMeshes.push(range);
    this._drawCache.reset();
  }

  override render(subMesh: SubMesh, enableAlphaMode: boolean, replacement?: AbstractMesh): Mesh {
    this.updateWinding();
    super.render(subMesh, enableAlphaMode, replacement);
    // An opaque pool may be drawn before the meshes under it. A second, depth-only draw keeps them from covering it.
    if (subMesh.getMaterial()?.needAlphaBlendingForMesh(this) === false) {
      this._depthBias.depthOnly = true;
      super.render(subMesh, enableAlphaMode, replacement);
      this._depthBias.depthOnly = false;
    }
    return this;
  }

  private copyDecals(source: PoolMesh): void {
    const { minimum, maximum } = source.getBoundingInfo();
    this.makeGeometryUnique().buildBoundingInfo(minimum, maximum, this.getWorldMatrix());
    this.setRange(source._range.indexStart, source._range.indexCount);
    this._winding = source._winding;
  }

  /** Reverses the triangles if they would face inwards, since a material may have its own `sideOrientation`. */
  private updateWinding(): void {
    const winding = frontOf(this, this.material);
    if (winding === this._winding) return;
    this._winding = winding;
    const indices = this.getIndices() as IndicesArray;
    for (let i = 0; i < indices.length; i += 3) [indices[i], indices[i + 2]] = [indices[i + 2], indices[i]];
    this.setIndices(indices, null, false, true);
    this._drawCache.reset();
  }
}
