import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import { Mesh, type MeshCloneOptions, type MeshCreationOptions } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { Piece, pieceOf } from './piece.js';

/** A mesh of a decal. Its state is in a {@link Piece}, out of reach of Babylon's copying of properties. */
class DecalMesh extends Mesh {
  readonly isDecal = true;

  constructor(name: string, scene: Scene, options?: MeshCreationOptions) {
    super(name, scene, options);
    const piece = new Piece(this);
    const original = options?.source && pieceOf(options.source);
    if (original) piece.copy(original);
    // Otherwise the next click would hit this decal, and the next decal be cut from it.
    else this.isPickable = false;
  }

  /** A thin instance may be stretched or sheared at any time, and frozen active meshes keep their shaders. */
  override get nonUniformScaling(): boolean {
    return super.nonUniformScaling || (pieceOf(this)?.layer?.instance ?? -1) >= 0;
  }

  override clone(
    name = '',
    parent: Node | MeshCloneOptions | null = null,
    doNotCloneChildren?: boolean,
    clonePhysicsImpostor?: boolean,
  ): Mesh {
    const options = parent && !(parent instanceof Node) ? parent : { parent, doNotCloneChildren, clonePhysicsImpostor };
    return new DecalMesh(name, this.getScene(), { ...options, source: this });
  }

  /** An instance would share the geometry and the bias, which belong to one host. So a decal is always cloned. */
  override instantiateHierarchy(
    ...[parent, options, created]: Parameters<Mesh['instantiateHierarchy']>
  ): TransformNode | null {
    return super.instantiateHierarchy(parent, { ...options, doNotInstantiate: true }, created);
  }

  override createInstance(name: string): InstancedMesh {
    return Object.assign(super.createInstance(name), { isDecal: true, isPickable: this.isPickable });
  }

  override setEnabled(value: boolean): void {
    super.setEnabled(value);
    for (const { mesh } of pieceOf(this)?.followers() ?? []) mesh.setEnabled(value);
  }

  override dispose(doNotRecurse?: boolean, disposeMaterialAndTextures?: boolean): void {
    for (const { mesh } of pieceOf(this)?.followers() ?? []) mesh.dispose(doNotRecurse);
    super.dispose(doNotRecurse, disposeMaterialAndTextures);
  }
}

export function createPiece(scene: Scene): Piece {
  return pieceOf(new DecalMesh('decal', scene)) as Piece;
}
