import type { Mesh, Object3D } from 'three';
import type { MeshReader } from '../../../src/mesh/model.js';
import { instancesOf, isRigid, noteShape } from './bounds.js';
import { readCopies, readMesh, refreshSurface } from './mesh-data.js';
import { checkMeshes, findMeshes, ruleWords } from './meshes.js';
import { idOf, noteTransform, parentOf } from './nodes.js';

export const meshReader: MeshReader<Object3D, Mesh> = {
  checkMeshes,
  findMeshes,
  ruleWords,
  refreshSurface,
  readMesh,
  readCopies,
  idOf,
  parentOf,
  noteTransform,
  isRigid,
  noteShape,
  instancesOf,
};
