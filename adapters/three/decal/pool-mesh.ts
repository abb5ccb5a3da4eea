import { type BufferGeometry, type Material, Mesh } from 'three';

const IN_FRONT = { polygonOffset: true, polygonOffsetFactor: -4, polygonOffsetUnits: -4 };

/** Draws a pool. The material may be the user's, and shared, so it is changed for this mesh's own draw only. */
export class PoolMesh extends Mesh<BufferGeometry, Material> {
  readonly isDecal = true;
  private readonly saved = { ...IN_FRONT, depthWrite: true, vertexColors: false };

  constructor(geometry?: BufferGeometry, material?: Material) {
    super(geometry, material);
    this.name = 'decals';
    this.receiveShadow = true;
    // After what is opaque, and before the glass and smoke that may be in front.
    this.renderOrder = material?.transparent ? -1 : 1;
  }

  override raycast(): void {}

  override onBeforeRender(_r: unknown, _s: unknown, _c: unknown, _g: unknown, material: Material): void {
    const { saved } = this;
    saved.polygonOffset = material.polygonOffset;
    saved.polygonOffsetFactor = material.polygonOffsetFactor;
    saved.polygonOffsetUnits = material.polygonOffsetUnits;
    saved.depthWrite = material.depthWrite;
    saved.vertexColors = material.vertexColors;
    if (!saved.polygonOffset) Object.assign(material, IN_FRONT);
    // Decals that wrote their depth would fight with each other.
    material.depthWrite = false;
    material.vertexColors = true;
  }

  override onAfterRender(_r: unknown, _s: unknown, _c: unknown, _g: unknown, material: Material): void {
    Object.assign(material, this.saved);
  }
}
