import { type Mesh, type Object3D, Vector2, Vector3 } from 'three';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import type { CoverOptions } from '../../../src/scatter/options.js';
import type { ScatterSurface } from '../../../src/scatter/plan.js';
import { isReached, wrapMask } from '../../../src/scatter/surface.js';
import { readAttribute } from '../mesh/attributes.js';
import { isSurface, readCopies, refreshSurface } from '../mesh/mesh-data.js';
import { checkMeshes, type FilterOptions, type Meshes, requireMeshes } from '../mesh/meshes.js';

/** How instances cover a surface. Directions, areas, slopes and distances are in world space. */
export interface ScatterOptions extends CoverOptions, FilterOptions {
  /**
   * The chance, 0 to 1, that a spot is kept; `count` is still met. The vectors are reused, and `uv` is undefined on a
   * mesh that has none.
   */
  mask?: (point: Vector3, normal: Vector3, uv: Vector2 | undefined) => number;
}

/** Each drawn copy of the mesh as it is now, in one record that is refilled. */
export function* eachCopy(mesh: Mesh): Generator<MeshData> {
  refreshSurface(mesh);
  const data = createMeshData();
  for (const _ of readCopies(data, mesh)) yield data;
}

function hasTriangles(node: Object3D): boolean {
  return isSurface(node) && node.geometry.attributes.position?.count > 0;
}

/**
 * The surface of a call. Beneath a named node, neither what is `placed` nor an earlier `createScatter` counts.
 * To `scatter`, a mesh stands for itself alone, and has its vertex normals whatever its material.
 */
export function readSurface(
  fn: 'scatter' | 'createScatter',
  surface: Meshes,
  placed: readonly Object3D[],
  options: ScatterOptions,
): ScatterSurface {
  const name = fn === 'scatter' ? 'surfaceMesh' : 'surface';
  checkMeshes(fn, surface, options, name);
  const mask = wrapMask(fn, options.mask, [new Vector3(), new Vector3(), new Vector2()]);
  const reach = {
    named: new Set([surface].flat()),
    isLeftOut: (node: Object3D) => placed.includes(node) || node.userData.isScatter === true,
    standsAlone: (node: Object3D) => fn === 'scatter' && hasTriangles(node),
  };
  const filter = (mesh: Mesh): boolean => isReached<Object3D>(mesh, reach) && (!options.filter || options.filter(mesh));
  const sources = requireMeshes(fn, surface, 'drawn', { filter }, null, name).map((mesh) => ({
    copies: eachCopy(mesh),
    uvs: mask ? readAttribute(mesh.geometry.attributes.uv, 2) : null,
  }));
  return { name, sources, mask, smooth: fn === 'scatter' ? true : undefined };
}
