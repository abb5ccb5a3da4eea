import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import type { ModelReader } from '../../../src/scatter/models.js';
import { isFreed } from '../batch/instances.js';
import { readAttribute } from '../mesh/attributes.js';
import { sourceOf } from '../mesh/mesh-data.js';
import { findMeshes, meetsRule } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';

function findParts(model: Node): AbstractMesh[] {
  const meshes = findMeshes(model, 'drawn', NO_OPTIONS);
  // A hidden mesh by itself is a template. A hidden root among others is a collider or a handle.
  return meshes.length > 1 ? meshes.filter((mesh) => meetsRule(mesh, 'drawn')) : meshes;
}

export const modelReader: ModelReader<Node, AbstractMesh> = {
  ...meshReader,
  kind: 'a mesh or a parent of meshes',
  isNode: (value): value is Node => typeof (value as Node)?.isDescendantOf === 'function',
  worldOf: (node) => node.computeWorldMatrix(true).m,
  findParts,
  isFreed: (mesh) => isFreed(sourceOf(mesh)),
  readTangents: (mesh) => readAttribute(sourceOf(mesh), 'tangent'),
};
