/** What the core needs to cache the bounding boxes of meshes and instances, and to know when they are out of date. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { transformBox } from '../../../src/math/box.js';
import { boundsOf } from '../../../src/mesh/geometry-cache.js';
import type { Instances } from '../../../src/mesh/instances.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { drawnMatrices } from '../batch/instance-store.js';
import { readMesh, sourceOf } from './mesh-data.js';
import { revisionOf } from './revision.js';

export function isRigid(mesh: AbstractMesh): boolean {
  const source = sourceOf(mesh);
  return !(mesh.hasThinInstances || source.skeleton || source.morphTargetManager);
}

export function updateShapeSnapshot(snapshot: Float64Array, at: number, mesh: AbstractMesh): boolean {
  const source = sourceOf(mesh);
  const buffer = source.geometry?.getVertexBuffer('position');
  // Positions that are not updatable can change only by getting a new buffer.
  const id = buffer?.isUpdatable() ? -(revisionOf(source)?.id ?? NaN) : (buffer?.uniqueId ?? NaN);
  if (snapshot[at] === id) return false;
  snapshot[at] = id;
  return true;
}

/** The mesh's thin instances. A static buffer changes only by being replaced; an updatable one changes silently. */
export function instancesOf(data: MeshData, mesh: AbstractMesh): Instances | null {
  if (!mesh.hasThinInstances) return null;
  const source = sourceOf(mesh);
  const count = source.thinInstanceCount;
  const localBox = boundsOf(readMesh(data, mesh, -1));
  const buffer = source.getVertexBuffer('world0');
  const matrices = drawnMatrices(source) ?? null;
  return {
    count,
    world: data.world.slice(),
    matrices,
    dynamic: buffer?.isUpdatable(),
    inputs: [buffer, data.revision, localBox],
    bound(boxes): void {
      const packed = matrices ?? source.thinInstanceGetWorldMatrices().flatMap(({ m }) => Array.from(m));
      for (let id = 0; id < count; id++) transformBox(boxes, localBox, packed, 6 * id, 0, 16 * id);
    },
  };
}
