import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { checkOptions, NO_OPTIONS } from '../../../src/arguments.js';
import { makeRigid, toModelSpace } from '../../../src/scatter/rigid.js';
import { planSpecies, readModels, type Species } from '../../../src/scatter/species.js';
import { readAttribute } from '../mesh/attributes.js';
import { sourceOf } from '../mesh/mesh-data.js';
import { findMeshes, type Meshes, meetsRule } from '../mesh/meshes.js';
import { createPart } from './part.js';
import { eachCopy, readSurface, type ScatterOptions } from './surface.js';

/** A model, or several. Each is picked in proportion to its `weight`, which is 1 by default. */
export type ScatterModels = Node | readonly (Node | { model: Node; weight?: number })[];

function isNode(value: unknown): value is Node {
  return typeof (value as Node)?.isDescendantOf === 'function';
}

function readParts(fn: string, model: Node): Species<AbstractMesh>['parts'] {
  const toModel = toModelSpace(fn, model.computeWorldMatrix(true).m, model.parent?.computeWorldMatrix(true).m);
  const meshes = findMeshes(model, 'drawn', NO_OPTIONS);
  // A hidden mesh by itself is a template. A hidden root among others is a collider or a handle.
  const drawn = meshes.length > 1 ? meshes.filter((mesh) => meetsRule(mesh, 'drawn')) : meshes;
  return drawn.flatMap((source) => {
    const rigid = makeRigid(eachCopy(source), toModel, readAttribute(sourceOf(source), 'tangent'));
    return rigid ? [{ source, rigid }] : [];
  });
}

/**
 * Covers `surface`, as it is drawn now, with copies of whole models. It needs `count`, `density` or `spacing`.
 *
 * Each copy looks as its model does by itself, in its present pose, with its root's rotation and scale but not its
 * position. The models are not changed, and may be disabled. Their materials are shared.
 *
 * @returns A new node in the models' scene, in world space, with one mesh of thin instances per part.
 * @throws RangeError if a model has no mesh, an option is out of range, or no surface qualifies.
 * @example
 * const forest = createScatter([oak, { model: pine, weight: 3 }], terrain, { spacing: 4, randomTwist: true });
 */
export function createScatter(
  models: ScatterModels,
  surface: Meshes,
  options: ScatterOptions = NO_OPTIONS,
): TransformNode {
  const fn = 'createScatter';
  checkOptions(options, fn);
  const list = readModels(fn, models, isNode, 'a mesh or a parent of meshes');
  const placed = list.map(({ model }) => model);
  const covered = readSurface(fn, surface, placed, options);
  const species = list.map(({ model, weight }) => ({ weight, parts: readParts(fn, model) }));
  const plantings = planSpecies(fn, covered, species, options);
  const group = new TransformNode('scatter', placed[0].getScene());
  group.metadata = { isScatter: true };
  for (const planting of plantings) createPart(planting, group);
  return group;
}
