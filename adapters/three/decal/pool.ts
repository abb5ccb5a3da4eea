import {
  BufferGeometry,
  type Intersection,
  type Material,
  type Mesh,
  MeshStandardMaterial,
  type Object3D,
} from 'three';
import { Pool, readPoolOptions } from '../../../src/decal/pool/pool.js';
import type { DecalPlace, PrintOptions } from './options.js';
import { PoolMesh } from './pool-mesh.js';
import { MeshView } from './pool-view.js';
import { READER } from './reader.js';

/** What a {@link DecalPool} holds. */
export interface DecalPoolOptions {
  /** How many decals it keeps. */
  capacity: number;
  /**
   * Of all its decals, and may be shared. It must be `transparent` for opacity and `fade` to show.
   * Default: a new white, transparent `MeshStandardMaterial`.
   */
  material?: Material;
}

/**
 * Many decals in one draw call, the newest on top: bullet holes, footprints, splats.
 *
 * They are held in the space of `mesh`, so they move with its parent, and not with what they were printed on.
 *
 * @example
 * const holes = new DecalPool({ material, capacity: 1000 });
 * scene.add(holes.mesh);
 * holes.add(hit, { size: 0.1 });
 */
export class DecalPool {
  /** Draws the decals. Add it to the scene, or to what they are to move with, before you add any. */
  readonly mesh: Mesh;
  private readonly pool: Pool<Object3D, Mesh, Intersection>;
  /** The default material, which is the pool's to dispose. */
  private readonly ownMaterial: Material | undefined;

  /** @throws RangeError if `capacity` is not a positive whole number. */
  constructor(options: DecalPoolOptions) {
    const { capacity, material } = readPoolOptions(READER, options);
    this.ownMaterial = material ? undefined : new MeshStandardMaterial({ transparent: true });
    this.mesh = new PoolMesh(new BufferGeometry(), material ?? this.ownMaterial);
    this.pool = new Pool(READER, capacity, new MeshView(this.mesh));
  }

  /**
   * Prints a decal as `createDecal` does, and returns its id. Past `capacity`, the oldest goes.
   *
   * @throws TypeError on a skinned or morphed mesh, or as `createDecal` does. The pool is then as it was.
   */
  add(where: DecalPlace, options: PrintOptions): number {
    return this.pool.add(where, options);
  }

  /** Removes a decal. An id that is gone is ignored. */
  remove(id: number): void {
    this.pool.remove(id);
  }

  /** Sets a decal's opacity, from 0 to 1. It is cheap enough for every frame. An id that is gone is ignored. */
  setOpacity(id: number, value: number): void {
    this.pool.setOpacity(id, value);
  }

  /** Removes all decals. */
  clear(): void {
    this.pool.clear();
  }

  /** Takes `mesh` from its parent, and frees its geometry. A material that you gave is left alone. */
  dispose(): void {
    this.pool.close();
    this.mesh.removeFromParent().geometry.dispose();
    this.ownMaterial?.dispose();
  }
}
