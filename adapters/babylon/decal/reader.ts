/** How the core reads Babylon's picks and meshes to cut a decal. */
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Graph } from '../../../src/decal/scene/clone-links.js';
import type { DecalReader } from '../../../src/decal/scene/reader.js';
import { type HitOrSurface, isHit, readHit } from '../mesh/hit.js';
import { isDecal } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';
import { levelShownFor, masterOf } from './levels.js';

export const GRAPH: Graph<Node> = {
  parentOf: (node) => node.parent,
  childrenOf: (node) => node.getChildren(),
};

export const READER: DecalReader<Node, AbstractMesh, PickingInfo> = {
  meshes: meshReader,
  isHit: (where): where is PickingInfo => isHit(where as HitOrSurface),
  readHit(contact, fn, hit, options) {
    readHit(contact, fn, hit, options);
    return { mesh: hit.pickedMesh as AbstractMesh, instance: hit.thinInstanceIndex };
  },
  isDecal,
  isMaterial: (value) => typeof (value as Material | null)?.getEffect === 'function',
  levelShownFor,
  masterOf,
  isRightHanded: (mesh) => mesh.getScene().useRightHandedSystem,
};
