/**
 * An app may print one decal for each level of a LOD, with a hit on each. Each of those would show at every level, on top
 * of the others. So a decal that repeats an earlier one from another level replaces that one's piece, and stays there.
 */
import { type Intersection, type Mesh, type Object3D, Vector3 } from 'three';
import { piecesOn } from '../../../src/decal/scene/lookup.js';
import { type DecalPiece, pieceOf } from '../../../src/decal/scene/piece.js';
import { locate } from './levels.js';

type Piece = DecalPiece<Object3D, Mesh>;

/** The hit that a decal on a LOD was printed from. */
interface Print {
  readonly point: Vector3;
  readonly distance: number;
}

/** By main piece. */
const prints = new WeakMap<Piece, Print>();
/** The main pieces of the decals that are for one level each. */
const perLevel = new WeakSet<Piece>();

/** How far apart along the surface two prints of one size may be and still count as one, as a fraction of their width. */
const SAME_PLACE = 0.02;

function repeats(piece: Piece, print: Print, other: Piece): boolean {
  const earlier = prints.get(other);
  const [size, otherSize] = [piece, other].map((each) => each.settings()?.cut.size);
  if (!earlier || !piece.placement || !size || size.some((side, i) => side !== otherSize?.[i])) return false;
  const gap = print.point.clone().sub(earlier.point);
  // Two hits of one ray are as far apart as their distances differ.
  if (Math.abs(gap.length() - Math.abs(print.distance - earlier.distance)) <= 1e-9 * print.distance) return true;
  const sideways = gap.cross(new Vector3().fromArray(piece.placement.normal)).length();
  return sideways <= SAME_PLACE * size[0];
}

function levelOf({ host }: Piece): string {
  return host ? locate(host).level : '';
}

/** Disposes of the secondary pieces at the levels that `isDropped` is true for. Those that are on no LOD stay. */
function dropLevels(leader: Piece, isDropped: (level: string) => boolean): void {
  const kept = leader.followers().filter((piece) => !levelOf(piece) || !isDropped(levelOf(piece)));
  for (const piece of leader.lead(kept)) if (!kept.includes(piece)) piece.dispose();
}

/** Call after each cut. Takes a decal that is for one level off the others. */
export function keepToLevel(decal: Mesh): void {
  const piece = pieceOf<Piece>(decal) as Piece;
  const own = levelOf(piece);
  if (own && perLevel.has(piece)) dropLevels(piece, (level) => level !== own);
  prints.delete(piece);
}

/** Call with a new decal, and what it was printed from. Returns the decal. */
export function keepOnePerLevel(decal: Mesh, where: object): Mesh {
  const piece = pieceOf<Piece>(decal) as Piece;
  const { host } = piece;
  const { point, distance, object } = where as Intersection;
  const own = levelOf(piece);
  if (!host || !own || !object) return decal;
  const print = { point: new Vector3().copy(point), distance };
  const earlier = piecesOn<Object3D, Mesh>(host, host.children)
    .map(({ leader }) => leader as Piece | null)
    .find((other) => other && repeats(piece, print, other) && levelOf(other) !== own);
  if (earlier) {
    perLevel.add(earlier).add(piece);
    dropLevels(earlier, (level) => level === own);
    keepToLevel(decal);
  } else prints.set(piece, print);
  return decal;
}
