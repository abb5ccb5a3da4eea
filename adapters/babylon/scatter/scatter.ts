import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { checkOptions } from '../../../src/arguments.js';
import { throwFreed } from '../../../src/batch/freed.js';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { planScatter, planToBatch } from '../../../src/scatter/plan.js';
import { snapshotShape } from '../../../src/scatter/static-geometry.js';
import { readScatterSurface } from '../../../src/scatter/surface.js';
import { alignInstances, checkInstanceable } from '../batch/instances.js';
import { isFreed } from '../mesh/attributes.js';
import { readMesh } from '../mesh/mesh-data.js';
import type { Meshes } from '../mesh/meshes.js';
import type { ScatterOptions } from './options.js';
import { scatterSurfaceReader } from './surface.js';

/**
 * Covers `surfaceMesh`, as it is drawn now, with thin instances of `mesh`, uniformly by world-space area. It needs
 * `count`, `density` or `spacing`. The two may have different parents and scales. The same seed gives the same placement.
 *
 * The surface is a mesh (without its children), any other node (with its descendants), or an array of them.
 * For a model of several meshes, or a mesh that has ordinary instances, use {@link createScatter}.
 *
 * @returns `mesh`.
 * @throws RangeError if an option is out of range, or no surface qualifies for a `count`.
 * @example
 * scatter(grass, terrain, { count: 20000, seed: 7, scale: [0.6, 1.4], randomTwist: true });
 */
export function scatter<T extends Mesh>(
  mesh: T,
  surfaceMesh: Meshes,
  options: Omit<ScatterOptions, 'cell' | 'maxDistance'>,
): T {
  const fn = 'scatter';
  checkInstanceable(fn, mesh);
  checkOptions(options, fn);
  if (options.rest && isFreed(mesh)) throwFreed(fn, 'mesh', mesh);
  const surface = readScatterSurface(fn, scatterSurfaceReader, surfaceMesh, [mesh], options);
  const world = Float64Array.from(mesh.computeWorldMatrix(true).m);
  const shape: MeshData[] = options.rest ? snapshotShape(readMesh(createMeshData(), mesh, -1)) : [];
  const plan = planScatter(fn, surface, { world, modelWeights: [1], shapeOf: () => shape }, options);
  if (mesh.instances.length > 0) {
    Logger.Warn(
      `${fn}: "${mesh.name}" has ordinary instances, which Babylon does not draw beside thin ones. ` +
        'createScatter leaves its model as it is.',
    );
  }
  alignInstances(mesh, planToBatch(plan));
  return mesh;
}
