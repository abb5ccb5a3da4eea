/** Detects when a geometry has been edited. */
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
  /** The frame in which this revision is valid, or `ALWAYS`. It becomes NaN when Babylon reports an update. */
  frame: number;
}

const ALWAYS = -1;

const revisions = new WeakMap<Geometry, GeometryRevision>();
let lastId = 0;

function markUpdated(geometry: Geometry, kind?: string): void {
  const last = revisions.get(unproxy(geometry));
  if (last && (kind === undefined || kind === 'position')) last.frame = NaN;
}

/**
 * The frame id that limits a revision of updatable positions. `onGeometryUpdated` misses direct writes to the buffer,
 * so they are compared once a frame. If the app has taken that callback, this is NaN and every search compares them.
 */
function frameOf(geometry: Geometry): number {
  geometry.onGeometryUpdated ??= markUpdated;
  return geometry.onGeometryUpdated === markUpdated ? geometry.getScene().getFrameId() : NaN;
}

/** The geometry's current revision. Static positions and indices change only by getting a new buffer or array. */
export function revisionOf(mesh: Mesh): GeometryRevision | null {
  const geometry = unproxy(mesh.geometry);
  const positionBuffer = geometry?.getVertexBuffer('position');
  if (!geometry || !positionBuffer) return null;
  const updatable = positionBuffer.isUpdatable();
  // A new revision in each frame would refit the decals on a posed mesh even while it stands still.
  if (updatable && (mesh.skeleton || mesh.morphTargetManager)) return null;
  const frame = updatable ? frameOf(geometry) : ALWAYS;
  const positions = positionBuffer.getData();
  const indexBuffer = geometry.getIndexBuffer();
  const indices = geometry.getIndices();
  const last = revisions.get(geometry);
  const sameIndex = last !== undefined && last.indexBuffer === indexBuffer && last.indices === indices;
  if (sameIndex && last.positionBuffer === positionBuffer && last.positions === positions && last.frame === frame) {
    return last;
  }
  const topology = sameIndex ? last.topology : {};
  const revision = { id: ++lastId, topology, positionBuffer, positions, indexBuffer, indices, frame };
  revisions.set(geometry, revision);
  return revision;
}
