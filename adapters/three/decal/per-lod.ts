/**
 * An app may create one decal per LOD, from a hit on each. Every decal covers all LODs, so these would pile up. A decal
 * that repeats an earlier one from another LOD therefore replaces that one's piece, and keeps to its own LOD.
 */
import { type Intersection, type Mesh, type Object3D, Vector3 } from 'three';
import { piecesOn } from '../../../src/decal/scene/lookup.js';
import { type DecalPiece, pieceOf } from '../../../src/decal/scene/piece.js';
import { locateLod } from './lods.js';

type Piece = DecalPiece<Object3D, Mesh>;

/** The hit that a decal on an LOD was created from. */
type SourceHit = Pick<Intersection, 'point' | 'distance'>;

/** The hit of each decal that a later one may repeat, keyed by its main piece. */
const sourceHits = new WeakMap<Piece, SourceHit>();
/** The main pieces of the decals that keep to a single LOD. */
const singleLod = new WeakSet<Piece>();

/** Two decals of equal size count as the same within this distance along the surface, as a fraction of their width. */
const SAME_PLACE = 0.02;

function repeats(piece: Piece, hit: SourceHit, other: Piece): boolean {
  const earlier = sourceHits.get(other);
  const [size, otherSize] = [piece, other].map((each) => each.settings()?.cut.size);
  if (!earlier || !piece.attachment || !size || size.some((side, i) => side !== otherSize?.[i])) return false;
  const gap = hit.point.clone().sub(earlier.point);
  // Two hits lie on one ray if the gap between them equals the difference of their distances.
  if (Math.abs(gap.length() - Math.abs(hit.distance - earlier.distance)) <= 1e-9 * hit.distance) return true;
  const sideways = gap.cross(new Vector3().fromArray(piece.attachment.normal)).length();
  return sideways <= SAME_PLACE * size[0];
}

function lodPathOf({ host }: Piece): string {
  return host ? locateLod(host).path : '';
}

/** Disposes of the secondary pieces on the LODs that `isDropped` selects. Pieces outside any LOD stay. */
function dropLods(main: Piece, isDropped: (path: string) => boolean): void {
  const kept = main.secondaryPieces().filter((piece) => !lodPathOf(piece) || !isDropped(lodPathOf(piece)));
  for (const piece of main.setSecondaries(kept)) if (!kept.includes(piece)) piece.dispose();
}

/** If the decal keeps to a single LOD, removes its pieces from the others. Call this after each cut. */
export function keepToLod(decal: Mesh): void {
  const piece = pieceOf<Piece>(decal) as Piece;
  const own = lodPathOf(piece);
  if (own && singleLod.has(piece)) dropLods(piece, (path) => path !== own);
  sourceHits.delete(piece);
}

/** If a new decal repeats an earlier one from another LOD, restricts each to its own LOD. Returns `decal`. */
export function keepOnePerLod(decal: Mesh, where: object): Mesh {
  const piece = pieceOf<Piece>(decal) as Piece;
  const { host } = piece;
  const { point, distance, object } = where as Intersection;
  const own = lodPathOf(piece);
  if (!host || !own || !object) return decal;
  const hit = { point: new Vector3().copy(point), distance };
  const earlier = piecesOn<Object3D, Mesh>(host, host.children)
    .map((each) => each.mainPiece as Piece | null)
    .find((other) => other && repeats(piece, hit, other) && lodPathOf(other) !== own);
  if (earlier) {
    singleLod.add(earlier).add(piece);
    dropLods(earlier, (path) => path === own);
    keepToLod(decal);
  } else sourceHits.set(piece, hit);
  return decal;
}
