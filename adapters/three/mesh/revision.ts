/** Tells when a geometry has been edited. */
import type { BufferAttribute, BufferGeometry } from 'three';
import type { Revision } from '../../../src/mesh/mesh.js';
import { type Attribute, versionOf } from './attributes.js';

/** All that three would upload again, or draw differently, if it changed. */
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
export function sampleOrder(indices: ArrayLike<number> | null | undefined, start: number, count: number): number {
  if (!indices) return 0;
  const end = Math.min(start + count, indices.length);
  const step = 3 * Math.floor((end - start) / (3 * SAMPLES)) + 1;
  let hash = 0;
  for (let at = start; step > 0 && at < end; at += step) hash = (Math.imul(hash, 8191) + indices[at]) & 0x3fffffff;
  return hash;
}

function hasSameIndex(known: GeometryRevision, { index, drawRange }: BufferGeometry): boolean {
  return (
    known.index === index &&
    known.indices === index?.array &&
    known.indexVersion === index?.version &&
    known.start === drawRange.start &&
    known.count === drawRange.count
  );
}

/** `MeshData.revision`. */
export function revisionOf(geometry: BufferGeometry): GeometryRevision | null {
  const { index, attributes, drawRange } = geometry;
  const { position } = attributes;
  if (!position) return null;
  const known = revisions.get(geometry);
  const order = sampleOrder(index?.array, drawRange.start, drawRange.count);
  // Sorting an index again may move only a few triangles, but it nearly always comes with a new tree.
  const { boundsTree } = geometry as { boundsTree?: unknown };
  const sameIndex = known?.order === order && known.boundsTree === boundsTree && hasSameIndex(known, geometry);
  const sameArray = known?.position === position && known.positions === position.array;
  if (sameIndex && sameArray && known.positionVersion === versionOf(position)) return known;
  const revision = {
    topology: sameIndex ? known.topology : {},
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
