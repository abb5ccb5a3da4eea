/** Finds the pieces that a user's meshes stand for. */
import { outOfRange, wrongKind } from '../../arguments.js';
import { unproxy } from '../../unproxy.js';
import type { Coverage } from '../build/coverage.js';
import { type DecalPiece, pieceOf } from './piece.js';
import type { StackEntry } from './stack-entry.js';

/** A piece that has been shown. */
export type ShownPiece<Node extends object, Mesh extends Node> = DecalPiece<Node, Mesh> & {
  readonly stackEntry: StackEntry;
  readonly coverage: Coverage;
};

/** The pieces that lie on `host`, which are among its `children`, oldest first. */
export function piecesOn<Node extends object, Mesh extends Node>(
  host: Mesh,
  children: readonly Node[],
): ShownPiece<Node, Mesh>[] {
  return children
    .flatMap((child) => pieceOf<ShownPiece<Node, Mesh>>(child) ?? [])
    .filter((piece) => piece.stackEntry && piece.host === unproxy(host))
    .sort((a, b) => a.stackEntry.age - b.stackEntry.age);
}

/** Validates the user's `decal` argument, and returns its main piece. */
export function readMainPiece<Node extends object, Mesh extends Node>(fn: string, decal: Mesh): DecalPiece<Node, Mesh> {
  const piece = pieceOf<DecalPiece<Node, Mesh>>(decal);
  if (!piece?.stackEntry || piece.findMainPiece() !== piece)
    wrongKind(fn, 'decal', 'a mesh that createDecal returned, or a copy of one');
  if (piece.isDisposed()) outOfRange(fn, 'decal', 'in use, but has been disposed');
  return piece;
}
