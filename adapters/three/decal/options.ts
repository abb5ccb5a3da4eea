import type { Intersection, Material } from 'three';
import type { Changes, CutOptions } from '../../../src/decal/cut/options.js';
import type { GrabOptions } from '../../../src/decal/scene/grab.js';
import type { DecalPoint } from '../../../src/decal/scene/stored-point.js';
import type { HitOptions } from '../mesh/hit.js';
import type { FilterOptions, Meshes } from '../mesh/meshes.js';

/** A raycast hit, or, with `meshes`, a point in the world. */
export type DecalPlace = Intersection | DecalPoint;

/** What a decal is printed on, and how it lies. */
export interface PrintOptions extends CutOptions, HitOptions, FilterOptions {
  /** Print on all of these, as well as on the mesh that was hit. A `{ point, normal }` needs them. */
  meshes?: Meshes;
}

/** What a decal looks like, what it is printed on, and how it lies. */
export interface DecalOptions extends PrintOptions {
  /** Used as it is, and may be shared. It must be `transparent` for `fade` to show. Default: a new white `MeshStandardMaterial`. */
  material?: Material;
}

/** What {@link moveDecal} is to change. `null` drops `direction`, `meshes` or `filter`. */
export interface MoveDecalOptions extends Changes<DecalOptions>, GrabOptions {}

/** What a saved record does not hold. */
export interface RestoreDecalOptions extends Pick<DecalOptions, 'material' | 'filter'> {
  /** What to print on. Default: the model. */
  meshes?: Meshes;
}
