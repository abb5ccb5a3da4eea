/** Finds the piece of a decal that an engine's mesh draws. The engines copy and save a mesh's own properties. */
import type { DecalPiece } from './piece.js';

const pieces = new WeakMap<object, object>();

export function registerPiece(mesh: object, piece: object): void {
  pieces.set(mesh, piece);
}

export function pieceOf<Piece = DecalPiece<object, object>>(node: object): Piece | undefined {
  return pieces.get(node) as Piece | undefined;
}
