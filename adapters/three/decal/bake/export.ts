import type { Material, Mesh, Object3D, Texture } from 'three';
import { wrongKind } from '../../../../src/arguments.js';
import type { ExportEngine } from '../../../../src/decal/bake/export/engine.js';
import { withBaked } from '../../../../src/decal/bake/export/export.js';
import type { BakeOptions } from '../../../../src/decal/bake/options.js';
import { THREE } from './bake.js';
import { readBaseColour, readSlots, swapMaterials } from './base-map.js';
import { detachPieces } from './detach.js';

function createEngine(): ExportEngine<Object3D, Mesh, Texture, Material> {
  const childrenOf = (node: Object3D): Object3D[] => node.children;
  const isInstanced = (mesh: Mesh): boolean => 'isInstancedMesh' in mesh || 'isBatchedMesh' in mesh;
  return { ...THREE, childrenOf, isInstanced, readSlots, readBaseColour, swapMaterials, detachPieces };
}

/**
 * Bakes the decals under `model` into its meshes' base maps for as long as `task` runs, so that an exporter writes them
 * as part of the textures. Returns what `task` does.
 *
 * Each material under a decal is swapped for a copy, whose base map of `size` pixels holds its colour, its old map and
 * the print. The decals are taken out of the scene. All is put back afterwards, also if `task` throws. Calls that
 * overlap share the base maps of a mesh if their `size` is the same, and else take turns.
 *
 * @throws RangeError before `task` runs, if a base map cannot show a print: the mesh is instanced or transparent, has
 * vertex colours, or has UVs that are missing, overlap or cover few pixels. The message names the mesh and the cause.
 * What `bakeDecals` refuses is refused too. Errors reject the promise.
 * @example
 * const glb = await withBakedDecals(mug, { size: 2048 }, () => new GLTFExporter().parseAsync(mug, { binary: true }));
 */
export async function withBakedDecals<Result>(
  model: Object3D,
  options: Pick<BakeOptions, 'size'>,
  task: () => Result | PromiseLike<Result>,
): Promise<Result> {
  const fn = 'withBakedDecals';
  if (!model?.isObject3D) wrongKind(fn, 'model', 'an Object3D');
  return withBaked(fn, createEngine(), model, options, task);
}
