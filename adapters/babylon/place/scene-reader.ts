import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import type { SceneReader } from '../../../src/place/scene-query.js';
import { readPose } from '../align/pose.js';
import { passesRule } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';
import { raycast } from './raycast.js';

export const sceneReader: SceneReader<Node, TransformNode, AbstractMesh> = {
  meshes: meshReader,
  readPose,
  updateWorldMatrix: (model) => model.computeWorldMatrix(true).m,
  isVisible: (mesh) => passesRule(mesh, 'drawn'),
  raycast,
};
