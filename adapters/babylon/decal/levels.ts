/** Babylon's LODs: a master is drawn itself, or one of its levels in its place. Picks meet them all. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { levelDigit } from '../../../src/decal/scene/levels.js';
import type { Host } from '../../../src/decal/scene/reader.js';
import type { MeshData } from '../../../src/mesh/mesh.js';
import { unproxy } from '../../../src/unproxy.js';
import { readMesh, readShape, readWorld, sourceOf } from '../mesh/mesh-data.js';
import { type FilterOptions, findMeshes, type Meshes } from '../mesh/meshes.js';
import { refreshWorld } from '../mesh/nodes.js';

/** The mesh that `mesh` is a level of, or else itself. A level is drawn with its master's transform. */
export function masterOf(mesh: AbstractMesh): AbstractMesh {
  if (!mesh.isBlocked || mesh.isAnInstance) return mesh;
  const hasLevel = (master: AbstractMesh): boolean =>
    !master.isAnInstance && !!(master as Mesh).getLODLevels?.().some((level) => unproxy(level.mesh) === mesh);
  return mesh.getScene().meshes.find(hasLevel) ?? mesh;
}

/** The meshes that are drawn in place of a master, or of an instance of one. */
function coarserLevels(master: AbstractMesh): Mesh[] {
  const levels = sourceOf(master).getLODLevels?.() ?? [];
  return levels.flatMap(({ mesh }) => unproxy(mesh) ?? []);
}

/** The meshes that are drawn. A master stands for all of its levels. */
export function findHosts(meshes: Meshes, options: FilterOptions): AbstractMesh[] {
  const found = findMeshes(meshes, 'drawn', options);
  return found.filter((mesh) => !mesh.isBlocked || !found.includes(masterOf(mesh)));
}

export function levelsOf(host: Host<AbstractMesh>): Host<AbstractMesh>[] {
  const master = masterOf(host.mesh);
  const levels = coarserLevels(master);
  const levelOf = (mesh: AbstractMesh): string => levelDigit(1 + levels.indexOf(mesh as Mesh));
  if (master !== host.mesh) return [{ ...host, level: levelOf(host.mesh) }];
  // Babylon asks a `customLODSelector` in place of a piece's `getLOD`, and would draw the pieces of all levels at once.
  const hasSelector = typeof master.getScene().customLODSelector === 'function';
  if (!sourceOf(master).hasLODLevels || hasSelector) return [host];
  // All instances share the level's mesh, so each gets a number of its own, below the −1 of a plain mesh.
  const instance = master.isAnInstance ? -2 - master.uniqueId : host.instance;
  const hasCopy = (mesh: Mesh): boolean =>
    mesh.hasThinInstances ? instance >= 0 && instance < mesh.thinInstanceCount : instance < 0;
  // A billboard turns by itself, so a piece would not stay on it.
  const hosts = levels.filter((mesh) => !mesh.billboardMode && hasCopy(mesh));
  return [{ ...host, master, level: '0' }, ...hosts.map((mesh) => ({ mesh, instance, master, level: levelOf(mesh) }))];
}

export function standInsFor(host: Host<AbstractMesh>, wanted: readonly AbstractMesh[]): AbstractMesh[] {
  const master = host.master ?? masterOf(host.mesh);
  const named = master.isAnInstance ? [] : coarserLevels(master).filter((level) => wanted.includes(level));
  return named.length > 0 ? named : [master];
}

/** A pick of an instance stands for itself, as its source's levels are elsewhere. */
export function shownFor(mesh: AbstractMesh): AbstractMesh[] {
  const master = masterOf(mesh);
  const { activeCamera } = mesh.getScene();
  if (master.isAnInstance || !(master as Mesh).hasLODLevels) return [];
  return [(activeCamera && master.getLOD(activeCamera)) ?? master];
}

/** Computing a level's own world matrix would spoil the bounds of its master, which it shares. */
export function readHost(data: MeshData, { mesh, instance, master = mesh }: Host<AbstractMesh>): MeshData {
  if (master === mesh) return readMesh(data, mesh, instance);
  refreshWorld(master);
  mesh.skeleton?.prepare(true);
  readWorld(data, master.isAnInstance ? master : mesh, instance);
  return readShape(data, mesh);
}
