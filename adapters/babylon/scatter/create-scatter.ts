import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { layOutScatter } from '../../../src/scatter/layout.js';
import type { Meshes } from '../mesh/meshes.js';
import { createCellNodes } from './cells.js';
import { modelReader } from './model.js';
import type { ScatterOptions } from './options.js';
import { createInstancedPart } from './part.js';
import { scatterSurfaceReader } from './surface.js';

/** A model, or several. Each is picked in proportion to its `weight`, which is 1 by default. */
export type ScatterModels = Node | readonly (Node | { model: Node; weight?: number })[];

/**
 * Covers `surface`, as it is drawn now, with instances of whole models. It needs `count`, `density` or `spacing`.
 *
 * Each instance looks as its model would with no parent: in its current pose, with its root's rotation and scale but not
 * its position. The models are not changed, and may be disabled. Their materials are shared.
 *
 * @returns A new node in the models' scene, in world space, with one mesh of thin instances for each mesh of each
 * model. With `cell` there is one for each cell and LOD too.
 * @throws RangeError if a model has no mesh, an option is out of range, or no surface qualifies for a `count`.
 * @example
 * const forest = createScatter([oak, { model: pine, weight: 3 }], terrain, { spacing: 4, randomTwist: true });
 */
export function createScatter(
  models: ScatterModels,
  surface: Meshes,
  options: ScatterOptions = NO_OPTIONS,
): TransformNode {
  const layout = layOutScatter(scatterSurfaceReader, modelReader, models, surface, options);
  const group = new TransformNode('scatter', layout.modelRoots[0].getScene());
  group.metadata = { isScatter: true };
  for (const part of layout.instancedParts) createInstancedPart(part, group);
  for (const model of layout.modelCells) createCellNodes(model, group);
  return group;
}
