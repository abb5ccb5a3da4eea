import type { Mesh, Object3D } from 'three';
import type { MeshReader } from '../../../src/mesh/model.js';
import { instancesOf, isRigid, updateShapeSnapshot } from './bounds.js';
import { readCopies, readMesh, refreshSurface } from './mesh-data.js';
import { checkMeshes, findMeshes } from './meshes.js';
import { parentOf, updateSnapshot } from './nodes.js';

export const meshReader: MeshReader<Object3D, Mesh> = {
  checkMeshes,
  findMeshes,
  ruleWords: { rays: "on its named node's layers", drawn: 'visible' },
  refreshSurface,
  readMesh,
  readCopies,
  idOf: (node) => node.id,
  parentOf,
  updateSnapshot,
  isRigid,
  updateShapeSnapshot,
  instancesOf,
};
