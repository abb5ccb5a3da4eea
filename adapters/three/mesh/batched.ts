/** The geometries of a BatchedMesh share their arrays. This tells them apart, so that an edit costs only its own. */
import type { BatchedMesh } from 'three';
import type { Revision } from '../../../src/mesh/mesh.js';
import { findInstances } from '../batch/instance-store.js';
import { type GeometryRevision, revisionOf, sampleOrder } from './revision.js';

/** One geometry of a batch, until it is edited. It serves as `MeshData.revision`. */
export interface Chunk extends Revision {
  readonly start: number;
  readonly count: number;
  readonly order: number;
  /** Its bounds, once they have been asked for. */
  bounds: Float32Array | null;
}

interface Batch {
  revision: GeometryRevision;
  /** Where a geometry that is added would begin. */
  usedVertices: number;
  /** By geometry id. */
  readonly chunks: Map<number, Chunk>;
}

const batches = new WeakMap<BatchedMesh, Batch>();
const range = {} as NonNullable<ReturnType<BatchedMesh['getGeometryRangeAt']>>;

/** The ids of the geometries in use that were added, or given another number of triangles. */
function findEdited(mesh: BatchedMesh, { chunks, usedVertices }: Batch): number[] {
  const ids = new Set(findInstances(mesh).map((instance) => mesh.getGeometryIdAt(instance)));
  return [...ids].filter((id) => {
    const known = chunks.get(id);
    mesh.getGeometryRangeAt(id, range);
    return range.vertexStart >= usedVertices || (known?.start === range.start && known.count !== range.count);
  });
}

/**
 * Adding or setting a geometry bumps the version of the positions twice, and that of the index once. If the geometries
 * that show an edit account for all the bumps, the others are as they were. Otherwise any of them may have changed.
 */
function forgetEdited(mesh: BatchedMesh, batch: Batch, now: GeometryRevision): void {
  const then = batch.revision;
  const edited = findEdited(mesh, batch);
  const explained =
    now.positions === then.positions &&
    now.indices === then.indices &&
    now.positionVersion === then.positionVersion + 2 * edited.length &&
    (!now.index || now.indexVersion === (then.indexVersion as number) + edited.length);
  if (!explained) batch.chunks.clear();
  for (const id of edited) batch.chunks.delete(id);
}

/** The chunks that are known and have not been edited since, by geometry id. */
export function chunksOf(mesh: BatchedMesh): Map<number, Chunk> {
  const revision = revisionOf(mesh.geometry);
  if (!revision) return new Map();
  const batch = batches.get(mesh) ?? { revision, usedVertices: 0, chunks: new Map() };
  if (batch.revision !== revision) forgetEdited(mesh, batch, revision);
  batch.revision = revision;
  batch.usedVertices = revision.position.count - mesh.unusedVertexCount;
  batches.set(mesh, batch);
  return batch.chunks;
}

/** The geometry of an instance, as it is now. */
export function chunkOf(mesh: BatchedMesh, instance: number): Chunk {
  const chunks = chunksOf(mesh);
  const id = mesh.getGeometryIdAt(instance);
  mesh.getGeometryRangeAt(id, range);
  const { start, count } = range;
  const order = sampleOrder(mesh.geometry.index?.array, start, count);
  const known = chunks.get(id);
  if (known?.start === start && known.count === count && known.order === order) return known;
  const chunk = { start, count, order, bounds: null };
  chunks.set(id, chunk);
  return chunk;
}
