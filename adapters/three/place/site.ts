import type { Mesh, Object3D } from 'three';
import { NO_OPTIONS } from '../../../src/arguments.js';
import { loadMatrix, type Mat } from '../../../src/math/matrix.js';
import { SceneSite } from '../../../src/place/scene-site.js';
import { refreshWorld } from '../align/pose.js';
import { readCopies, refreshSurface } from '../mesh/mesh-data.js';
import { findMeshes, hasVisibleMaterial } from '../mesh/meshes.js';
import { castOnto } from './ground.js';

/** The meshes that make up a model. A hidden root among others is a collider or a handle, and no part of it. */
function partsOf(model: Object3D): Mesh[] {
  const parts = findMeshes(model, 'drawn', NO_OPTIONS);
  return parts.length > 1 && parts[0] === model && !hasVisibleMaterial(parts[0]) ? parts.slice(1) : parts;
}

function readModel(world: Mat, model: Object3D): Mesh[] {
  refreshWorld(model);
  loadMatrix(world, model.matrixWorld.elements, 0);
  const parts = partsOf(model);
  for (const mesh of parts) refreshSurface(mesh);
  return parts;
}

export function createSite(): SceneSite<Object3D, Mesh> {
  return new SceneSite({ readModel, readCopies, castOnto });
}
