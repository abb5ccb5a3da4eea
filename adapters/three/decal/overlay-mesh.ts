/** The base class of decals and pools: a mesh with a depth bias, and a default draw order that follows its host's. */
import type { Mesh, Object3D } from 'three';
import { overrideProperty } from '../../../src/decal/scene/accessors.js';
import { POOL_ORDER, type Stacked, sortFractionOf } from '../../../src/decal/scene/draw-order.js';
import { DepthBias, type Overlay } from './depth-bias.js';
import { isBlended } from './sorting.js';

type Hook = Mesh['onBeforeRender'];

export type OverlayClass = new (...args: ConstructorParameters<typeof Mesh>) => Overlay;

function defaultOrder(mesh: Overlay): number {
  const hosted = mesh.hosted();
  const host = hosted?.host ?? null;
  const hostOrder = host?.renderOrder ?? 0;
  const rank = sortFractionOf(hosted?.drawOrder() ?? POOL_ORDER);
  if (!isBlended(mesh)) return hostOrder + rank;
  // Take the host's order. The bounding sphere from sorting.ts then puts the decal just after the host.
  if (isBlended(host)) return hostOrder;
  // An opaque host hides all that is behind the decal, so draw the decal before other blended meshes.
  return rank - 0.5;
}

/** `Base` is `Mesh` or `SkinnedMesh`. Hooks and a `renderOrder` that the user sets work as on any mesh. */
export function extendAsOverlay(Base: typeof Mesh): OverlayClass {
  class OverlayMesh extends Base implements Overlay {
    readonly isDecal = true;
    /** The `renderOrder` that the user set. This initializer discards the 0 that three's constructor assigns. */
    ownOrder: number | undefined = undefined;
    readonly depthBias = new DepthBias();

    constructor(...args: ConstructorParameters<typeof Mesh>) {
      super(...args);
      this.onBeforeRender = Base.prototype.onBeforeRender;
      this.onAfterRender = Base.prototype.onAfterRender;
    }

    hosted(): Stacked<Object3D> | null {
      return null;
    }

    /** Rays ignore this mesh, so that the next click hits the surface under it. */
    override raycast(): void {}

    override copy(source: Object3D, recursive?: boolean): this {
      super.copy(source, recursive);
      if ('ownOrder' in source) this.ownOrder = (source as OverlayMesh).ownOrder;
      return this;
    }
  }

  const { prototype } = OverlayMesh;
  overrideProperty(prototype, 'renderOrder', () => ({
    get: (mesh) => mesh.ownOrder ?? defaultOrder(mesh),
    set: (mesh, order) => {
      mesh.ownOrder = order;
    },
  }));
  // Each hook is wrapped as it is set, so one that calls its predecessor does not call itself.
  overrideProperty(prototype, 'onBeforeRender', ({ get, set }) => ({
    get,
    set: (mesh, hook) =>
      set(mesh, (...args: Parameters<Hook>): void => {
        hook.apply(mesh, args);
        mesh.depthBias.begin(mesh, args[0], args[1], args[2], args[4]);
      }),
  }));
  overrideProperty(prototype, 'onAfterRender', ({ get, set }) => ({
    get,
    set: (mesh, hook) =>
      set(mesh, (...args: Parameters<Hook>): void => {
        mesh.depthBias.end(mesh, args[2]);
        hook.apply(mesh, args);
      }),
  }));
  return OverlayMesh;
}
