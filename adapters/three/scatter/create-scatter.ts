import { Group, type Object3D } from 'three';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { layOut } from '../../../src/scatter/layout.js';
import type { Meshes } from '../mesh/meshes.js';
import { createCells } from './cells.js';
import { modelReader } from './model.js';
import type { ScatterOptions } from './options.js';
import { createPart } from './part.js';
import { surfaceReader } from './surface.js';

/** A model, or several. Each is picked in proportion to its `weight`, which is 1 by default. */
export type ScatterModels = Object3D | readonly (Object3D | { model: Object3D; weight?: number })[];

/**
 * Covers `surface`, as it is drawn now, with copies of whole models. It needs `count`, `density` or `spacing`.
 *
 * Each copy looks as its model does by itself, in its present pose, with its root's rotation and scale but not its
 * position. The models are not changed. Their materials are shared; the geometries are new, and yours to dispose of.
 *
 * @returns A group in world space, to add to the scene, with one `InstancedMesh` per part; with `cell`, per part,
 * level of detail and cell.
 * @throws RangeError if a model has no mesh, an option is out of range, or a `count` finds no room.
 * @example
 * scene.add(createScatter([oak, { model: pine, weight: 3 }], gltf.scene, { spacing: 4, randomTwist: true }));
 */
export function createScatter(models: ScatterModels, surface: Meshes, options: ScatterOptions = NO_OPTIONS): Group {
  const layout = layOut(surfaceReader, modelReader, models, surface, options);
  const group = new Group();
  group.name = 'scatter';
  group.userData.isScatter = true;
  for (const planting of layout.plantings) group.add(createPart(planting));
  for (const node of layout.celled.flatMap(createCells)) group.add(node);
  // An app may have turned three's updates off by default, and cannot know which of these nodes need them.
  group.traverse((node) => {
    node.updateMatrix();
    if (node !== group) node.matrixWorldAutoUpdate = true;
  });
  group.updateMatrixWorld();
  return group;
}
