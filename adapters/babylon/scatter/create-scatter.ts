import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { layOut } from '../../../src/scatter/layout.js';
import type { Meshes } from '../mesh/meshes.js';
import { createCells } from './cells.js';
import { modelReader } from './model.js';
import type { ScatterOptions } from './options.js';
import { createPart } from './part.js';
import { surfaceReader } from './surface.js';

/** A model, or several. Each is picked in proportion to its `weight`, which is 1 by default. */
export type ScatterModels = Node | readonly (Node | { model: Node; weight?: number })[];

/**
 * Covers `surface`, as it is drawn now, with copies of whole models. It needs `count`, `density` or `spacing`.
 *
 * Each copy looks as its model does by itself, in its present pose, with its root's rotation and scale but not its
 * position. The models are not changed, and may be disabled. Their materials are shared.
 *
 * @returns A new node in the models' scene, in world space, with one mesh of thin instances per part; with `cell`, per part,
 * level of detail and cell.
 * @throws RangeError if a model has no mesh, an option is out of range, or a `count` finds no room.
 * @example
 * const forest = createScatter([oak, { model: pine, weight: 3 }], terrain, { spacing: 4, randomTwist: true });
 */
export function createScatter(
  models: ScatterModels,
  surface: Meshes,
  options: ScatterOptions = NO_OPTIONS,
): TransformNode {
  const layout = layOut(surfaceReader, modelReader, models, surface, options);
  const group = new TransformNode('scatter', layout.roots[0].getScene());
  group.metadata = { isScatter: true };
  for (const planting of layout.plantings) createPart(planting, group);
  for (const model of layout.celled) createCells(model, group);
  return group;
}
