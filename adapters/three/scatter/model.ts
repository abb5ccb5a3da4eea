import type { Mesh, Object3D } from 'three';
import type { ModelReader } from '../../../src/scatter/models.js';
import { refreshWorld } from '../align/pose.js';
import { isFreed } from '../batch/model-box.js';
import { readAttribute } from '../mesh/attributes.js';
import { findMeshes, hasVisibleMaterial } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';

export const modelReader: ModelReader<Object3D, Mesh> = {
  ...meshReader,
  kind: 'an Object3D',
  isNode: (value): value is Object3D => (value as Object3D)?.isObject3D === true,
  worldOf(node) {
    refreshWorld(node);
    return node.matrixWorld.elements;
  },
  findParts: (model) => findMeshes(model, 'drawn', { filter: hasVisibleMaterial }),
  isFreed: ({ geometry }) => isFreed(geometry) || Object.values(geometry.attributes).some(({ array }) => !array),
  readTangents: (mesh) => readAttribute(mesh.geometry.attributes.tangent, 4),
};
