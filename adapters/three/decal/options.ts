import type { Intersection, Material } from 'three';
import type { Changes, CutOptions } from '../../../src/decal/cut/options.js';
import type { GrabOptions } from '../../../src/decal/scene/grab.js';
import type { DecalPoint } from '../../../src/decal/scene/stored-point.js';
import type { HitOptions } from '../mesh/hit.js';
import type { FilterOptions, Meshes } from '../mesh/meshes.js';

/** A raycast hit, or, with `meshes`, a point in the world. */
export type DecalPlace = Intersection | DecalPoint;

/** The options that choose a decal's meshes, size and orientation. */
export interface PrintOptions extends CutOptions, HitOptions, FilterOptions {
  /** More meshes to print on, besides the one that was hit. Required when the place is a `{ point, normal? }`. */
  meshes?: Meshes;
}

/** The options of {@link createDecal}. */
export interface DecalOptions extends PrintOptions {
  /** The decal's material. It is not cloned, and may be shared. It must be `transparent` for `fade` to show. Default: a new white `MeshStandardMaterial`. */
  material?: Material;
}

/** The options that {@link moveDecal} changes. Pass `null` to clear `direction`, `meshes` or `filter`. */
export interface MoveDecalOptions extends Changes<DecalOptions>, GrabOptions {}

/** The options of {@link restoreDecal}, which a saved record does not contain. */
export interface RestoreDecalOptions extends Pick<DecalOptions, 'material' | 'filter'> {
  /** The meshes to print on. Default: the model. */
  meshes?: Meshes;
}
