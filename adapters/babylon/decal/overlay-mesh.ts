/** The base class of decals and pools: a mesh with a depth bias, and a default draw order that follows its host's. */
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { Mesh, type MeshCloneOptions, type MeshCreationOptions } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { overrideProperty } from '../../../src/decal/scene/accessors.js';
import { POOL_ORDER, type Stacked, sortFractionOf } from '../../../src/decal/scene/draw-order.js';
import { sourceOf } from '../mesh/mesh-data.js';
import { DepthBias, type Overlay } from './depth-bias.js';
import { DrawCache } from './draw-cache.js';
import { isBlended } from './sorting.js';

export type OverlayClass = new (name: string, scene: Scene, options?: MeshCreationOptions) => Overlay;

function defaultIndex(mesh: Overlay): number {
  const hosted = mesh.hosted();
  const host = hosted?.host ?? null;
  // Take the host's index. The bounding sphere from sorting.ts then puts the decal just after the host.
  if (isBlended(host)) return sourceOf(host).alphaIndex;
  // An opaque host hides all that is behind the decal, so draw the decal before other blended meshes.
  return sortFractionOf(hosted?.drawOrder() ?? POOL_ORDER) - 0.5;
}

function defineOverlayMesh(): OverlayClass {
  /** The underscores keep Babylon from copying these fields to a clone. */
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
      // Rays ignore this mesh, so that the next click hits the surface under it.
      if (!source) this.isPickable = false;
    }

    hosted(): Stacked<AbstractMesh> | null {
      return null;
    }

    /** Returns a clone of this mesh's own class, where Babylon's method would return a plain `Mesh`. */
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

    /** Always clones, because an instance would share the geometry, draw range and depth bias of this mesh. */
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
