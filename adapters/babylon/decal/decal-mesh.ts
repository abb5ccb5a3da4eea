import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import type { MeshCreationOptions } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { ClonedMesh } from './cloned-mesh.js';
import { Piece, pieceOf } from './piece.js';

/** A mesh of a decal. Its state is in a {@link Piece}, out of reach of Babylon's copying of properties. */
class DecalMesh extends ClonedMesh {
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
