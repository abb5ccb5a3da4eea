import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { loadMatrix, type Mat } from '../../../src/math/matrix.js';
import { SceneSite } from '../../../src/place/scene-site.js';
import { readCopies } from '../mesh/mesh-data.js';
import { findMeshes, meetsRule } from '../mesh/meshes.js';

import { castOnto } from './ground.js';

/** The meshes that make up a model. A hidden root among others is a collider or a handle, and no part of it. */
function partsOf(model: TransformNode): AbstractMesh[] {
  const parts = findMeshes(model, 'drawn', NO_OPTIONS);
  return parts.length > 1 && parts[0] === model && !meetsRule(parts[0], 'drawn') ? parts.slice(1) : parts;
}

function readModel(world: Mat, model: TransformNode): AbstractMesh[] {
  loadMatrix(world, model.computeWorldMatrix(true).m, 0);
  return partsOf(model);
}

export function createSite(): SceneSite<TransformNode, AbstractMesh> {
  return new SceneSite({ readModel, readCopies, castOnto });
}
