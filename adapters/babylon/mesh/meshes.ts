/** Finds the meshes that an argument named `meshes` stands for. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import { wrongKind } from '../../../src/arguments.js';
import { addMesh, createMeshSearch, type MeshSearch, type Rule, runMeshSearch } from '../../../src/mesh/model.js';
import { isWithin } from '../../../src/mesh/node-table.js';
import { unproxy } from '../../../src/unproxy.js';
import { hasTriangles, sourceOf } from './mesh-data.js';
import { parentOf } from './nodes.js';

/** A mesh, any node with meshes beneath it, or an array of them. */
export type Meshes = Node | readonly Node[];

/** Selects among the meshes in `meshes`. */
export interface FilterOptions {
  /** Only the meshes for which this returns true are used. */
  filter?: (mesh: AbstractMesh) => boolean;
}

type Search = MeshSearch<Node, AbstractMesh>;

function isNode(node: Node): boolean {
  return typeof node?.isDescendantOf === 'function';
}

/** Checks the types of `meshes` and of the filter. An empty array passes. */
export function checkMeshes(fn: string, meshes: Meshes, { filter }: FilterOptions, name = 'meshes'): void {
  if (!(Array.isArray(meshes) ? meshes.every(isNode) : isNode(meshes as Node))) {
    wrongKind(fn, name, 'a mesh, a parent of meshes, or an array of them');
  }
  if (filter !== undefined && typeof filter !== 'function') wrongKind(fn, 'filter', 'a function');
}

/** Whether `node` is a decal, a piece of one, or a pool's mesh. */
export function isDecal(node: Node): boolean {
  return (node as { isDecal?: boolean }).isDecal === true;
}

/** Whether an enabled descendant of a node that the user passed counts. A blocked mesh is an LOD of another mesh. */
export function passesRule(mesh: AbstractMesh, rule: Rule): boolean {
  if (!mesh.isVisible || mesh.isBlocked) return false;
  if (rule === 'drawn') return mesh.visibility > 0;
  return mesh.isPickable && (!mesh.hasThinInstances || sourceOf(mesh).thinInstanceEnablePicking);
}

function collect(node: Node, isRoot: boolean, search: Search): void {
  const mesh = node as AbstractMesh;
  const counts = hasTriangles(mesh) && mesh.getTotalVertices() > 0 && (isRoot || passesRule(mesh, search.rule));
  if (counts && (!search.filter || search.filter(mesh))) addMesh(search, mesh);
  for (const child of node.getChildren()) {
    if (unproxy(child) !== search.except && !isDecal(child) && child.isEnabled(false)) collect(child, false, search);
  }
}

function collectRoot(search: Search, root: Node): void {
  if (isWithin(parentOf, unproxy(root), search.except) || root.isDisposed()) return;
  if (search.rule === 'drawn' || root.isEnabled()) collect(root, true, search);
}

/**
 * Lists the meshes that count, in order, without `except` and its descendants. Only 'drawn' accepts a disabled root.
 * `meshes` must have been checked.
 */
export function findMeshes(
  meshes: Meshes,
  rule: Rule,
  { filter }: FilterOptions,
  except?: Node | null,
  search: Search = createMeshSearch(),
): AbstractMesh[] {
  search.rule = rule;
  search.filter = filter;
  search.except = unproxy(except ?? null);
  return runMeshSearch(search, meshes, collectRoot);
}
