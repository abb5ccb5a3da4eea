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
import { PoolMeshView } from './pool-view.js';
import { READER } from './reader.js';

/** The options of a {@link DecalPool}. */
export interface DecalPoolOptions {
  /** The most decals that the pool keeps. */
  capacity: number;
  /**
   * The material of every decal, which other meshes may share. It must be `transparent` for opacity and `fade` to
   * show. Default: a new white, transparent `MeshStandardMaterial`.
   */
  material?: Material;
}

/**
 * Many decals in one draw call, the newest on top: bullet holes, footprints, splats.
 *
 * They are stored in the local space of `mesh`, so they move with its parent, not with the mesh they were printed on.
 *
 * @example
 * const holes = new DecalPool({ material, capacity: 1000 });
 * scene.add(holes.mesh);
 * holes.add(hit, { size: 0.1 });
 */
export class DecalPool {
  /** Draws the decals. Add it to the scene, or to the object that they should move with, before you add any. */
  readonly mesh: Mesh;
  private readonly pool: Pool<Object3D, Mesh, Intersection>;
  /** The default material, which the pool has to dispose. */
  private readonly ownMaterial: Material | undefined;

  /** @throws RangeError if `capacity` is not a positive whole number. */
  constructor(options: DecalPoolOptions) {
    const { capacity, material } = readPoolOptions(READER, options);
    this.ownMaterial = material ? undefined : new MeshStandardMaterial({ transparent: true });
    this.mesh = new PoolMesh(new BufferGeometry(), material ?? this.ownMaterial);
    this.pool = new Pool(READER, capacity, new PoolMeshView(this.mesh));
  }

  /**
   * Prints a decal as `createDecal` does, and returns its id. A full pool drops its oldest decal.
   *
   * @throws TypeError on a skinned or morphed mesh, or as `createDecal` does. The pool is then unchanged.
   */
  add(where: DecalPlace, options: PrintOptions): number {
    return this.pool.add(where, options);
  }

  /** Removes a decal. An unknown id is ignored. */
  remove(id: number): void {
    this.pool.remove(id);
  }

  /** Sets a decal's opacity, from 0 to 1. It is cheap enough for every frame. An unknown id is ignored. */
  setOpacity(id: number, value: number): void {
    this.pool.setOpacity(id, value);
  }

  /** Removes all decals. */
  clear(): void {
    this.pool.clear();
  }

  /** Removes `mesh` from its parent, and disposes its geometry. A material that you passed in is not disposed. */
  dispose(): void {
    this.pool.close();
    this.mesh.removeFromParent().geometry.dispose();
    this.ownMaterial?.dispose();
  }
}
