import { Group, type Mesh, type Object3D } from 'three';
import { checkOptions, NO_OPTIONS } from '../../../src/arguments.js';
import { makeRigid, toModelSpace } from '../../../src/scatter/rigid.js';
import { planSpecies, readModels, type Species } from '../../../src/scatter/species.js';
import { refreshWorld } from '../align/pose.js';
import { readAttribute } from '../mesh/attributes.js';
import { findMeshes, hasVisibleMaterial, type Meshes } from '../mesh/meshes.js';
import { createPart } from './part.js';
import { eachCopy, readSurface, type ScatterOptions } from './surface.js';

/** A model, or several. Each is picked in proportion to its `weight`, which is 1 by default. */
export type ScatterModels = Object3D | readonly (Object3D | { model: Object3D; weight?: number })[];

function isNode(value: unknown): value is Object3D {
  return (value as Object3D)?.isObject3D === true;
}

function readParts(fn: string, model: Object3D): Species<Mesh>['parts'] {
  refreshWorld(model);
  const toModel = toModelSpace(fn, model.matrixWorld.elements, model.parent?.matrixWorld.elements);
  return findMeshes(model, 'drawn', { filter: hasVisibleMaterial }).flatMap((source) => {
    const rigid = makeRigid(eachCopy(source), toModel, readAttribute(source.geometry.attributes.tangent, 4));
    return rigid ? [{ source, rigid }] : [];
  });
}

/**
 * Covers `surface`, as it is drawn now, with copies of whole models. It needs `count`, `density` or `spacing`.
 *
 * Each copy looks as its model does by itself, in its present pose, with its root's rotation and scale but not its
 * position. The models are not changed. Their materials are shared; the geometries are new, and yours to dispose of.
 *
 * @returns A group in world space, to add to the scene, with one `InstancedMesh` per part.
 * @throws RangeError if a model has no mesh, an option is out of range, or no surface qualifies.
 * @example
 * scene.add(createScatter([oak, { model: pine, weight: 3 }], gltf.scene, { spacing: 4, randomTwist: true }));
 */
export function createScatter(models: ScatterModels, surface: Meshes, options: ScatterOptions = NO_OPTIONS): Group {
  const fn = 'createScatter';
  checkOptions(options, fn);
  const list = readModels(fn, models, isNode, 'an Object3D');
  const placed = list.map(({ model }) => model);
  const covered = readSurface(fn, surface, placed, options);
  const species = list.map(({ model, weight }) => ({ weight, parts: readParts(fn, model) }));
  const group = new Group();
  group.name = 'scatter';
  group.userData.isScatter = true;
  for (const planting of planSpecies(fn, covered, species, options)) group.add(createPart(planting));
  return group;
}
