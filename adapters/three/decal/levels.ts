/** three's raycast meets all the levels of a LOD, whichever is drawn. */
import type { LOD, Mesh, Object3D } from 'three';

/** Of nested LODs the outermost decides. Until its first update a LOD shows all its levels. */
export function levelShownFor(mesh: Mesh, wanted: boolean): Object3D | null {
  if (wanted) return null;
  let shown: Object3D | null = null;
  for (let node: Object3D = mesh; node.parent; node = node.parent) {
    const lod = node.parent as LOD;
    if (node.visible || !lod.isLOD || !lod.levels.some(({ object }) => object === node)) continue;
    shown = lod.levels.find(({ object }) => object.visible)?.object ?? null;
  }
  return shown;
}
