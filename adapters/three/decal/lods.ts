/** Finds a decal's hosts under LOD objects. A raycast can hit any LOD, and `visible` reflects only the last camera. */
import type { LOD, Mesh, Object3D } from 'three';
import { lodDigit } from '../../../src/decal/scene/lods.js';
import { type DecalPiece, pieceOf } from '../../../src/decal/scene/piece.js';
import type { Host } from '../../../src/decal/scene/reader.js';
import { unproxy } from '../../../src/unproxy.js';
import { findFreed } from '../mesh/freed.js';
import { hasTriangles, isSkinned } from '../mesh/mesh-data.js';
import { type FilterOptions, findMeshes, hasVisibleMaterial, isDecal, type Meshes } from '../mesh/meshes.js';

/** The index of `node` in its parent's `levels`, or −1 if it is not an LOD of its parent. */
function lodIndexOf(node: Object3D): number {
  // Reading `levels` through a Vue proxy throws, because three makes the property read-only.
  const lod = unproxy(node.parent) as LOD | null;
  return lod?.isLOD ? lod.levels.findIndex(({ object }) => unproxy(object) === node) : -1;
}

/** A mesh's LOD path (one digit per enclosing LOD object), the outermost such object, and whether its LOD is hidden. */
export function locateLod(mesh: Mesh): { path: string; lod: Object3D | null; isHidden: boolean } {
  const found: ReturnType<typeof locateLod> = { path: '', lod: null, isHidden: false };
  for (let node: Object3D | null = mesh; node; node = unproxy(node.parent)) {
    const index = lodIndexOf(node);
    if (index < 0) continue;
    found.path = lodDigit(index) + found.path;
    found.lod = unproxy(node.parent);
    found.isHidden ||= !node.visible;
  }
  return found;
}

/** Whether meshes with these LOD paths can be drawn in the same frame. */
function areDrawnTogether(a: string, b: string): boolean {
  return a.startsWith(b) || b.startsWith(a);
}

/** A LOD whose arrays were freed gets no piece. Any other such mesh is an error, since the decal would have a hole. */
function isFreedLod(mesh: Mesh): boolean {
  return findFreed(mesh, isSkinned(mesh)) !== null && locateLod(mesh).lod !== null;
}

/** The meshes that are drawn at any LOD, without duplicates. */
export function findHosts(meshes: Meshes, { filter }: FilterOptions = {}): Mesh[] {
  const found = new Set<Mesh>();
  function collect(node: Object3D, isNamed: boolean): void {
    if (!isNamed && (isDecal(node) || (!node.visible && lodIndexOf(node) < 0))) return;
    const counts = hasTriangles(node) && (isNamed || (hasVisibleMaterial(node) && !isFreedLod(node)));
    if (counts && (!filter || filter(node))) found.add(node);
    for (const child of node.children) collect(unproxy(child), false);
  }
  for (const node of [meshes].flat()) collect(unproxy(node), true);
  return [...found];
}

export function lodsOf({ mesh, instance }: Host<Mesh>): Host<Mesh>[] {
  return [{ mesh, instance, lod: locateLod(mesh).path }];
}

export function lodMeshesOf({ mesh }: Host<Mesh>, wanted: readonly Mesh[]): Mesh[] {
  const { lod } = locateLod(mesh);
  if (!lod) return [];
  const named = [...new Set(wanted.map(locateLod).flatMap((each) => (each.lod === lod ? each.path : [])))];
  return [...new Set([mesh, ...findHosts(lod)])].filter((each) => {
    const { path } = locateLod(each);
    return named.length === 0 || named.some((other) => areDrawnTogether(path, other));
  });
}

export function shownInPlaceOf(mesh: Mesh): Mesh[] {
  const { lod, isHidden } = locateLod(mesh);
  return lod && isHidden ? findMeshes(lod, 'drawn', { filter: (each) => !isFreedLod(each) }) : [];
}

/** The main piece's mesh, if `mesh` is a piece that is drawn in its place at another LOD. Otherwise it is `mesh`. */
export function decalBehind(mesh: Mesh): Mesh {
  const piece = pieceOf<DecalPiece<Object3D, Mesh>>(mesh);
  const main = piece?.findMainPiece();
  if (!piece?.host || !main?.host) return mesh;
  const [own, mains] = [locateLod(piece.host), locateLod(main.host)];
  return own.lod === mains.lod && !areDrawnTogether(own.path, mains.path) ? main.mesh : mesh;
}

/** Whether `mesh` stands in for its decal at a LOD that is not the only one shown. Rays must find the decal instead. */
export function isIdleStandIn(mesh: Mesh): boolean {
  const decal = pieceOf(mesh)?.mainPiece ? decalBehind(mesh) : mesh;
  return decal !== mesh && (locateLod(mesh).isHidden || !locateLod(decal).isHidden);
}
