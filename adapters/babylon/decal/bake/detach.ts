/** Takes decals out of an exporter's sight. Babylon's walk the hierarchy or `scene.meshes`, and write hidden meshes. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { sortAs, type Undo } from '../../../../src/decal/bake/export/engine.js';
import { unproxy } from '../../../../src/unproxy.js';

/** The order of a scene's meshes before any was unlisted. An entry lasts until all are back, in whatever order. */
const meshOrders = new WeakMap<Scene, { readonly order: readonly AbstractMesh[]; users: number }>();

/** Takes `pieces` off `scene.meshes`. `removeMesh` would tell the app, and take along a decal's pieces on other models. */
function unlist(scene: Scene, pieces: readonly AbstractMesh[]): Undo {
  const { meshes } = scene;
  const before = meshOrders.get(scene) ?? { order: [...meshes], users: 0 };
  meshOrders.set(scene, before);
  before.users++;
  const listed = meshes.filter((mesh) => pieces.includes(unproxy(mesh)));
  for (const mesh of listed) meshes.splice(meshes.indexOf(mesh), 1);
  return () => {
    if (--before.users === 0) meshOrders.delete(scene);
    scene.meshes.push(...listed.filter((mesh) => !mesh.isDisposed() && !scene.meshes.includes(mesh)));
    sortAs(scene.meshes, before.order);
  };
}

/** Gives `parent` its `children` in that order. Babylon puts a new child last, and has no other way to order them. */
function adoptInOrder(parent: Node, children: readonly Node[], holder: Node): void {
  const present = parent.getChildren();
  const firstWrong = children.findIndex((child, i) => child !== present[i]);
  for (const child of firstWrong < 0 ? [] : children.slice(firstWrong)) {
    child.parent = holder;
    child.parent = parent;
  }
}

/** Moves `pieces` to a parent outside the scene. One that the app moves or disposes of in the meantime leaves it. */
export function detachPieces(parent: Node, pieces: readonly AbstractMesh[]): Undo {
  const scene = unproxy(parent.getScene());
  const order = parent.getChildren();
  // The last argument keeps it off `scene.rootNodes`.
  const holder = new Node('', scene, false);
  holder.setEnabled(false);
  for (const child of order) if (pieces.includes(unproxy(child) as AbstractMesh)) child.parent = holder;
  const relist = unlist(scene, pieces);
  return () => {
    relist();
    // The app's own children pass through the holder too, and must not notice.
    holder.setEnabled(parent.isEnabled());
    if (!parent.isDisposed())
      adoptInOrder(parent, sortAs([...parent.getChildren(), ...holder.getChildren()], order), holder);
    // This disposes of the pieces of a mesh that has been disposed, as Babylon would have.
    holder.dispose();
  };
}
