/** How the core reads Babylon's picks and meshes to cut a decal. */
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { SceneGraph } from '../../../src/decal/scene/clone-links.js';
import type { DecalReader } from '../../../src/decal/scene/reader.js';
import { unproxy } from '../../../src/unproxy.js';
import { type HitOrSurface, isHit, readHit } from '../mesh/hit.js';
import { hasTriangles, readMorphTarget } from '../mesh/mesh-data.js';
import { isDecal, passesRule } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';
import { findHosts, lodMeshesOf, lodsOf, masterOf, readHost, shownInPlaceOf } from './lods.js';

export const GRAPH: SceneGraph<Node> = { parentOf: (node) => node.parent, childrenOf: (node) => node.getChildren() };

function hostsInSceneOf(mesh: AbstractMesh): AbstractMesh[] {
  const decals = mesh.getScene().meshes.filter(isDecal);
  const parents = new Set(decals.map(({ parent }) => unproxy(parent) as AbstractMesh));
  const isOnSameLayer = (host: AbstractMesh): boolean => hasTriangles(host) && (host.layerMask & mesh.layerMask) !== 0;
  return [...parents].filter((host) => isOnSameLayer(host) && host.isEnabled() && passesRule(host, 'drawn'));
}

export const READER: DecalReader<Node, AbstractMesh, PickingInfo> = {
  meshes: { ...meshReader, findMeshes: (meshes, _, options) => findHosts(meshes, options) },
  isHit: (where): where is PickingInfo => isHit(where as HitOrSurface),
  readHit(contact, fn, hit, options) {
    readHit(contact, fn, hit, options);
    return { mesh: unproxy(hit.pickedMesh as AbstractMesh), instance: hit.thinInstanceIndex };
  },
  readMorphTarget,
  isDecal,
  isMaterial: (value) => typeof (value as Material | null)?.getEffect === 'function',
  lodsOf,
  lodMeshesOf,
  readHost,
  shownInPlaceOf,
  hostsInSceneOf,
  masterOf,
  isRightHanded: (mesh) => mesh.getScene().useRightHandedSystem,
};
