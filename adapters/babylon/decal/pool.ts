import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { wrongKind } from '../../../src/arguments.js';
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
   * The material of every decal, which other meshes may share. Opacity and `fade` show unless its `transparencyMode`
   * is opaque or alpha test. Default: the scene's default material.
   */
  material?: Material;
}

/**
 * Many decals in one draw call, the newest on top: bullet holes, footprints, splats.
 *
 * They are stored in the local space of `mesh`, so they move with its parent, not with the mesh they were printed on.
 *
 * @example
 * const holes = new DecalPool(scene, { material, capacity: 1000 });
 * if (pick.hit) holes.add(pick, { size: 0.1 });
 */
export class DecalPool {
  /** Draws the decals. If they are to move with a node, make that its `parent` before you add any. */
  readonly mesh: Mesh;
  private readonly pool: Pool<Node, AbstractMesh, PickingInfo>;

  /** @throws RangeError if `capacity` is not a positive whole number. */
  constructor(scene: Scene, options: DecalPoolOptions) {
    if (typeof scene?.addMesh !== 'function') wrongKind('DecalPool', 'scene', 'a Scene');
    const { capacity, material } = readPoolOptions(READER, options);
    const mesh = new PoolMesh('decals', scene);
    mesh.material = material ?? null;
    this.mesh = mesh;
    this.pool = new Pool(READER, capacity, new PoolMeshView(mesh));
    // The mesh can also be disposed along with its parent or its scene.
    mesh.onDisposeObservable.addOnce(() => this.pool.close());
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

  /** Disposes `mesh`. The material is not disposed. */
  dispose(): void {
    this.mesh.dispose();
  }
}
