import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { NO_OPTIONS } from '../../../src/arguments.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import type { ModelPart, ModelReader, PartMaker } from '../../../src/scatter/models.js';
import { eachCopy } from '../../../src/scatter/surface.js';
import { isFreed } from '../batch/instances.js';
import { readAttribute } from '../mesh/attributes.js';
import { isSurface, readWorld, sourceOf } from '../mesh/mesh-data.js';
import { findMeshes, meetsRule } from '../mesh/meshes.js';
import { meshReader } from '../mesh/reader.js';

/** A part with its levels of detail. */
export interface DetailedPart {
  readonly finest: ModelPart<AbstractMesh>;
  /** A level without a part draws nothing. */
  readonly coarser: readonly { threshold: number; part: ModelPart<AbstractMesh> | null }[];
  /** Whether the thresholds are shares of the screen, rather than distances. */
  readonly byCoverage: boolean;
}

function findParts(model: Node): AbstractMesh[] {
  const meshes = findMeshes(model, 'drawn', NO_OPTIONS);
  // A hidden mesh by itself is a template. A hidden root among others is a collider or a handle.
  return meshes.length > 1 ? meshes.filter((mesh) => meetsRule(mesh, 'drawn')) : meshes;
}

/** A level is drawn where its mesh is, or where an instance of that is. */
function* copiesOfLevel(level: Mesh, mesh: AbstractMesh): Generator<MeshData> {
  for (const data of eachCopy(meshReader, level)) {
    if (!level.hasThinInstances) readWorld(data, mesh, -1);
    yield data;
  }
}

function readLevels(model: Node, makePart: PartMaker<AbstractMesh>): DetailedPart[] {
  return findParts(model).flatMap((mesh) => {
    const finest = makePart(mesh);
    if (!finest) return [];
    const source = sourceOf(mesh);
    const coarser = source.getLODLevels().map(({ distanceOrScreenCoverage: threshold, mesh: level }) => ({
      threshold,
      part: isSurface(level) ? makePart(level, copiesOfLevel(level, mesh)) : null,
    }));
    return [{ finest, coarser, byCoverage: source.useLODScreenCoverage }];
  });
}

export const modelReader: ModelReader<Node, AbstractMesh, readonly DetailedPart[]> = {
  ...meshReader,
  kind: 'a mesh or a parent of meshes',
  isNode: (value): value is Node => typeof (value as Node)?.isDescendantOf === 'function',
  worldOf: (node) => node.computeWorldMatrix(true).m,
  findParts,
  readLevels,
  isFreed: (mesh) => isFreed(sourceOf(mesh)),
  readTangents: (mesh) => readAttribute(sourceOf(mesh), 'tangent'),
};
