/** What the shared steps of a decal's life need of Babylon. */
import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { DecalEngine } from '../../../src/decal/scene/decal.js';
import { unproxy } from '../../../src/unproxy.js';
import { refreshWorld } from '../mesh/nodes.js';
import { createPiece } from './decal-mesh.js';
import { READER } from './reader.js';

export const ENGINE: DecalEngine<Node, AbstractMesh, PickingInfo, Material> = {
  reader: READER,
  worldOf(node) {
    refreshWorld(node);
    return node.getWorldMatrix().m;
  },
  createPiece: ({ host }) => createPiece(host.mesh.getScene()),
  paint(mainPiece, material) {
    if (!material || unproxy(material) === unproxy(mainPiece.material)) return;
    // Replacing one material directly with another may clear the new one's `sideOrientation`.
    mainPiece.material = null;
    mainPiece.material = material;
  },
  inSameScene: (a, b) => unproxy(a.getScene()) === unproxy(b.getScene()),
};
