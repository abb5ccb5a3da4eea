import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { MeshReader } from '../../../src/mesh/model.js';
import { updateSnapshot } from '../align/snapshot.js';
import { instancesOf, isRigid, updateShapeSnapshot } from './bounds.js';
import { readCopies, readMesh } from './mesh-data.js';
import { checkMeshes, findMeshes } from './meshes.js';
import { idOf, parentOf } from './nodes.js';

export const meshReader: MeshReader<Node, AbstractMesh> = {
  checkMeshes,
  findMeshes,
  ruleWords: { rays: 'enabled, visible and pickable,', drawn: 'enabled and visible,' },
  // In Babylon, `readMesh` and `readCopies` update the matrices themselves.
  refreshSurface(): void {},
  readMesh,
  readCopies,
  idOf,
  parentOf,
  updateSnapshot,
  isRigid,
  updateShapeSnapshot,
  instancesOf,
};
