/** What the core needs to keep bounds of meshes and instances, and to know when they no longer hold. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import { transformBox } from '../../../src/math/box.js';
import { boundsOf } from '../../../src/mesh/geometry-cache.js';
import type { Instances } from '../../../src/mesh/instances.js';
import type { MeshData, Revision } from '../../../src/mesh/mesh.js';
import { noteNumbers } from '../../../src/mesh/world-bounds.js';
import { drawnMatrices } from '../batch/instance-store.js';
import { readMesh, sourceOf } from './mesh-data.js';
import { revisionOf } from './revision.js';

const numbers: number[] = [];

/**
 * Babylon's own flags will not do: within a frame it ignores a move unless it is forced to compute the matrix again, and
 * that marks the ancestors' matrices, and so every sibling's, as new.
 */
export function noteTransform(known: number[], given: Node): boolean {
  const node = given as TransformNode;
  // Cameras, lights and bones do not have the method.
  if (!node.isUsingPivotMatrix || node.billboardMode || node.infiniteDistance) {
    known.length = 0;
    return true;
  }
  // No two states of any matrices share a flag.
  numbers[0] = node.isWorldMatrixFrozen ? node.computeWorldMatrix().updateFlag : -1;
  numbers[1] = node.isUsingPivotMatrix() ? node.getPivotMatrix().updateFlag : -1;
  numbers[2] = node.parent ? node.parent.uniqueId : -1;
  numbers[3] = node.scalingDeterminant;
  node.position.toArray(numbers, 4);
  node.scaling.toArray(numbers, 7);
  node.rotation.toArray(numbers, 10);
  if (node.rotationQuaternion) node.rotationQuaternion.toArray(numbers, 13);
  else numbers[13] = numbers[14] = numbers[15] = numbers[16] = 0;
  return noteNumbers(known, numbers);
}

export function rigidRevision(mesh: AbstractMesh): Revision | null {
  const source = sourceOf(mesh);
  return mesh.hasThinInstances || source.skeleton || source.morphTargetManager ? null : revisionOf(source);
}

/** What a static buffer draws changes only with a new buffer. An updatable one changes with no trace. */
export function instancesOf(data: MeshData, mesh: AbstractMesh): Instances | null {
  if (!mesh.hasThinInstances) return null;
  const source = sourceOf(mesh);
  const count = source.thinInstanceCount;
  const shape = boundsOf(readMesh(data, mesh, -1));
  const buffer = source.getVertexBuffer('world0');
  return {
    count,
    world: data.world.slice(),
    inputs: buffer && !buffer.isUpdatable() ? [buffer, data.revision, shape] : null,
    bound(boxes): void {
      const matrices = drawnMatrices(source) ?? source.thinInstanceGetWorldMatrices().flatMap(({ m }) => Array.from(m));
      for (let id = 0; id < count; id++) transformBox(boxes, shape, matrices, id, id);
    },
  };
}
