import type { LOD, Mesh, Object3D } from 'three';
import type { ModelPart, ModelPartReader, ScatterModelReader } from '../../../src/scatter/models.js';
import { unproxy } from '../../../src/unproxy.js';
import { refreshWorld } from '../align/pose.js';
import { readAttribute } from '../mesh/attributes.js';
import { hasTriangles } from '../mesh/mesh-data.js';
import { findMeshes, hasVisibleMaterial, isDecal } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';

/** The meshes and `LOD` nodes of a model, or of one level of an `LOD` within it. */
export interface LodTree {
  /** The meshes that are drawn at any distance. */
  readonly parts: ModelPart<Mesh>[];
  /** The levels of each `LOD` node. */
  readonly lodNodes: { distance: number; hysteresis: number; content: LodTree }[][];
}

function readLods(root: Object3D, readPart: ModelPartReader<Mesh>): LodTree {
  const tree: LodTree = { parts: [], lodNodes: [] };
  function visit(node: Object3D): void {
    const part = hasTriangles(node) && hasVisibleMaterial(node) && readPart(node);
    if (part) tree.parts.push(part);
    const levels = (node as LOD).isLOD ? (node as LOD).levels : [];
    const lodNode = levels.map((level) => ({ ...level, content: readLods(unproxy(level.object), readPart) }));
    if (lodNode.length > 0) tree.lodNodes.push(lodNode);
    for (const child of node.children.map(unproxy)) {
      if (child.visible && !isDecal(child) && !levels.some(({ object }) => unproxy(object) === child)) visit(child);
    }
  }
  visit(root);
  return tree;
}

export const modelReader: ScatterModelReader<Object3D, Mesh, LodTree> = {
  ...meshReader,
  nodeDescription: 'an Object3D',
  isNode: (value): value is Object3D => (value as Object3D)?.isObject3D === true,
  computeWorldMatrix(node) {
    refreshWorld(node);
    return node.matrixWorld.elements;
  },
  findDrawnMeshes: (model) => findMeshes(model, 'drawn', { filter: hasVisibleMaterial }),
  readLods,
  hasFreedAttribute: ({ geometry }) => Object.values(geometry.attributes).some(({ array }) => !array),
  readTangents: (mesh) => readAttribute(mesh.geometry.attributes.tangent, 4),
};
