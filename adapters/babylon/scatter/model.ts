import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import type { ModelPart, ModelPartReader, ScatterModelReader } from '../../../src/scatter/models.js';
import { isFreed, readAttribute } from '../mesh/attributes.js';
import { hasTriangles, readWorld, sourceOf } from '../mesh/mesh-data.js';
import { findMeshes, passesRule } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';

/** One mesh of a model, with the LODs that `addLODLevel` gave it. */
export interface PartWithLods {
  readonly finest: ModelPart<AbstractMesh>;
  /** A LOD whose `part` is null draws nothing. */
  readonly coarser: readonly { threshold: number; part: ModelPart<AbstractMesh> | null }[];
  /** Whether the thresholds are fractions of the screen instead of distances. */
  readonly usesScreenCoverage: boolean;
}

function findDrawnMeshes(model: Node): AbstractMesh[] {
  const meshes = findMeshes(model, 'drawn', NO_OPTIONS);
  // A model's only mesh counts even if hidden, as templates often are. A hidden root with children is likely a collider.
  return meshes.length > 1 ? meshes.filter((mesh) => passesRule(mesh, 'drawn')) : meshes;
}

function readLods(model: Node, readPart: ModelPartReader<AbstractMesh>): PartWithLods[] {
  return findDrawnMeshes(model).flatMap((mesh) => {
    const finest = readPart(mesh);
    if (!finest) return [];
    const source = sourceOf(mesh);
    const coarser = source.getLODLevels().map(({ distanceOrScreenCoverage: threshold, mesh: lod }) => ({
      threshold,
      // Babylon draws a LOD with the world matrix of `mesh`, which is its master or an instance of its master.
      part: hasTriangles(lod) ? readPart(lod, (copy) => lod.hasThinInstances || readWorld(copy, mesh, -1)) : null,
    }));
    return [{ finest, coarser, usesScreenCoverage: source.useLODScreenCoverage }];
  });
}

export const modelReader: ScatterModelReader<Node, AbstractMesh, readonly PartWithLods[]> = {
  ...meshReader,
  nodeDescription: 'a mesh or a parent of meshes',
  isNode: (value): value is Node => typeof (value as Node)?.isDescendantOf === 'function',
  computeWorldMatrix: (node) => node.computeWorldMatrix(true).m,
  findDrawnMeshes,
  readLods,
  hasFreedAttribute: (mesh) => isFreed(sourceOf(mesh)),
  readTangents: (mesh) => readAttribute(sourceOf(mesh), 'tangent'),
};
