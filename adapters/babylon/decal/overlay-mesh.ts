/** The base class of decals and pools: a mesh that is drawn in front of the surface that it lies on, and in its turn. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { Mesh, type MeshCloneOptions, type MeshCreationOptions } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { overrideProperty } from '../../../src/decal/scene/accessors.js';
import { BENEATH, type Hosted, rankOf } from '../../../src/decal/scene/draw-order.js';
import { sourceOf } from '../mesh/mesh-data.js';
import { DepthBias, type Overlay } from './depth-bias.js';
import { DrawCache } from './draw-cache.js';
import { isBlended } from './sorting.js';

export type OverlayClass = new (name: string, scene: Scene, options?: MeshCreationOptions) => Overlay;

function defaultIndex(mesh: Overlay): number {
  const hosted = mesh.hosted();
  const host = hosted?.host ?? null;
  // With its host, where its sorting point puts it just after.
  if (isBlended(host)) return sourceOf(host).alphaIndex;
  // An opaque host hides all that is behind the decal, so whatever else blends there is in front of it.
  return rankOf(hosted?.drawOrder() ?? BENEATH) - 0.5;
}

function defineOverlayMesh(): OverlayClass {
  /** Babylon does not copy what starts with an underscore. */
  class OverlayMesh extends Mesh implements Overlay {
    readonly isDecal = true;
    /** The `alphaIndex` that the user set, which works as on any mesh. */
    _ownIndex: number | undefined;
    readonly _depthBias: DepthBias = new DepthBias(this);
    readonly _drawCache: DrawCache = new DrawCache(this);

    constructor(name: string, scene: Scene, options?: MeshCreationOptions) {
      super(name, scene, options);
      const source = options?.source;
      this._ownIndex = source instanceof OverlayMesh ? source._ownIndex : undefined;
      // Otherwise the next click would hit this mesh, and not what it lies on.
      if (!source) this.isPickable = false;
    }

    hosted(): Hosted<AbstractMesh> | null {
      return null;
    }

    /** A copy is of this mesh's own class. Babylon's are always of `Mesh`. */
    override clone(
      name = '',
      parent: Node | MeshCloneOptions | null = null,
      doNotCloneChildren?: boolean,
      clonePhysicsImpostor?: boolean,
    ): Mesh {
      const options =
        parent && !(parent instanceof Node) ? parent : { parent, doNotCloneChildren, clonePhysicsImpostor };
      return new (this.constructor as OverlayClass)(name, this.getScene(), { ...options, source: this });
    }

    /** An instance would share the geometry, and what is drawn of it and how, which belong to one mesh. */
    override instantiateHierarchy(
      ...[parent, options, created]: Parameters<Mesh['instantiateHierarchy']>
    ): TransformNode | null {
      return super.instantiateHierarchy(parent, { ...options, doNotInstantiate: true }, created);
    }
  }

  overrideProperty(OverlayMesh.prototype, 'alphaIndex', () => ({
    get: (mesh) => mesh._ownIndex ?? defaultIndex(mesh),
    set: (mesh, index) => {
      mesh._ownIndex = index;
    },
  }));
  return OverlayMesh;
}

export const OverlayMesh: OverlayClass = /* @__PURE__ */ defineOverlayMesh();
