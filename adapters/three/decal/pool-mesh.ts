import { type BufferGeometry, type Material, Mesh, type Object3D } from 'three';
import { extendAsOverlay, type OverlayClass } from './overlay-mesh.js';

const OverlayMesh: OverlayClass = /* @__PURE__ */ extendAsOverlay(Mesh);

/** The mesh that draws a pool. A clone keeps the decals that the pool had then, and gets no new ones. */
export class PoolMesh extends OverlayMesh {
  constructor(geometry?: BufferGeometry, material?: Material) {
    super(geometry, material);
    this.name = 'decals';
    this.receiveShadow = true;
    // The app may have turned this off by default, but nothing else would make the mesh follow its parent.
    this.matrixWorldAutoUpdate = true;
  }

  override copy(source: Object3D, recursive?: boolean): this {
    super.copy(source, recursive);
    this.geometry = this.geometry.clone();
    return this;
  }
}
