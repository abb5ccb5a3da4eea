import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';

/**
 * With `compatibilityMode` off, WebGPU records a mesh's draw once in each pass and then replays it, with the range of
 * indices, the buffers and the depth state that it had.
 */
export class DrawCache {
  private readonly mesh: Mesh;
  /** The passes that may hold a recording. */
  private readonly passes = new Set<number>();

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    mesh.onBeforeDrawObservable.add(() => {
      const engine = mesh.getEngine();
      if (!engine.compatibilityMode) this.passes.add(engine.currentRenderPassId);
    });
  }

  /** Makes Babylon record the draws again. `resetDrawCache` would also drop the shaders, which a frozen mesh never renews. */
  reset(): void {
    const subMesh = this.mesh.subMeshes?.[0];
    if (!subMesh || this.passes.size === 0) return;
    const engine = this.mesh.getEngine();
    const current = engine.currentRenderPassId;
    for (const pass of this.passes) {
      engine.currentRenderPassId = pass;
      if (subMesh.effect) subMesh.setEffect(subMesh.effect, subMesh.materialDefines);
    }
    engine.currentRenderPassId = current;
  }
}
