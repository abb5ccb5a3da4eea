/** Babylon's picks meet a mesh and all of its levels of detail, whichever is drawn. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';

/** The mesh that `mesh` is a level of, or else itself. A level is drawn with its master's transform. */
export function masterOf(mesh: AbstractMesh): AbstractMesh {
  if (!mesh.isBlocked || mesh.isAnInstance) return mesh;
  const hasLevel = (master: AbstractMesh): boolean =>
    !master.isAnInstance && !!(master as Mesh).getLODLevels?.().some((level) => level.mesh === mesh);
  return mesh.getScene().meshes.find(hasLevel) ?? mesh;
}

/** To want a master is to want whichever level shows. An instance stands for itself, as its source's levels are elsewhere. */
export function levelShownFor(mesh: AbstractMesh, wanted: boolean): AbstractMesh | null {
  const master = masterOf(mesh);
  if ((wanted && master !== mesh) || master.isAnInstance || !(master as Mesh).hasLODLevels) return null;
  const { activeCamera } = mesh.getScene();
  const shown = (activeCamera && master.getLOD(activeCamera)) ?? master;
  return shown === mesh ? null : shown;
}
