import { type BufferGeometry, type Material, Mesh, type Object3D } from 'three';
import { extendAsOverlay, type OverlayClass } from './overlay-mesh.js';

const OverlayMesh: OverlayClass = /* @__PURE__ */ extendAsOverlay(Mesh);

/** Draws a pool. A copy holds the decals that there were. */
export class PoolMesh extends OverlayMesh {
  constructor(geometry?: BufferGeometry, material?: Material) {
    super(geometry, material);
    this.name = 'decals';
    this.receiveShadow = true;
    // Whatever the app's default is, only three can bring it along with its parent.
    this.matrixWorldAutoUpdate = true;
  }

  override copy(source: Object3D, recursive?: boolean): this {
    super.copy(source, recursive);
    this.geometry = this.geometry.clone();
    return this;
  }
}
