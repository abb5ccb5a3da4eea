import type { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh, MeshCreationOptions } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { IndicesArray } from '@babylonjs/core/types.js';
import { frontOf } from '../mesh/submeshes.js';
import { scenesWithPools } from './depth-bias.js';
import { OverlayMesh } from './overlay-mesh.js';

/** The part of the ring that is drawn. The mesh's bounds are around just that. */
class Range extends SubMesh {
  override getBoundingInfo(): BoundingInfo {
    return this.getMesh().getBoundingInfo();
  }
}

/** Draws a pool. A copy holds the decals that there were. Babylon does not copy what starts with an underscore. */
export class PoolMesh extends OverlayMesh {
  /** The one submesh, for good: frozen active meshes go on drawing this very object. */
  private readonly _range: Range;
  /** The `frontOf` that the indices are wound for. */
  private _winding = 1;

  constructor(name: string, scene: Scene, options?: MeshCreationOptions) {
    super(name, scene, options);
    scenesWithPools.add(this.getScene());
    this._range = new Range(0, 0, 0, 0, 0, this.releaseSubMeshes(), undefined, false, false);
    if (options?.source instanceof PoolMesh) this.copyDecals(options.source);
    else Object.assign(this, { receiveShadows: true, hasVertexAlpha: true });
  }

  /** `indices` face along (b − a) × (c − a). */
  setTriangles(indices: Uint32Array): void {
    this.setIndices(indices);
    this._winding = 1;
    this.faceOut();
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
    this.faceOut();
    super.render(subMesh, enableAlphaMode, replacement);
    // What does not blend may be drawn before its host, which only a second draw, of its depth, keeps from covering it.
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

  /** A material may have a `sideOrientation` of its own. */
  private faceOut(): void {
    const winding = frontOf(this, this.material);
    if (winding === this._winding) return;
    this._winding = winding;
    const indices = this.getIndices() as IndicesArray;
    for (let i = 0; i < indices.length; i += 3) [indices[i], indices[i + 2]] = [indices[i + 2], indices[i]];
    this.setIndices(indices, null, false, true);
    this._drawCache.reset();
  }
}
