import { Group, type Object3D } from 'three';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { layOutScatter } from '../../../src/scatter/layout.js';
import type { Meshes } from '../mesh/meshes.js';
import { createCellNodes } from './cells.js';
import { modelReader } from './model.js';
import type { ScatterOptions } from './options.js';
import { createInstancedPart } from './part.js';
import { scatterSurfaceReader } from './surface.js';

/** A model, or several. Each is picked in proportion to its `weight`, which is 1 by default. */
export type ScatterModels = Object3D | readonly (Object3D | { model: Object3D; weight?: number })[];

/**
 * Covers `surface`, as it is drawn now, with instances of whole models. It needs `count`, `density` or `spacing`.
 *
 * Each instance looks as its model would with no parent: in its current pose, with its root's rotation and scale but not
 * its position. The models are not changed. Their materials are shared; the geometries are new, and yours to dispose of.
 *
 * @returns A group in world space, to add to the scene, with one `InstancedMesh` for each mesh of each model. With
 * `cell` there is one for each cell and LOD too.
 * @throws RangeError if a model has no mesh, an option is out of range, or no surface qualifies for a `count`.
 * @example
 * scene.add(createScatter([oak, { model: pine, weight: 3 }], gltf.scene, { spacing: 4, randomTwist: true }));
 */
export function createScatter(models: ScatterModels, surface: Meshes, options: ScatterOptions = NO_OPTIONS): Group {
  const layout = layOutScatter(scatterSurfaceReader, modelReader, models, surface, options);
  const group = new Group();
  group.name = 'scatter';
  group.userData.isScatter = true;
  for (const part of layout.instancedParts) group.add(createInstancedPart(part));
  for (const node of layout.modelCells.flatMap(createCellNodes)) group.add(node);
  // An app may have turned off `Object3D.DEFAULT_MATRIX_AUTO_UPDATE` or `DEFAULT_MATRIX_WORLD_AUTO_UPDATE`.
  group.traverse((node) => {
    node.updateMatrix();
    if (node !== group) node.matrixWorldAutoUpdate = true;
  });
  group.updateMatrixWorld();
  return group;
}
