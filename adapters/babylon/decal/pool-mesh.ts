import type { Material } from '@babylonjs/core/Materials/material.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';

const DEPTH_BIAS = -4;

/** The mesh that draws a pool. The material may be the user's, and shared, so only the engine's state is changed. */
export function createPoolMesh(scene: Scene, material: Material | undefined): Mesh {
  const mesh = Object.assign(new Mesh('decals', scene), { isDecal: true });
  mesh.material = material ?? null;
  mesh.isPickable = false;
  mesh.receiveShadows = true;
  mesh.hasVertexAlpha = true;
  // Before the glass and smoke that may be in front.
  mesh.alphaIndex = 0;
  mesh.onBeforeDrawObservable.add(() => {
    if (mesh.material?.zOffset || mesh.material?.zOffsetUnits) return;
    scene.getEngine().setZOffset(DEPTH_BIAS);
    scene.getEngine().setZOffsetUnits(DEPTH_BIAS);
  });
  return mesh;
}
