/** What the shared steps of a decal's life need of three.js. */
import { type Intersection, type Material, type Mesh, MeshStandardMaterial, type Object3D } from 'three';
import { BASE_OFFSET } from '../../../src/decal/scene/bias.js';
import type { DecalEngine } from '../../../src/decal/scene/decal.js';
import { pieceOf } from '../../../src/decal/scene/piece.js';
import { refreshWorld } from '../align/pose.js';
import { createPiece } from './decal-mesh.js';
import { decalBehind } from './lods.js';
import { chooseLods } from './per-lod.js';
import { READER } from './reader.js';

/** The default materials created here. Unlike a user's material, these may be modified. */
const defaultMaterials = new WeakSet<object>();

function createMaterial(): Material {
  const bias = { polygonOffset: true, polygonOffsetFactor: BASE_OFFSET.factor, polygonOffsetUnits: BASE_OFFSET.units };
  const material = new MeshStandardMaterial(bias);
  defaultMaterials.add(material);
  return material;
}

export const ENGINE: DecalEngine<Object3D, Mesh, Intersection, Material> = {
  reader: READER,
  worldOf(node) {
    refreshWorld(node);
    return node.matrixWorld.elements;
  },
  createPiece: ({ decal }) => createPiece(decal.joints.length > 0),
  paint(mainPiece, material, fades) {
    if (material || !pieceOf(mainPiece)?.stackEntry) mainPiece.material = material ?? createMaterial();
    if (fades && defaultMaterials.has(mainPiece.material))
      Object.assign(mainPiece.material, { transparent: true, needsUpdate: true });
  },
  inSameScene: () => true,
  chooseLods,
  decalBehind,
};
