import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { checkOptions, wrongKind } from '../../../src/arguments.js';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { planScatter, type ScatterOptions } from '../../../src/scatter/plan.js';
import { alignInstances, checkMesh } from '../batch/instances.js';
import { isSurface, readCopies } from '../mesh/mesh-data.js';

function* eachCopy(mesh: AbstractMesh): Generator<MeshData> {
  const data = createMeshData();
  for (const _ of readCopies(data, mesh)) yield data;
}

/**
 * Covers `surfaceMesh`, as it is drawn now, with `count` thin instances of `mesh`, uniformly by area in the world.
 * The two may have different parents and scales. The same seed gives the same placement.
 *
 * @returns `mesh`.
 * @throws RangeError if an option is out of range, or no surface qualifies.
 * @example
 * scatter(grass, terrain, { count: 20000, seed: 7, scale: [0.6, 1.4], randomTwist: true });
 */
export function scatter<T extends Mesh>(
  mesh: T,
  surfaceMesh: AbstractMesh,
  options: ScatterOptions & { count: number },
): T {
  const fn = 'scatter';
  checkMesh(fn, mesh);
  if (!isSurface(surfaceMesh)) wrongKind(fn, 'surfaceMesh', 'a mesh of triangles');
  checkOptions(options, fn);
  const world = Float64Array.from(mesh.computeWorldMatrix(true).m);
  alignInstances(mesh, planScatter(eachCopy(surfaceMesh), world, options.count, options));
  return mesh;
}
