import type { Mesh, Object3D } from 'three';
import type { SceneReader } from '../../../src/place/scene-query.js';
import { readPose, refreshWorld } from '../align/pose.js';
import { refreshSurface } from '../mesh/mesh-data.js';
import { hasVisibleMaterial } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';
import { raycast } from './raycast.js';

export const sceneReader: SceneReader<Object3D, Object3D, Mesh> = {
  meshes: meshReader,
  readPose,
  updateWorldMatrix(model) {
    refreshWorld(model);
    return model.matrixWorld.elements;
  },
  updateMesh: refreshSurface,
  isVisible: hasVisibleMaterial,
  raycast,
};
