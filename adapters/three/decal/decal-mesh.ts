/** The classes of a decal's meshes. three copies a mesh by its constructor, so copies keep all of this. */
import { type Frustum, type FrustumArray, type Material, Mesh, type Object3D, SkinnedMesh } from 'three';
import { defineAccessor } from '../../../src/decal/scene/watch.js';
import { Piece, pieceOf } from './piece.js';
import { isBlended, sortAfter } from './sorting.js';

function extend(Base: typeof Mesh): typeof Mesh {
  /** Older versions of three cull without asking the mesh. */
  const asksMesh = 'intersectsFrustum' in Base.prototype;
  return class DecalMesh extends Base {
    readonly isDecal = true;

    constructor() {
      super();
      this.name = 'decal';
      const piece = new Piece(this);
      // Only by being asked whether it is culled does a mesh learn of the camera before it is sorted.
      defineAccessor<Mesh, 'frustumCulled'>(
        this,
        'frustumCulled',
        () => piece.culled || (asksMesh && isBlended(piece.host)),
        (value) => {
          piece.culled = value;
        },
      );
    }

    /** Otherwise the next click would hit this decal, and the next decal be cut from it. */
    override raycast(): void {}

    override copy(source: Object3D, recursive?: boolean): this {
      super.copy(source, recursive);
      const original = pieceOf(source);
      if (original) pieceOf(this)?.copy(original);
      return this;
    }

    override updateMatrix(): void {
      if (!pieceOf(this)?.placeOnInstance()) super.updateMatrix();
    }

    override updateMatrixWorld(force?: boolean): void {
      const piece = pieceOf(this) as Piece;
      piece.follow();
      super.updateMatrixWorld(force);
      if (!asksMesh && isBlended(piece.host)) sortAfter(this, piece.host, 0);
    }

    override intersectsFrustum(frustum: Frustum | FrustumArray): boolean {
      const piece = pieceOf(this) as Piece;
      if (isBlended(piece.host)) sortAfter(this, piece.host, piece.drawOrder().height, frustum);
      return !piece.culled || super.intersectsFrustum(frustum);
    }

    /** Removes every piece, and frees their geometries. The material may be shared, and is left alone. */
    override dispose(): void {
      const followers =
        pieceOf(this)
          ?.followers()
          .map(({ mesh }) => mesh) ?? [];
      // This may be called from `traverse`, which must find the lists that it is walking as they were.
      for (const { parent } of [this, ...followers]) if (parent) parent.children = [...parent.children];
      this.removeFromParent().geometry.dispose();
      // WebGPURenderer keeps what it knows of a mesh until it hears of this.
      for (const mesh of followers) mesh.dispatchEvent({ type: 'dispose' });
      super.dispose?.();
    }
  } as unknown as typeof Mesh;
}

const PlainDecal = /* @__PURE__ */ extend(Mesh);
const SkinnedDecal = /* @__PURE__ */ extend(SkinnedMesh as unknown as typeof Mesh);

export function createPiece(skinned: boolean, material: Mesh['material']): Piece {
  const mesh = new (skinned ? SkinnedDecal : PlainDecal)();
  mesh.material = material;
  return pieceOf(mesh) as Piece;
}

/** What a SkinnedMesh has of its own. */
const SKIN = ['isSkinnedMesh', 'bindMode', 'bindMatrix', 'bindMatrixInverse', 'boundingBox', 'boundingSphere'] as const;

/**
 * Readies a mesh for another geometry. One that moves on or off a skin must change its class, as the user holds that
 * very object.
 */
export function refashion(mesh: Mesh, skinned: boolean, faded: boolean): void {
  if (skinned !== 'isSkinnedMesh' in mesh || faded !== mesh.geometry.hasAttribute('color')) {
    // WebGPURenderer looks for another shader only when the material's version changes.
    for (const material of [mesh.material].flat() as Material[]) material.needsUpdate = true;
  }
  if (skinned) {
    const blank = new SkinnedMesh(mesh.geometry, mesh.material);
    for (const key of SKIN) Reflect.set(mesh, key, blank[key]);
  } else if ('isSkinnedMesh' in mesh) for (const key of SKIN) Reflect.deleteProperty(mesh, key);
  Reflect.deleteProperty(mesh, 'skeleton');
  Object.assign(mesh, { type: skinned ? 'SkinnedMesh' : 'Mesh' });
  Object.setPrototypeOf(mesh, (skinned ? SkinnedDecal : PlainDecal).prototype);
}
