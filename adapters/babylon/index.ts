/**
 * The Babylon.js adapter.
 *
 * @module shortest-arc/babylon
 */
export type { LookAlongOptions } from '../../src/align/stand.js';
export type { AlignBatch, AlignOptions } from '../../src/index.js';
export type { FollowOptions } from '../../src/surface/follow.js';
export type { PlaceOptions } from '../../src/surface/place.js';
export type { ProjectorOptions } from '../../src/surface/projector.js';
export type { ScatterOptions } from '../../src/surface/scatter.js';
export { createDecal, type DecalOptions } from './decal.js';
export { SurfaceFollowBehavior } from './follower.js';
export type { HitOptions, HitOrSurface, Surface } from './hit.js';
export { alignInstances } from './instances.js';
export { lookAlongNormal } from './look-along-normal.js';
export { type Placement, PlaceOnPointerBehavior, type PlaceOnPointerOptions } from './place-on-pointer.js';
export { type DecalProjector, decalProjector } from './projector.js';
export {
  matrixFromTo,
  matrixFromToRef,
  quaternionFromTo,
  quaternionFromToRef,
  quaternionLookAlong,
  quaternionLookAlongToRef,
} from './rotations.js';
export { scatter } from './scatter.js';
export { registerShaderIncludes } from './shaders.js';
export { placeOnSurface, surfaceFromHit, surfaceFromHitToRef } from './surface.js';
