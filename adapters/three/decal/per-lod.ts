/**
 * Chooses the LODs of a decal. It usually covers them all, with its main piece on the one that is shown.
 *
 * But an app may print once for each LOD, from a hit on each, and those decals would pile up. So when a new decal repeats
 * an earlier one from another LOD, both are pinned to the LODs of their hits. The new one keeps only its own. The earlier
 * one gives up that LOD at once, and its other LODs when it is next moved.
 */
import { type Intersection, type Mesh, type Object3D, Vector3 } from 'three';
import { piecesOn } from '../../../src/decal/scene/lookup.js';
import { type DecalPiece, pieceOf } from '../../../src/decal/scene/piece.js';
import { centreOnShownLod, type Print } from '../../../src/decal/scene/print.js';
import type { DecalCall } from '../../../src/decal/scene/settings.js';
import { meshOf } from '../mesh/hit.js';
import { locateLod } from './lods.js';

type Piece = DecalPiece<Object3D, Mesh>;
/** Cuts a decal again on all LODs, with its main piece on the one that `hit` is on. */
type Recut = (decal: Mesh, hit: Intersection) => void;

/** The hit that each decal on a LOD was created from, until it is moved. */
const sourceHits = new WeakMap<Mesh, Intersection>();
const pinned = new WeakSet<Mesh>();

/** Two decals of equal size count as the same within this distance along the surface, as a fraction of their width. */
const SAME_PLACE = 0.02;

const lodOf = (mesh: Mesh | null): string => (mesh ? locateLod(mesh).path : '');

export function chooseLods(
  call: DecalCall<Object3D, Mesh>,
  print: Print<Mesh>,
  decal: Mesh | null,
  isNewPlace: boolean,
): Print<Mesh> {
  if (decal) sourceHits.delete(decal);
  const own = lodOf(print.centre.host.mesh);
  if (!own || !decal || !pinned.has(decal)) return isNewPlace ? centreOnShownLod(call, print) : print;
  return { ...print, geometries: print.geometries.filter(({ host }) => !host.lod || host.lod === own) };
}

/** Whether `main`, which was created from `hit`, has the size and the place of `other`, but is from another LOD. */
function repeats(main: Piece, hit: Intersection, other: Piece): boolean {
  const earlier = sourceHits.get(other.mesh);
  if (!earlier || lodOf(meshOf(earlier)) === lodOf(meshOf(hit))) return false;
  const [size, otherSize] = [main, other].map((each) => each.settings()?.cut.size);
  if (!main.attachment || !size || size.some((side, i) => side !== otherSize?.[i])) return false;
  const gap = hit.point.clone().sub(earlier.point);
  // Two hits lie on one ray if the gap between them equals the difference of their distances.
  if (Math.abs(gap.length() - Math.abs(hit.distance - earlier.distance)) <= 1e-9 * hit.distance) return true;
  return gap.cross(new Vector3().fromArray(main.attachment.normal)).length() <= SAME_PLACE * size[0];
}

/** Pins a decal, and disposes of its pieces on the LODs that `isDropped` selects. Pieces outside any LOD stay. */
function pin(main: Piece, recut: Recut, isDropped: (lod: string) => boolean): void {
  const hit = sourceHits.get(main.mesh) as Intersection;
  if (lodOf(main.host) !== lodOf(meshOf(hit))) recut(main.mesh, hit);
  pinned.add(main.mesh);
  const kept = main.secondaryPieces().filter(({ host }) => !lodOf(host) || !isDropped(lodOf(host)));
  for (const piece of main.setSecondaries(kept)) if (!kept.includes(piece)) piece.dispose();
}

/** Pins a new decal and the one that it repeats, if any. That one keeps its other LODs until it is moved. */
export function keepOnePerLod(decal: Mesh, where: Intersection, recut: Recut): void {
  const main = pieceOf<Piece>(decal) as Piece;
  const own = lodOf(meshOf(where));
  const host = own && [main, ...main.secondaryPieces()].find((piece) => lodOf(piece.host) === own)?.host;
  if (!host) return;
  const hit = { ...where, point: new Vector3().copy(where.point) };
  sourceHits.set(decal, hit);
  const neighbours = piecesOn<Object3D, Mesh>(host, host.children).map((piece) => piece.findMainPiece());
  const earlier = neighbours.find((other) => repeats(main, hit, other));
  if (!earlier) return;
  pin(earlier, recut, (lod) => lod === own);
  pin(main, recut, (lod) => lod !== own);
}
