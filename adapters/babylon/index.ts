/**
 * The Babylon.js adapter.
 *
 * @module shortest-arc/babylon
 */
export type { LookAlongOptions } from '../../src/align/stand.js';
export type { ProjectorOptions } from '../../src/decal/projector.js';
export type { AlignBatch, AlignOptions } from '../../src/index.js';
export type { FollowOptions } from '../../src/place/follow.js';
export type { PlaceOptions } from '../../src/place/place.js';
export type { ScatterOptions } from '../../src/scatter/plan.js';
export { lookAlongNormal } from './align/look-along-normal.js';
export {
  matrixFromTo,
  matrixFromToRef,
  quaternionFromTo,
  quaternionFromToRef,
  quaternionLookAlong,
  quaternionLookAlongToRef,
} from './align/rotations.js';
export { alignInstances } from './batch/instances.js';
export { createDecal, type DecalOptions } from './decal/decal.js';
export { type DecalProjector, decalProjector } from './decal/projector.js';
export type { HitOptions, HitOrSurface, Surface } from './mesh/hit.js';
export { SurfaceFollowBehavior } from './place/follower.js';
export { type Placement, PlaceOnPointerBehavior, type PlaceOnPointerOptions } from './place/place-on-pointer.js';
export { placeOnSurface, surfaceFromHit, surfaceFromHitToRef } from './place/surface.js';
export { scatter } from './scatter/scatter.js';
export { registerShaderIncludes } from './shaders.js';
