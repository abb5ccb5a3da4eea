/** Tells when a geometry has been edited. */
import type { VertexBuffer } from '@babylonjs/core/Buffers/buffer.js';
import type { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Revision } from '../../../src/mesh/mesh.js';
import { unproxy } from '../../../src/unproxy.js';

interface GeometryRevision extends Revision {
  readonly id: number;
  readonly topology: object;
  readonly positionBuffer: VertexBuffer;
  readonly positions: object | null;
  readonly indexBuffer: object | null;
  readonly indices: object | null;
  /** The frame that it holds for, or `ALWAYS`. NaN once Babylon has told of an update. */
  frame: number;
}

const ALWAYS = -1;

const revisions = new WeakMap<Geometry, GeometryRevision>();
let lastId = 0;

function noteUpdate(geometry: Geometry, kind?: string): void {
  const known = revisions.get(unproxy(geometry));
  if (known && (kind === undefined || kind === 'position')) known.frame = NaN;
}

/**
 * Updatable positions change in place. The geometry tells of that through its one callback, but not of a write straight
 * to its buffer, so they are also looked at once in each frame. If the callback is the app's, they are in every search.
 */
function frameOf(geometry: Geometry): number {
  geometry.onGeometryUpdated ??= noteUpdate;
  return geometry.onGeometryUpdated === noteUpdate ? geometry.getScene().getFrameId() : NaN;
}

/** `MeshData.revision`. Fixed positions can only be replaced, and new indices come in a new buffer or a new array. */
export function revisionOf(mesh: Mesh): GeometryRevision | null {
  const geometry = unproxy(mesh.geometry);
  const positionBuffer = geometry?.getVertexBuffer('position');
  if (!geometry || !positionBuffer) return null;
  const updatable = positionBuffer.isUpdatable();
  // A new revision in each frame would have the decals of a still pose refitted.
  if (updatable && (mesh.skeleton || mesh.morphTargetManager)) return null;
  const frame = updatable ? frameOf(geometry) : ALWAYS;
  const positions = positionBuffer.getData();
  const indexBuffer = geometry.getIndexBuffer();
  const indices = geometry.getIndices();
  const known = revisions.get(geometry);
  const sameIndex = known !== undefined && known.indexBuffer === indexBuffer && known.indices === indices;
  if (sameIndex && known.positionBuffer === positionBuffer && known.positions === positions && known.frame === frame) {
    return known;
  }
  const topology = sameIndex ? known.topology : {};
  const revision = { id: ++lastId, topology, positionBuffer, positions, indexBuffer, indices, frame };
  revisions.set(geometry, revision);
  return revision;
}
