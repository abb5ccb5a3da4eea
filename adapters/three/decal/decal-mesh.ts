/** The mesh classes of a decal's pieces. three clones through the constructor, so clones keep this behaviour. */
import { type Frustum, type FrustumArray, Layers, Mesh, type Object3D, SkinnedMesh } from 'three';
import { overrideProperty } from '../../../src/decal/scene/accessors.js';
import { pieceOf } from '../../../src/decal/scene/piece.js';
import { keepAsDefaults, shareProperties } from '../../../src/decal/scene/shared-properties.js';
import { unproxy } from '../../../src/unproxy.js';
import { isIdleStandIn } from './lods.js';
import { extendAsOverlay } from './overlay-mesh.js';
import { type PieceMesh, ThreePiece } from './piece.js';
import { isBlended, sortAfter } from './sorting.js';

/** Secondary pieces inherit these properties from the main piece, unless they are given their own value. */
const SHARED = ['visible', 'material', 'renderOrder', 'raycast', 'castShadow', 'receiveShadow', 'layers'] as const;

/** The instance properties that a SkinnedMesh adds to a Mesh. */
const SKIN = ['isSkinnedMesh', 'bindMode', 'bindMatrix', 'bindMatrixInverse', 'boundingBox', 'boundingSphere'] as const;

function ignoreRays(): void {}

/** Users change `layers` in place, so secondary pieces inherit its `mask` as they do the `SHARED` properties. */
function defineLayers(): new (piece: ThreePiece) => Layers {
  class PieceLayers extends Layers {
    readonly piece: ThreePiece | undefined;

    constructor(piece: ThreePiece) {
      super();
      this.piece = piece;
      keepAsDefaults(this);
    }
  }
  shareProperties(
    PieceLayers.prototype,
    ['mask'],
    ({ piece }) => piece?.mainPiece?.mesh.layers as PieceLayers | undefined,
    ({ piece }) => piece?.secondaryPieces(),
  );
  return PieceLayers;
}

function defineMesh(Base: typeof Mesh): new () => PieceMesh {
  /** Older versions of three do frustum culling without calling a method of the mesh. */
  const hasFrustumHook = 'intersectsFrustum' in Base.prototype;

  class SharingMesh extends extendAsOverlay(Base) {}
  shareProperties<Mesh>(
    SharingMesh.prototype,
    SHARED,
    (mesh) => pieceOf<ThreePiece>(mesh)?.mainPiece?.mesh,
    (mesh) => pieceOf(mesh)?.secondaryPieces(),
  );

  class DecalMesh extends SharingMesh implements PieceMesh {
    /** The value last assigned to `frustumCulled`, whose getter is overridden below. */
    culled = true;

    constructor() {
      super();
      this.name = 'decal';
      // The app may have turned this off by default, but a piece needs it to move with its host.
      this.matrixWorldAutoUpdate = true;
      this.layers = new PieceLayers(new ThreePiece(this));
      keepAsDefaults(this);
    }

    override hosted(): ThreePiece {
      return pieceOf<ThreePiece>(this) as ThreePiece;
    }

    /** Switches between Mesh and SkinnedMesh in place, because the user holds a reference to this object. */
    setSkinned(skinned: boolean): void {
      if (skinned) {
        const blank = new SkinnedMesh(this.geometry, this.material);
        for (const key of SKIN) Reflect.set(this, key, blank[key]);
      } else if ('isSkinnedMesh' in this) for (const key of SKIN) Reflect.deleteProperty(this, key);
      Reflect.deleteProperty(this, 'skeleton');
      Object.assign(this, { type: skinned ? 'SkinnedMesh' : 'Mesh' });
      Object.setPrototypeOf(this, (skinned ? SkinnedDecal : PlainDecal).prototype);
    }

    override copy(source: Object3D, recursive?: boolean): this {
      super.copy(unproxy(source), recursive);
      const original = pieceOf<ThreePiece>(source);
      if (!original) return this;
      this.culled = (source as DecalMesh).culled;
      this.hosted().copy(original);
      return this;
    }

    override updateMatrix(): void {
      if (!this.hosted().placeOnInstance()) super.updateMatrix();
    }

    override updateMatrixWorld(force?: boolean): void {
      const piece = this.hosted();
      piece.syncWithHost();
      // A piece must move with its host's instance even when `matrixAutoUpdate` is off.
      if (!this.matrixAutoUpdate) piece.placeOnInstance();
      super.updateMatrixWorld(force);
      if (!hasFrustumHook && isBlended(piece.host)) sortAfter(this, piece.host, 0);
    }

    override updateWorldMatrix(...args: Parameters<Mesh['updateWorldMatrix']>): void {
      if (!this.matrixAutoUpdate) this.hosted().placeOnInstance();
      super.updateWorldMatrix(...args);
    }

    override intersectsFrustum(frustum: Frustum | FrustumArray): boolean {
      const piece = this.hosted();
      if (isBlended(piece.host)) sortAfter(this, piece.host, piece.drawOrder().height, frustum);
      return !this.culled || super.intersectsFrustum(frustum);
    }

    /** Removes every piece, and frees their geometries. The material may be shared, and is left alone. */
    override dispose(): void {
      const piece = this.hosted();
      const secondaries = piece.secondaryPieces().map(({ mesh }) => mesh);
      // Copy the `children` arrays, so that a `traverse` that calls this method does not skip nodes.
      for (const { parent } of [piece.mesh, ...secondaries]) if (parent) parent.children = [...parent.children];
      piece.mesh.removeFromParent().geometry.dispose();
      // WebGPURenderer frees its data for a mesh only on this event.
      for (const mesh of secondaries) mesh.dispatchEvent({ type: 'dispose' });
      super.dispose?.();
    }
  }

  // A piece on a blended host needs the camera before sorting, and only `intersectsFrustum` provides it.
  overrideProperty(DecalMesh.prototype, 'frustumCulled', () => ({
    get: (mesh) => mesh.culled || (hasFrustumHook && isBlended(mesh.hosted().host)),
    set: (mesh, culled) => {
      mesh.culled = culled;
    },
  }));
  // A recursive raycast also visits hidden LODs, where it would hit a piece that the app has never seen.
  overrideProperty(DecalMesh.prototype, 'raycast', ({ get, set }) => ({
    get: (mesh) => (isIdleStandIn(mesh) ? ignoreRays : get(mesh)),
    set,
  }));
  return DecalMesh;
}

const PieceLayers = /* @__PURE__ */ defineLayers();
const PlainDecal = /* @__PURE__ */ defineMesh(Mesh);
const SkinnedDecal = /* @__PURE__ */ defineMesh(SkinnedMesh as unknown as typeof Mesh);

export function createPiece(skinned: boolean): ThreePiece {
  return pieceOf<ThreePiece>(new (skinned ? SkinnedDecal : PlainDecal)()) as ThreePiece;
}
