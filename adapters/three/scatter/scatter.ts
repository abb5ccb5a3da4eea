import type { BatchedMesh, InstancedMesh } from 'three';
import { checkOptions, NO_OPTIONS } from '../../../src/arguments.js';
import { throwFreed } from '../../../src/batch/freed.js';
import { checkCount } from '../../../src/batch/rows.js';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { planScatter, planToBatch, type ScatterTarget } from '../../../src/scatter/plan.js';
import { snapshotShape } from '../../../src/scatter/static-geometry.js';
import { readScatterSurface } from '../../../src/scatter/surface.js';
import { refreshWorld } from '../align/pose.js';
import { isFreed } from '../batch/geometry-bounds.js';
import { findInstances, isBatched } from '../batch/instance-store.js';
import { capacityOf, checkCapacity, fillInstances } from '../batch/instances.js';
import { readMesh } from '../mesh/mesh-data.js';
import type { Meshes } from '../mesh/meshes.js';
import type { ScatterOptions } from './options.js';
import { scatterSurfaceReader } from './surface.js';

/** Instances differ in shape by their geometry in a BatchedMesh, and by their morph weights in an InstancedMesh. */
function createShapeReader(mesh: InstancedMesh | BatchedMesh, capacity: number): ScatterTarget['shapeOf'] {
  const shapes = new Map<number, MeshData[]>();
  let ids: number[] | undefined;
  return (instance) => {
    // A density may give more instances than the mesh holds. `scatter` throws for that once it knows the count.
    if (instance >= capacity) return [];
    if (isBatched(mesh)) ids ??= findInstances(mesh);
    const id = ids?.[instance] ?? instance;
    if (!isBatched(mesh) && mesh.morphTexture) return [readMesh(createMeshData(), mesh, id)];
    const key = isBatched(mesh) ? mesh.getGeometryIdAt(id) : 0;
    if (!shapes.has(key)) shapes.set(key, snapshotShape(readMesh(createMeshData(), mesh, id)));
    return shapes.get(key) as MeshData[];
  };
}

/**
 * Covers `surfaceMesh`, as it is drawn now, with the instances of `mesh`, uniformly by world-space area.
 * The two may have different parents and scales. The same seed gives the same placement.
 *
 * The surface is a mesh (without its children), any other node (with its descendants), or an array of them.
 * For a model of several meshes, use {@link createScatter}.
 *
 * @returns `mesh`.
 * @throws RangeError if an option is out of range, or `count` exceeds the mesh's capacity or has no surface to go on.
 * @example
 * scatter(grass, terrain, { seed: 7, scale: [0.6, 1.4], randomTwist: true, maxSlope: 0.7 });
 */
export function scatter<T extends InstancedMesh | BatchedMesh>(
  mesh: T,
  surfaceMesh: Meshes,
  options: Omit<ScatterOptions, 'cell' | 'maxDistance'> = NO_OPTIONS,
): T {
  const fn = 'scatter';
  checkOptions(options, fn);
  const capacity = capacityOf(fn, mesh);
  if (options.count !== undefined) {
    checkCount(options.count, fn, 'count');
    checkCapacity(fn, mesh, options.count, 'count');
  }
  if (options.rest && isFreed(mesh.geometry)) throwFreed(fn, 'mesh', mesh);
  const surface = readScatterSurface(fn, scatterSurfaceReader, surfaceMesh, [mesh], options);
  refreshWorld(mesh);
  const world = Float64Array.from(mesh.matrixWorld.elements);
  const shapeOf = createShapeReader(mesh, capacity);
  const plan = planScatter(fn, surface, { world, defaultCount: capacity, modelWeights: [1], shapeOf }, options);
  checkCapacity(fn, mesh, plan.count, 'the count that density gives');
  fillInstances(fn, mesh, planToBatch(plan));
  return mesh;
}
