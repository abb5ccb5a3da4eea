/** Detects freed arrays: an app may save memory by setting an attribute's `array` to null in `onUpload`. */
import { Box3, type BufferGeometry, type Mesh } from 'three';
import { EVERYWHERE } from '../../../src/mesh/geometry-cache.js';
import { isFreed } from '../batch/geometry-bounds.js';
import { isInstanced, isInstancedMesh2 } from '../batch/instance-store.js';
import type { Attribute } from './attributes.js';

function lacksArray(attribute: Attribute | null | undefined): boolean {
  return !!attribute && !attribute.array;
}

export function hasFreedInstances(mesh: Mesh): boolean {
  return isInstanced(mesh) && !isInstancedMesh2(mesh as object) && lacksArray(mesh.instanceMatrix);
}

function hasFreedMorph({ morphTargetInfluences: weights, geometry }: Mesh): boolean {
  for (let i = 0; weights && i < weights.length; i++) {
    if (weights[i] && lacksArray(geometry.morphAttributes.position?.[i])) return true;
  }
  return false;
}

/** The bounds from before the arrays were freed. three computes a sphere for culling before it uploads a geometry. */
function lastBounds({ boundingBox, boundingSphere }: BufferGeometry): Float32Array {
  const box = boundingBox ?? boundingSphere?.getBoundingBox(new Box3());
  return box ? Float32Array.of(...box.min, ...box.max) : EVERYWHERE;
}

/** The bounding box if arrays that the shape needs were freed, or else null. Face normals replace freed normals. */
export function findFreed(mesh: Mesh, skinned: boolean): Float32Array | null {
  const { attributes } = mesh.geometry;
  if (isFreed(mesh.geometry)) return skinned ? EVERYWHERE : lastBounds(mesh.geometry);
  const lostSkin = skinned && (lacksArray(attributes.skinIndex) || lacksArray(attributes.skinWeight));
  return lostSkin || hasFreedMorph(mesh) || hasFreedInstances(mesh) ? EVERYWHERE : null;
}
