/** Detects when a geometry has been edited. */
import type { BufferAttribute, BufferGeometry } from 'three';
import type { Revision } from '../../../src/mesh/mesh.js';
import { type Attribute, versionOf } from './attributes.js';

/** A snapshot of everything whose change would make three upload the geometry again, or draw other triangles. */
export interface GeometryRevision extends Revision {
  readonly topology: object;
  readonly position: Attribute;
  readonly positions: ArrayLike<number>;
  readonly positionVersion: number;
  readonly index: BufferAttribute | null;
  readonly indices: ArrayLike<number> | undefined;
  readonly indexVersion: number | undefined;
  readonly start: number;
  readonly count: number;
  readonly order: number;
  readonly boundsTree: unknown;
}

const revisions = new WeakMap<BufferGeometry, GeometryRevision>();

const SAMPLES = 16;

/**
 * A hash of a few triangles, from all over a range of the index. three-mesh-bvh sorts the triangles in place and bumps
 * no version, since they draw the same in any order. A sort moves nearly all of them, so a few are enough to tell.
 */
export function hashTriangleOrder(indices: ArrayLike<number> | null | undefined, start: number, count: number): number {
  if (!indices) return 0;
  const end = Math.min(start + count, indices.length);
  const step = 3 * Math.floor((end - start) / (3 * SAMPLES)) + 1;
  let hash = 0;
  for (let at = start; step > 0 && at < end; at += step) hash = (Math.imul(hash, 8191) + indices[at]) & 0x3fffffff;
  return hash;
}

function hasSameIndex(cached: GeometryRevision, { index, drawRange }: BufferGeometry): boolean {
  return (
    cached.index === index &&
    cached.indices === index?.array &&
    cached.indexVersion === index?.version &&
    cached.start === drawRange.start &&
    cached.count === drawRange.count
  );
}

/** The geometry's current revision, which is the same object until the geometry is edited. */
export function revisionOf(geometry: BufferGeometry): GeometryRevision | null {
  const { index, attributes, drawRange } = geometry;
  const { position } = attributes;
  if (!position) return null;
  const cached = revisions.get(geometry);
  const order = hashTriangleOrder(index?.array, drawRange.start, drawRange.count);
  // A second sort may move only a few triangles, but three-mesh-bvh then nearly always sets a new `boundsTree`.
  const { boundsTree } = geometry as { boundsTree?: unknown };
  const sameIndex = cached?.order === order && cached.boundsTree === boundsTree && hasSameIndex(cached, geometry);
  const sameArray = cached?.position === position && cached.positions === position.array;
  if (sameIndex && sameArray && cached.positionVersion === versionOf(position)) return cached;
  const revision = {
    topology: sameIndex ? cached.topology : {},
    position,
    positions: position.array,
    positionVersion: versionOf(position),
    index,
    indices: index?.array,
    indexVersion: index?.version,
    start: drawRange.start,
    count: drawRange.count,
    order,
    boundsTree,
  };
  revisions.set(geometry, revision);
  return revision;
}
