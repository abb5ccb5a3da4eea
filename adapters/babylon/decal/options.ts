import type { PickingInfo } from '@babylonjs/core/Collisions/pickingInfo.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { Changes, CutOptions } from '../../../src/decal/cut/options.js';
import type { GrabOptions } from '../../../src/decal/scene/grab.js';
import type { DecalPoint } from '../../../src/decal/scene/stored-point.js';
import type { HitOptions } from '../mesh/hit.js';
import type { FilterOptions, Meshes } from '../mesh/meshes.js';

/** A pick, or, with `meshes`, a point in the world. */
export type DecalPlace = PickingInfo | DecalPoint;

/** The options that choose a decal's meshes, size and orientation. */
export interface PrintOptions extends CutOptions, HitOptions, FilterOptions {
  /** More meshes to print on, besides the one that was hit. Required when the place is a `{ point, normal? }`. */
  meshes?: Meshes;
}

/** The options of {@link createDecal}. */
export interface DecalOptions extends PrintOptions {
  /** The decal's material. It is not cloned, and may be shared. Default: the scene's default material. */
  material?: Material;
}

/** The options that {@link moveDecal} changes. Pass `null` to clear `direction`, `meshes` or `filter`. */
export interface MoveDecalOptions extends Changes<DecalOptions>, GrabOptions {}

/** The options of {@link restoreDecal}, which a saved record does not contain. */
export interface RestoreDecalOptions extends Pick<DecalOptions, 'material' | 'filter'> {
  /** The meshes to print on. Default: the model. */
  meshes?: Meshes;
}
