/** Finds the meshes that an argument named `meshes` stands for. */
import type { LOD, Mesh, Object3D } from 'three';
import { wrongKind } from '../../../src/arguments.js';
import { addMesh, createMeshSearch, type MeshSearch, type Rule, runMeshSearch } from '../../../src/mesh/model.js';
import { isWithin } from '../../../src/mesh/node-table.js';
import { unproxy } from '../../../src/unproxy.js';
import { hasTriangles } from './mesh-data.js';
import { parentOf } from './nodes.js';

/** A mesh, any node with meshes beneath it, or an array of them. */
export type Meshes = Object3D | readonly Object3D[];

/** Selects among the meshes in `meshes`. */
export interface FilterOptions {
  /** Only the meshes for which this returns true are used. */
  filter?: (mesh: Mesh) => boolean;
}

type Search = MeshSearch<Object3D, Mesh>;

/** Checks the types of `meshes` and of the filter. An empty array passes. */
export function checkMeshes(fn: string, meshes: Meshes, { filter }: FilterOptions, name = 'meshes'): void {
  if (!Array.isArray(meshes)) {
    if (!(meshes as Object3D)?.isObject3D) wrongKind(fn, name, 'an Object3D or an array of them');
  } else for (const node of meshes) if (!node?.isObject3D) wrongKind(fn, `each of ${name}`, 'an Object3D');
  if (filter !== undefined && typeof filter !== 'function') wrongKind(fn, 'filter', 'a function');
}

/** Whether `node` is a decal, a piece of one, or a pool's mesh. */
export function isDecal(node: Object3D): boolean {
  return (node as { isDecal?: boolean }).isDecal === true;
}

/**
 * Whether `child` is the LOD that counts: the one that is shown, or the first before `lod` has been updated. For a cell
 * of a scatter it is the most detailed one, so that the result does not depend on the last camera.
 */
function isCountedLod(lod: LOD, child: Object3D, { rule }: Search): boolean {
  const { levels } = lod;
  if (lod.userData.isScatterCell) return child === unproxy(levels[0].object);
  let shown = levels[lod.getCurrentLevel()];
  if (!shown?.object.visible) shown = levels.find(({ object }) => object.visible) ?? shown;
  return child === unproxy(shown?.object) && (rule === 'rays' || child.visible);
}

function isLodOf({ levels }: LOD, child: Object3D): boolean {
  return levels.some(({ object }) => unproxy(object) === child);
}

export function hasVisibleMaterial({ material, geometry }: Mesh): boolean {
  if (!Array.isArray(material)) return material.visible;
  return geometry.groups.some(({ materialIndex = 0 }) => material[materialIndex]?.visible);
}

function counts(node: Object3D, root: Object3D, { rule, filter }: Search): node is Mesh {
  if (!hasTriangles(node)) return false;
  const passes = node === root || (rule === 'rays' ? node.layers.test(root.layers) : hasVisibleMaterial(node));
  return passes && (!filter || filter(node));
}

function collectBeneath(node: Object3D, root: Object3D, search: Search): void {
  const { children, isLOD } = node as LOD;
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    const raw = unproxy(child);
    if (raw === search.except || isDecal(child)) continue;
    // Reading a LOD's `levels` through a Vue proxy throws, because the property is read-only.
    if (isLOD && isLodOf(unproxy(node as LOD), raw)) {
      if (!isCountedLod(unproxy(node as LOD), raw, search)) continue;
    } else if (search.rule === 'drawn' && !child.visible) continue;
    if (counts(child, root, search)) addMesh(search, child);
    if (child.children.length > 0) collectBeneath(child, root, search);
  }
}

function collectRoot(search: Search, root: Object3D): void {
  if (isWithin(parentOf, unproxy(root), search.except)) return;
  if (counts(root, root, search)) addMesh(search, root);
  if (root.children.length > 0) collectBeneath(root, root, search);
}

/** Lists the meshes that count, in order, without `except` and its descendants. `meshes` must have been checked. */
export function findMeshes(
  meshes: Meshes,
  rule: Rule,
  { filter }: FilterOptions,
  except?: Object3D | null,
  search: Search = createMeshSearch(),
): Mesh[] {
  search.rule = rule;
  search.filter = filter;
  search.except = unproxy(except ?? null);
  return runMeshSearch(search, meshes, collectRoot);
}
