/** Takes decals out of an exporter's sight. Hiding them is not enough, since some exporters write hidden meshes. */
import { type Mesh, Object3D } from 'three';
import { sortAs, type Undo } from '../../../../src/decal/bake/export/engine.js';
import { unproxy } from '../../../../src/unproxy.js';

/**
 * Moves `pieces` to a parent outside the scene. It uses neither `add` nor `remove`, whose events would tell the app, and
 * would take along a decal's pieces on other models. One that the app removes or moves in the meantime leaves that parent.
 */
export function detachPieces(parent: Object3D, pieces: readonly Mesh[]): Undo {
  const order = parent.children;
  const isPiece = (child: Object3D): boolean => pieces.includes(unproxy(child) as Mesh);
  const holder = new Object3D();
  holder.children = order.filter(isPiece);
  parent.children = order.filter((child) => !isPiece(child));
  for (const piece of holder.children) piece.parent = holder;
  return () => {
    for (const piece of holder.children) piece.parent = parent;
    parent.children = sortAs([...parent.children, ...holder.children], order);
  };
}
