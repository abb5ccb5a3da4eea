import { CompatibilityOptions } from '@babylonjs/core/Compat/compatibilityOptions.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { checkOptions, wrongKind } from '../../../src/arguments.js';
import { checkCapacity, Pool } from '../../../src/decal/pool/pool.js';
import { toPoolVertices } from '../../../src/decal/pool/vertices.js';
import { printDecal } from '../../../src/decal/scene/print.js';
import { readSettings } from '../../../src/decal/scene/settings.js';
import type { DecalPlace, PrintOptions } from './options.js';
import { PoolMesh } from './pool-mesh.js';
import { MeshView } from './pool-view.js';
import { READER } from './reader.js';

/** What a {@link DecalPool} holds. */
export interface DecalPoolOptions {
  /** How many decals it keeps. */
  capacity: number;
  /**
   * Of all its decals, and may be shared. Opacity and `fade` show unless its `transparencyMode` rules blending out.
   * Default: the scene's default material.
   */
  material?: Material;
}

/**
 * Many decals in one draw call, the newest on top: bullet holes, footprints, splats.
 *
 * They are held in the space of `mesh`, so they move with its parent, and not with what they were printed on.
 *
 * @example
 * const holes = new DecalPool(scene, { material, capacity: 1000 });
 * if (pick.hit) holes.add(pick, { size: 0.1 });
 */
export class DecalPool {
  /** Draws the decals. If they are to move with a node, make that its `parent` before you add any. */
  readonly mesh: Mesh;
  private readonly pool: Pool;

  /** @throws RangeError if `capacity` is not a positive whole number. */
  constructor(scene: Scene, options: DecalPoolOptions) {
    const fn = 'DecalPool';
    if (typeof scene?.addMesh !== 'function') wrongKind(fn, 'scene', 'a Scene');
    checkOptions(options, fn);
    const { capacity, material } = options;
    checkCapacity(fn, capacity);
    if (material !== undefined && typeof material?.getEffect !== 'function') wrongKind(fn, 'material', 'a Material');
    const mesh = new PoolMesh('decals', scene);
    mesh.material = material ?? null;
    this.mesh = mesh;
    this.pool = new Pool(capacity, new MeshView(mesh));
    // The mesh also goes with its parent, or its scene.
    mesh.onDisposeObservable.addOnce(() => this.pool.close());
  }

  /**
   * Prints a decal as `createDecal` does, and returns its id. Past `capacity`, the oldest goes.
   *
   * @throws TypeError on a skinned or morphed mesh, or as `createDecal` does. The pool is then as it was.
   */
  add(where: DecalPlace, options: PrintOptions): number {
    const fn = 'DecalPool.add';
    this.pool.checkOpen(fn);
    const prints = printDecal(READER, fn, where, readSettings(READER, fn, options));
    const world = Float64Array.from(this.mesh.computeWorldMatrix(true).m);
    const flipV = CompatibilityOptions.UseOpenGLOrientationForUV;
    return this.pool.add(fn, toPoolVertices(fn, prints, { world, flipV }));
  }

  /** Removes a decal. An id that is gone is ignored. */
  remove(id: number): void {
    this.pool.remove('DecalPool.remove', id);
  }

  /** Sets a decal's opacity, from 0 to 1. It is cheap enough for every frame. An id that is gone is ignored. */
  setOpacity(id: number, value: number): void {
    this.pool.setOpacity('DecalPool.setOpacity', id, value);
  }

  /** Removes all decals. */
  clear(): void {
    this.pool.clear();
  }

  /** Disposes `mesh`. The material is left alone. */
  dispose(): void {
    this.mesh.dispose();
  }
}
