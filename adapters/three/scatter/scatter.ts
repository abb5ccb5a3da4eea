import type { BatchedMesh, InstancedMesh, Mesh } from 'three';
import { checkOptions, NO_OPTIONS, wrongKind } from '../../../src/arguments.js';
import { checkCount } from '../../../src/batch/rows.js';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { planScatter, type ScatterOptions } from '../../../src/scatter/plan.js';
import { refreshWorld } from '../align/pose.js';
import { alignInstances, capacityOf, checkRoom } from '../batch/instances.js';
import { isSurface, readCopies, refreshSurface } from '../mesh/mesh-data.js';

function* eachCopy(mesh: Mesh): Generator<MeshData> {
  const data = createMeshData();
  for (const _ of readCopies(data, mesh)) yield data;
}

/**
 * Covers `surfaceMesh`, as it is drawn now, with the instances of `mesh`, uniformly by area in the world.
 * The two may have different parents and scales. The same seed gives the same placement.
 *
 * @returns `mesh`.
 * @throws RangeError if `count` is more than the mesh holds, an option is out of range, or no surface qualifies.
 * @example
 * scatter(grass, terrain, { seed: 7, scale: [0.6, 1.4], randomTwist: true, maxSlope: 0.7 });
 */
export function scatter<T extends InstancedMesh | BatchedMesh>(
  mesh: T,
  surfaceMesh: Mesh,
  options: ScatterOptions = NO_OPTIONS,
): T {
  const fn = 'scatter';
  checkOptions(options, fn);
  if (!isSurface(surfaceMesh)) wrongKind(fn, 'surfaceMesh', 'a Mesh');
  const { count = capacityOf(fn, mesh) } = options;
  checkCount(count, fn, 'count');
  checkRoom(fn, mesh, count, 'count');
  refreshSurface(surfaceMesh);
  refreshWorld(mesh);
  alignInstances(
    mesh,
    planScatter(eachCopy(surfaceMesh), Float64Array.from(mesh.matrixWorld.elements), count, options),
  );
  return mesh;
}
