/** Tracks each geometry within a BatchedMesh's shared arrays, so that editing one keeps the BVHs of the others. */
import type { BatchedMesh } from 'three';
import type { Revision } from '../../../src/mesh/mesh.js';
import { findInstances } from '../batch/instance-store.js';
import { type GeometryRevision, hashTriangleOrder, revisionOf } from './revision.js';

/** One state of one geometry of a batch. It serves as that geometry's `MeshData.revision`. */
export interface RangeRevision extends Revision {
  readonly start: number;
  readonly count: number;
  readonly order: number;
  /** The geometry's bounding box, once it has been computed. */
  bounds: Float32Array | null;
}

interface Batch {
  revision: GeometryRevision;
  /** The vertex at which the next geometry to be added will begin. */
  usedVertices: number;
  readonly revisions: Map<number, RangeRevision>;
}

const batches = new WeakMap<BatchedMesh, Batch>();
const range = {} as NonNullable<ReturnType<BatchedMesh['getGeometryRangeAt']>>;

/** The ids of the geometries in use that were added, or given another number of triangles. */
function findEdited(mesh: BatchedMesh, { revisions, usedVertices }: Batch): number[] {
  const ids = new Set(findInstances(mesh).map((instance) => mesh.getGeometryIdAt(instance)));
  return [...ids].filter((id) => {
    const known = revisions.get(id);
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
  if (!explained) batch.revisions.clear();
  for (const id of edited) batch.revisions.delete(id);
}

/** The revisions of the batch's geometries that are known and still current, by geometry id. */
export function batchRevisions(mesh: BatchedMesh): Map<number, RangeRevision> {
  const revision = revisionOf(mesh.geometry);
  if (!revision) return new Map();
  const batch = batches.get(mesh) ?? { revision, usedVertices: 0, revisions: new Map() };
  if (batch.revision !== revision) forgetEdited(mesh, batch, revision);
  batch.revision = revision;
  batch.usedVertices = revision.position.count - mesh.unusedVertexCount;
  batches.set(mesh, batch);
  return batch.revisions;
}

/** The current revision of an instance's geometry. */
export function instanceRevision(mesh: BatchedMesh, instance: number): RangeRevision {
  const revisions = batchRevisions(mesh);
  const id = mesh.getGeometryIdAt(instance);
  mesh.getGeometryRangeAt(id, range);
  const { start, count } = range;
  const order = hashTriangleOrder(mesh.geometry.index?.array, start, count);
  const known = revisions.get(id);
  if (known?.start === start && known.count === count && known.order === order) return known;
  const current = { start, count, order, bounds: null };
  revisions.set(id, current);
  return current;
}
