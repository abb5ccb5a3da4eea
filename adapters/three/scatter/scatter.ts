import type { BatchedMesh, InstancedMesh } from 'three';
import { checkOptions, NO_OPTIONS } from '../../../src/arguments.js';
import { refuseFreed } from '../../../src/batch/freed.js';
import { checkCount } from '../../../src/batch/rows.js';
import { createMeshData, type MeshData } from '../../../src/mesh/mesh.js';
import { type Cover, planScatter, toBatch } from '../../../src/scatter/plan.js';
import { rigidShape } from '../../../src/scatter/static-geometry.js';
import { readSurface } from '../../../src/scatter/surface.js';
import { refreshWorld } from '../align/pose.js';
import { findInstances, isBatched } from '../batch/instance-store.js';
import { capacityOf, checkRoom, fillInstances } from '../batch/instances.js';
import { isFreed } from '../batch/model-box.js';
import { readMesh } from '../mesh/mesh-data.js';
import type { Meshes } from '../mesh/meshes.js';
import type { ScatterOptions } from './options.js';
import { surfaceReader } from './surface.js';

/** The shape of each row. Instances differ by their geometry in a BatchedMesh, and else by their morph weights. */
function readShapes(mesh: InstancedMesh | BatchedMesh, capacity: number): Cover['modelOf'] {
  const shapes = new Map<number, MeshData[]>();
  let ids: number[] | undefined;
  return (row) => {
    // A density may ask for more rows than there are, which is refused once they are counted.
    if (row >= capacity) return [];
    if (isBatched(mesh)) ids ??= findInstances(mesh);
    const id = ids?.[row] ?? row;
    if (!isBatched(mesh) && mesh.morphTexture) return [readMesh(createMeshData(), mesh, id)];
    const key = isBatched(mesh) ? mesh.getGeometryIdAt(id) : 0;
    if (!shapes.has(key)) shapes.set(key, rigidShape(readMesh(createMeshData(), mesh, id)));
    return shapes.get(key) as MeshData[];
  };
}

/**
 * Covers `surfaceMesh`, as it is drawn now, with the instances of `mesh`, uniformly by area in the world.
 * The two may have different parents and scales. The same seed gives the same placement.
 *
 * The surface is a mesh, which stands for itself without its children, any other node, or an array of them.
 * For a model of several parts, use {@link createScatter}.
 *
 * @returns `mesh`.
 * @throws RangeError if `count` is more than the mesh holds, an option is out of range, or a `count` finds no room.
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
    checkRoom(fn, mesh, options.count, 'count');
  }
  if (options.rest && isFreed(mesh.geometry)) refuseFreed(fn, 'mesh', mesh);
  const surface = readSurface(fn, surfaceReader, surfaceMesh, [mesh], options);
  refreshWorld(mesh);
  const world = Float64Array.from(mesh.matrixWorld.elements);
  const plan = planScatter(
    fn,
    surface,
    { world, capacity, weights: [1], modelOf: readShapes(mesh, capacity) },
    options,
  );
  checkRoom(fn, mesh, plan.count, 'the count that density gives');
  fillInstances(fn, mesh, toBatch(plan));
  return mesh;
}
