import { type BufferGeometry, type Camera, type Material, Mesh, type Object3D } from 'three';
import type { Renderer } from './depth-bias.js';
import { extendAsOverlay, type OverlayClass } from './overlay-mesh.js';

const OverlayMesh: OverlayClass = /* @__PURE__ */ extendAsOverlay(Mesh);

/** Draws a pool. A copy holds the decals that there were. */
export class PoolMesh extends OverlayMesh {
  /** The material may be the user's, and shared, so it is changed for this mesh's own draw only. */
  private readonly saved = { depthWrite: true, vertexColors: false };
  /** What `saved` is of, during a draw. */
  private changed: Material | null = null;

  constructor(geometry?: BufferGeometry, material?: Material) {
    super(geometry, material);
    this.name = 'decals';
    this.receiveShadow = true;
  }

  override copy(source: Object3D, recursive?: boolean): this {
    super.copy(source, recursive);
    this.geometry = this.geometry.clone();
    return this;
  }

  override beginDraw(renderer: Renderer, camera: Camera, material: Material): void {
    if (this.changed) return;
    this.changed = material;
    this.saved.depthWrite = material.depthWrite;
    this.saved.vertexColors = material.vertexColors;
    // Decals that wrote their depth would fight with each other. Without it, their order decides.
    material.depthWrite = false;
    // A hand-written shader may declare the attribute itself, and one that overrides the scene's wants no colour.
    if (material === this.material && !('isShaderMaterial' in material)) material.vertexColors = true;
    super.beginDraw(renderer, camera, material);
  }

  override endDraw(): void {
    super.endDraw();
    if (this.changed) Object.assign(this.changed, this.saved);
    this.changed = null;
  }
}
