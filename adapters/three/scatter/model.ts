import type { LOD, Mesh, Object3D } from 'three';
import type { ModelPart, ModelReader, PartMaker } from '../../../src/scatter/models.js';
import { refreshWorld } from '../align/pose.js';
import { readAttribute } from '../mesh/attributes.js';
import { isSurface } from '../mesh/mesh-data.js';
import { findMeshes, hasVisibleMaterial, isDecal } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';

/** A model, or one level of an LOD in it. */
export interface Assembly {
  /** What it draws at any distance. */
  readonly parts: ModelPart<Mesh>[];
  /** The levels of each of its LODs. */
  readonly switches: { distance: number; hysteresis: number; assembly: Assembly }[][];
}

function readLevels(root: Object3D, makePart: PartMaker<Mesh>): Assembly {
  const assembly: Assembly = { parts: [], switches: [] };
  function visit(node: Object3D): void {
    const part = isSurface(node) && hasVisibleMaterial(node) && makePart(node);
    if (part) assembly.parts.push(part);
    const levels = (node as LOD).isLOD ? (node as LOD).levels : [];
    if (levels.length > 0) {
      assembly.switches.push(
        levels.map(({ object, distance, hysteresis }) => ({
          distance,
          hysteresis,
          assembly: readLevels(object, makePart),
        })),
      );
    }
    for (const child of node.children) {
      if (child.visible && !isDecal(child) && !levels.some(({ object }) => object === child)) visit(child);
    }
  }
  visit(root);
  return assembly;
}

export const modelReader: ModelReader<Object3D, Mesh, Assembly> = {
  ...meshReader,
  kind: 'an Object3D',
  isNode: (value): value is Object3D => (value as Object3D)?.isObject3D === true,
  worldOf(node) {
    refreshWorld(node);
    return node.matrixWorld.elements;
  },
  findParts: (model) => findMeshes(model, 'drawn', { filter: hasVisibleMaterial }),
  readLevels,
  isFreed: ({ geometry }) => Object.values(geometry.attributes).some(({ array }) => !array),
  readTangents: (mesh) => readAttribute(mesh.geometry.attributes.tangent, 4),
};
