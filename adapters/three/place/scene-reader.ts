import type { Mesh, Object3D } from 'three';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { loadMatrix, type Mat } from '../../../src/math/matrix.js';
import { type SceneReader, SceneSite } from '../../../src/place/scene-query.js';
import { unproxy } from '../../../src/unproxy.js';
import { readPose, refreshWorld, writePose } from '../align/pose.js';
import { refreshSurface } from '../mesh/mesh-data.js';
import { findMeshes, hasVisibleMaterial } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';
import { castOnto } from './raycast.js';

/** The meshes that make up a model. A hidden root among others is a collider or a handle, and no part of it. */
function partsOf(model: Object3D): Mesh[] {
  const parts = findMeshes(model, 'drawn', NO_OPTIONS);
  return parts.length > 1 && parts[0] === unproxy(model) && !hasVisibleMaterial(parts[0]) ? parts.slice(1) : parts;
}

function readModel(world: Mat, model: Object3D): Mesh[] {
  refreshWorld(model);
  loadMatrix(world, model.matrixWorld.elements, 0);
  const parts = partsOf(model);
  for (const mesh of parts) refreshSurface(mesh);
  return parts;
}

export const sceneReader: SceneReader<Object3D, Object3D, Mesh> = {
  meshes: meshReader,
  readPose,
  writePose,
  readModel,
  castOnto,
};

export function createSite(): SceneSite<Object3D, Object3D, Mesh> {
  return new SceneSite(sceneReader);
}
