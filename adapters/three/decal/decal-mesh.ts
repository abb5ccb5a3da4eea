/** The classes of a decal's meshes. three copies a mesh by its constructor, so copies keep all of this. */
import { type Frustum, type FrustumArray, Layers, Mesh, type Object3D, SkinnedMesh } from 'three';
import { overrideProperty } from '../../../src/decal/scene/accessors.js';
import { pieceOf } from '../../../src/decal/scene/piece.js';
import { keepAsDefaults, shareProperties } from '../../../src/decal/scene/shared-properties.js';
import { unproxy } from '../../../src/unproxy.js';
import { extendAsOverlay } from './overlay-mesh.js';
import { type PieceMesh, ThreePiece } from './piece.js';
import { isBlended, sortAfter } from './sorting.js';

/** What is set on the leader holds for all pieces, until it is set on one of those. */
const SHARED = ['visible', 'material', 'renderOrder', 'raycast', 'castShadow', 'receiveShadow', 'layers'] as const;

/** What a SkinnedMesh has of its own. */
const SKIN = ['isSkinnedMesh', 'bindMode', 'bindMatrix', 'bindMatrixInverse', 'boundingBox', 'boundingSphere'] as const;

/** Layers are set through their own object, so that shares its mask as the mesh does its properties. */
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
    ({ piece }) => piece?.leader?.mesh.layers as PieceLayers | undefined,
    ({ piece }) => piece?.followers(),
  );
  return PieceLayers;
}

function defineMesh(Base: typeof Mesh): new () => PieceMesh {
  /** Older versions of three cull without asking the mesh. */
  const asksMesh = 'intersectsFrustum' in Base.prototype;

  class DecalMesh extends extendAsOverlay(Base) implements PieceMesh {
    /** The `frustumCulled` that was set. */
    culled = true;

    constructor() {
      super();
      this.name = 'decal';
      // Whatever the app's default is, only three can bring it along with its host.
      this.matrixWorldAutoUpdate = true;
      this.layers = new PieceLayers(new ThreePiece(this));
      keepAsDefaults(this);
    }

    override hosted(): ThreePiece {
      return pieceOf<ThreePiece>(this) as ThreePiece;
    }

    /** A mesh that moves on or off a skin must change its class, as the user holds this very object. */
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
      piece.follow();
      // The instance is what the piece lies on, and no transform of its own that `matrixAutoUpdate` could freeze.
      if (!this.matrixAutoUpdate) piece.placeOnInstance();
      super.updateMatrixWorld(force);
      if (!asksMesh && isBlended(piece.host)) sortAfter(this, piece.host, 0);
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
      const followers = piece.followers().map(({ mesh }) => mesh);
      // This may be called from `traverse`, which must find the lists that it is walking as they were.
      for (const { parent } of [piece.mesh, ...followers]) if (parent) parent.children = [...parent.children];
      piece.mesh.removeFromParent().geometry.dispose();
      // WebGPURenderer keeps what it knows of a mesh until it hears of this.
      for (const mesh of followers) mesh.dispatchEvent({ type: 'dispose' });
      super.dispose?.();
    }
  }

  // Only by being asked whether it is culled does a mesh learn of the camera before it is sorted.
  overrideProperty(DecalMesh.prototype, 'frustumCulled', () => ({
    get: (mesh) => mesh.culled || (asksMesh && isBlended(mesh.hosted().host)),
    set: (mesh, culled) => {
      mesh.culled = culled;
    },
  }));
  shareProperties<Mesh>(
    DecalMesh.prototype,
    SHARED,
    (mesh) => pieceOf<ThreePiece>(mesh)?.leader?.mesh,
    (mesh) => pieceOf(mesh)?.followers(),
  );
  return DecalMesh;
}

const PieceLayers = /* @__PURE__ */ defineLayers();
const PlainDecal = /* @__PURE__ */ defineMesh(Mesh);
const SkinnedDecal = /* @__PURE__ */ defineMesh(SkinnedMesh as unknown as typeof Mesh);

export function createPiece(skinned: boolean): ThreePiece {
  return pieceOf<ThreePiece>(new (skinned ? SkinnedDecal : PlainDecal)()) as ThreePiece;
}
