/** Finds a decal's hosts among LODs. Babylon draws a master mesh or one of its LODs, but a pick can hit any of them. */
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { lodDigit } from '../../../src/decal/scene/lods.js';
import type { Host } from '../../../src/decal/scene/reader.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { unproxy } from '../../../src/unproxy.js';
import { hasTriangles, readMesh, readShape, readWorld, sourceOf } from '../mesh/mesh-data.js';
import { type FilterOptions, findMeshes, type Meshes } from '../mesh/meshes.js';
import { refreshWorld } from '../mesh/nodes.js';

/** The mesh that `mesh` is an LOD of, or else `mesh` itself. An LOD is drawn with its master's transform. */
export function masterOf(mesh: AbstractMesh): AbstractMesh {
  if (!mesh.isBlocked || mesh.isAnInstance) return mesh;
  const hasLod = (master: AbstractMesh): boolean =>
    !master.isAnInstance && !!(master as Mesh).getLODLevels?.().some((level) => unproxy(level.mesh) === unproxy(mesh));
  return unproxy(unproxy(mesh.getScene()).meshes.find(hasLod) ?? mesh);
}

/** The meshes that are drawn in place of a master, or of an instance of one. */
function coarserLods(master: AbstractMesh): Mesh[] {
  const levels = sourceOf(master).getLODLevels?.() ?? [];
  return levels.flatMap(({ mesh }) => unproxy(mesh) ?? []);
}

/** The meshes that are drawn. An LOD is left out if its master is in the list. */
export function findHosts(meshes: Meshes, options: FilterOptions): AbstractMesh[] {
  const found = findMeshes(meshes, 'drawn', options);
  return found.filter((mesh) => !mesh.isBlocked || !found.includes(masterOf(mesh)));
}

export function lodsOf(host: Host<AbstractMesh>): Host<AbstractMesh>[] {
  const master = masterOf(host.mesh);
  const levels = coarserLods(master);
  const lodPathOf = (mesh: AbstractMesh): string => lodDigit(1 + levels.indexOf(mesh as Mesh));
  if (master !== host.mesh) return [{ ...host, lod: lodPathOf(host.mesh) }];
  if (!sourceOf(master).hasLODLevels) return [host];
  // All instances use the same LOD mesh, so each gets a unique number below −1, which means no instance.
  const instance = master.isAnInstance ? -2 - master.uniqueId : host.instance;
  const hasCopy = (mesh: Mesh): boolean =>
    mesh.hasThinInstances ? instance >= 0 && instance < mesh.thinInstanceCount : instance < 0;
  // A billboard turns by itself, so a piece would not stay on it.
  const hosts = levels.filter((mesh) => hasTriangles(mesh) && !mesh.billboardMode && hasCopy(mesh));
  return [{ ...host, master, lod: '0' }, ...hosts.map((mesh) => ({ mesh, instance, master, lod: lodPathOf(mesh) }))];
}

export function lodMeshesOf(host: Host<AbstractMesh>, wanted: readonly AbstractMesh[]): AbstractMesh[] {
  const master = host.master ?? masterOf(host.mesh);
  const named = master.isAnInstance ? [] : coarserLods(master).filter((level) => wanted.includes(level));
  return named.length > 0 ? named : [master];
}

/** The LOD of `master` that `camera` shows, or null if it shows none. The app's `onLODLevelSelection` is not told. */
export function shownLod(master: AbstractMesh, camera: Camera): AbstractMesh | null {
  const scene = master.getScene();
  const source: Partial<Pick<Mesh, 'onLODLevelSelection'>> = sourceOf(master);
  const listener = source.onLODLevelSelection;
  if (listener) source.onLODLevelSelection = undefined;
  try {
    return unproxy(scene.customLODSelector ? scene.customLODSelector(master, camera) : master.getLOD(camera)) ?? null;
  } finally {
    if (listener) source.onLODLevelSelection = listener;
  }
}

/** The LOD that the active camera shows for `mesh`. An instance gets none, as its LODs stand where its source does. */
export function shownInPlaceOf(mesh: AbstractMesh): AbstractMesh[] {
  const master = masterOf(mesh);
  const { activeCamera } = mesh.getScene();
  if (master.isAnInstance || !(master as Mesh).hasLODLevels) return [];
  return [(activeCamera && shownLod(master, activeCamera)) ?? master];
}

/** Reads a host. An LOD's own world matrix is not computed, as that would corrupt the bounds it shares with its master. */
export function readHost(data: MeshData, { mesh, instance, master = mesh }: Host<AbstractMesh>): MeshData {
  if (master === mesh) return readMesh(data, mesh, instance);
  refreshWorld(master);
  mesh.skeleton?.prepare(true);
  readWorld(data, master.isAnInstance ? master : mesh, instance);
  return readShape(data, mesh);
}
