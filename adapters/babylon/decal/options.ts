import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { Changes, CutOptions } from '../../../src/decal/cut/options.js';
import type { GrabOptions } from '../../../src/decal/scene/grab.js';
import type { DecalPoint } from '../../../src/decal/scene/stored-point.js';
import type { HitOptions } from '../mesh/hit.js';
import type { FilterOptions, Meshes } from '../mesh/meshes.js';

/** A pick, or, with `meshes`, a point in the world. */
export type DecalPlace = PickingInfo | DecalPoint;

/** What a decal is printed on, and how it lies. */
export interface PrintOptions extends CutOptions, HitOptions, FilterOptions {
  /** Print on all of these, as well as on the mesh that was picked. A `{ point, normal }` needs them. */
  meshes?: Meshes;
}

/** What a decal looks like, what it is printed on, and how it lies. */
export interface DecalOptions extends PrintOptions {
  /** Used as it is, and may be shared. Default: the scene's default material. */
  material?: Material;
}

/** What {@link moveDecal} is to change. `null` drops `direction`, `meshes` or `filter`. */
export interface MoveDecalOptions extends Changes<DecalOptions>, GrabOptions {}

/** What a saved record does not hold. */
export interface RestoreDecalOptions extends Pick<DecalOptions, 'material' | 'filter'> {
  /** What to print on. Default: the model. */
  meshes?: Meshes;
}
