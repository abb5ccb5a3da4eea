/** The mesh class of a decal's pieces. Their state is in a {@link BabylonPiece}, which Babylon's cloning cannot reach. */
import { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { Plane } from '@babylonjs/core/Maths/math.plane.js';
import type { Matrix } from '@babylonjs/core/Maths/math.vector.js';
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

/**
 * A piece on a coarser LOD acts as one of Babylon's own LOD meshes, whose master is its carrier. It is not in the carrier's
 * LOD list, which belongs to the app: a `customLODSelector` reads that, and `addLODLevel(distance, null)` culls a decal.
 */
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
      return super.nonUniformScaling || (this.hosted()?.thinInstance() ?? -1) >= 0;
    }

    /** Babylon skips a blocked mesh, as it does its own LODs, and draws it when its carrier's `getLOD` returns it. */
    override get isBlocked(): boolean {
      const piece = this.hosted();
      // A clone must first find its decal's other pieces.
      piece?.findMainPiece();
      return super.isBlocked || !!piece?.carrier();
    }

    /** Returns the piece on the LOD that the host shows. Levels that the app has added to the decal come first. */
    override getLOD(...[camera, instanceBounds]: Parameters<Mesh['getLOD']>): ReturnType<Mesh['getLOD']> {
      const piece = this.hosted();
      const own = super.getLOD(camera, instanceBounds);
      if (!piece || instanceBounds) return own;
      const shown = piece.meshAtShownLod(camera);
      return shown && own !== this ? own : shown;
    }

    /** Babylon culls an LOD by the bounds of the mesh that it asks, but each piece has its own. */
    override isInFrustum(planes: Plane[]): boolean {
      const isInView = ({ mesh }: BabylonPiece): boolean => {
        mesh.computeWorldMatrix();
        return super.isInFrustum.call(mesh, planes);
      };
      return super.isInFrustum(planes) || !!this.hosted()?.findAmongLods(isInView);
    }

    /** A piece on a coarser LOD follows what the app does to its carrier. A thin instance may differ at each LOD. */
    override getWorldMatrix(): Matrix {
      const piece = this.hosted();
      const carrier = piece?.carrier();
      return carrier && carrier.thinInstance() < 0 ? carrier.mesh.getWorldMatrix() : super.getWorldMatrix();
    }

    override getMaterialForRenderPass(pass: number): Material | undefined {
      return super.getMaterialForRenderPass(pass) ?? this.hosted()?.carrier()?.mesh.getMaterialForRenderPass(pass);
    }

    /** Babylon picks blocked meshes too. A ray must find the carrier instead. */
    override intersects(...args: Parameters<Mesh['intersects']>): PickingInfo {
      return this.hosted()?.carrier() ? new PickingInfo() : super.intersects(...args);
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
