/** An app may save memory by setting an attribute's `array` to null in `onUpload`. */
import { Box3, type BufferGeometry, type Mesh } from 'three';
import { EVERYWHERE } from '../../../src/mesh/geometry-cache.js';
import { isInstanced, isInstancedMesh2 } from '../batch/instance-store.js';
import type { Attribute } from './attributes.js';

function isFreed(attribute: Attribute | null | undefined): boolean {
  return !!attribute && !attribute.array;
}

export function hasFreedInstances(mesh: Mesh): boolean {
  return isInstanced(mesh) && !isInstancedMesh2(mesh as object) && isFreed(mesh.instanceMatrix);
}

function hasFreedMorph({ morphTargetInfluences: weights, geometry }: Mesh): boolean {
  for (let i = 0; weights && i < weights.length; i++) {
    if (weights[i] && isFreed(geometry.morphAttributes.position?.[i])) return true;
  }
  return false;
}

/** three measures a geometry before it first draws it, to cull it. */
function lastBounds({ boundingBox, boundingSphere }: BufferGeometry): Float32Array {
  const box = boundingBox ?? boundingSphere?.getBoundingBox(new Box3());
  return box ? Float32Array.of(...box.min, ...box.max) : EVERYWHERE;
}

/** `MeshData.freed`. Normals are not missed, since the faces have their own. */
export function findFreed(mesh: Mesh, skinned: boolean): Float32Array | null {
  const { index, attributes } = mesh.geometry;
  if (isFreed(attributes.position) || isFreed(index)) return skinned ? EVERYWHERE : lastBounds(mesh.geometry);
  const lostSkin = skinned && (isFreed(attributes.skinIndex) || isFreed(attributes.skinWeight));
  return lostSkin || hasFreedMorph(mesh) || hasFreedInstances(mesh) ? EVERYWHERE : null;
}
