import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { MeshReader } from '../../../src/mesh/model.js';
import { instancesOf, isRigid, noteShape } from './bounds.js';
import { readCopies, readMesh } from './mesh-data.js';
import { checkMeshes, findMeshes } from './meshes.js';
import { idOf, noteTransform, parentOf } from './nodes.js';

export const meshReader: MeshReader<Node, AbstractMesh> = {
  checkMeshes,
  findMeshes,
  ruleWords: { rays: 'enabled, visible and pickable,', drawn: 'enabled and visible,' },
  // The reads do that themselves.
  refreshSurface(): void {},
  readMesh,
  readCopies,
  idOf,
  parentOf,
  noteTransform,
  isRigid,
  noteShape,
  instancesOf,
};
