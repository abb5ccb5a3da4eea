import { type BufferGeometry, type Material, Mesh, type Object3D } from 'three';
import { DepthBias } from './depth-bias.js';

/** Draws a pool. A copy holds the decals that there were. */
export class PoolMesh extends Mesh {
  readonly isDecal = true;
  private readonly front = new DepthBias(this);
  /** The material may be the user's, and shared, so it is changed for this mesh's own draw only. */
  private readonly saved = { depthWrite: true, vertexColors: false };

  constructor(geometry?: BufferGeometry, material?: Material) {
    super(geometry, material);
    this.name = 'decals';
    this.receiveShadow = true;
  }

  /** Otherwise the next shot would hit a decal. */
  override raycast(): void {}

  override copy(source: Object3D, recursive?: boolean): this {
    super.copy(source, recursive);
    this.geometry = this.geometry.clone();
    if (source instanceof PoolMesh) this.front.ownOrder = source.front.ownOrder;
    return this;
  }

  override onBeforeRender(...[, , , , material]: Parameters<Mesh['onBeforeRender']>): void {
    this.saved.depthWrite = material.depthWrite;
    this.saved.vertexColors = material.vertexColors;
    // Decals that wrote their depth would fight with each other. Without it, their order decides.
    material.depthWrite = false;
    // A hand-written shader may declare the attribute itself, and one that overrides the scene's wants no colour.
    if (material === this.material && !('isShaderMaterial' in material)) material.vertexColors = true;
  }

  override onAfterRender(...[, , , , material]: Parameters<Mesh['onAfterRender']>): void {
    Object.assign(material, this.saved);
  }
}
