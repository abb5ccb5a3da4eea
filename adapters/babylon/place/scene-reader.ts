import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { loadMatrix, type Mat } from '../../../src/math/matrix.js';
import { type SceneReader, SceneSite } from '../../../src/place/scene-query.js';
import { unproxy } from '../../../src/unproxy.js';
import { readPose, writePose } from '../align/pose.js';
import { findMeshes, meetsRule } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';

import { castOnto } from './raycast.js';

/** The meshes that make up a model. A hidden root among others is a collider or a handle, and no part of it. */
function partsOf(model: TransformNode): AbstractMesh[] {
  const parts = findMeshes(model, 'drawn', NO_OPTIONS);
  return parts.length > 1 && parts[0] === unproxy(model) && !meetsRule(parts[0], 'drawn') ? parts.slice(1) : parts;
}

function readModel(world: Mat, model: TransformNode): AbstractMesh[] {
  loadMatrix(world, model.computeWorldMatrix(true).m, 0);
  return partsOf(model);
}

export const sceneReader: SceneReader<Node, TransformNode, AbstractMesh> = {
  meshes: meshReader,
  readPose,
  writePose,
  readModel,
  castOnto,
};

export function createSite(): SceneSite<Node, TransformNode, AbstractMesh> {
  return new SceneSite(sceneReader);
}
