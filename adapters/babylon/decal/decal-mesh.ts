/** The mesh class of a decal's pieces. Their state is in a {@link BabylonPiece}, which Babylon's cloning cannot reach. */
import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import type { Mesh, MeshCreationOptions } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { pieceOf } from '../../../src/decal/scene/piece.js';
import { keepAsDefaults, shareProperties } from '../../../src/decal/scene/shared-properties.js';
import { unproxy } from '../../../src/unproxy.js';
import { type OverlayClass, OverlayMesh } from './overlay-mesh.js';
import { BabylonPiece } from './piece.js';

/** Secondary pieces inherit these properties from the main piece, unless they are given their own value. */
const SHARED = [
  'isVisible',
  'visibility',
  'material',
  'isPickable',
  'alphaIndex',
  'layerMask',
  'renderingGroupId',
  'receiveShadows',
] as const;

function defineMesh(): OverlayClass {
  class DecalMesh extends OverlayMesh {
    constructor(name: string, scene: Scene, options?: MeshCreationOptions) {
      super(name, unproxy(scene), options?.source ? { ...options, source: unproxy(options.source) } : options);
      const piece = new BabylonPiece(this);
      const original = options?.source && pieceOf<BabylonPiece>(options.source);
      if (original) piece.copy(original);
      else keepAsDefaults(this);
    }

    /** Returns null while Babylon's constructor is still running. */
    override hosted(): BabylonPiece | null {
      return pieceOf<BabylonPiece>(this) ?? null;
    }

    /** A thin instance may be stretched or sheared at any time, and frozen active meshes keep their shaders. */
    override get nonUniformScaling(): boolean {
      return super.nonUniformScaling || (this.hosted()?.stackEntry?.instance ?? -1) >= 0;
    }

    /** A piece is drawn only when the LOD that it lies on is, for each camera and in each pass. */
    override getLOD(...args: Parameters<Mesh['getLOD']>): ReturnType<Mesh['getLOD']> {
      return this.hosted()?.isAtShownLod(args[0]) === false ? null : super.getLOD(...args);
    }

    override createInstance(name: string): InstancedMesh {
      const instance = super.createInstance.call(unproxy(this), name);
      return Object.assign(instance, { isDecal: true, isPickable: this.isPickable });
    }

    override setEnabled(value: boolean): void {
      super.setEnabled(value);
      for (const { mesh } of this.hosted()?.secondaryPieces() ?? []) mesh.setEnabled(value);
    }

    override dispose(doNotRecurse?: boolean, disposeMaterialAndTextures?: boolean): void {
      for (const { mesh } of this.hosted()?.secondaryPieces() ?? []) mesh.dispose(doNotRecurse);
      // Babylon finds a mesh in its lists by identity, so a reactive proxy must be unwrapped.
      super.dispose.call(unproxy(this), doNotRecurse, disposeMaterialAndTextures);
    }
  }

  shareProperties<Mesh>(
    DecalMesh.prototype,
    SHARED,
    (mesh) => pieceOf<BabylonPiece>(mesh)?.mainPiece?.mesh,
    (mesh) => pieceOf<BabylonPiece>(mesh)?.onChanged(),
  );
  return DecalMesh;
}

const DecalMesh = /* @__PURE__ */ defineMesh();

export function createPiece(scene: Scene): BabylonPiece {
  return pieceOf<BabylonPiece>(new DecalMesh('decal', scene)) as BabylonPiece;
}
