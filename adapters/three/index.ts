/**
 * The three.js adapter.
 *
 * @module shortest-arc/three
 */
export type { LookAlongOptions } from '../../src/align/stand.js';
export type { ProjectorOptions } from '../../src/decal/projector.js';
export type { AlignBatch, AlignOptions } from '../../src/index.js';
export type { FollowOptions } from '../../src/place/follow.js';
export type { PlaceOptions } from '../../src/place/place.js';
export type { ScatterOptions } from '../../src/scatter/plan.js';
export { lookAlongNormal } from './align/look-along-normal.js';
export { matrixFromTo, quaternionFromTo, quaternionLookAlong } from './align/rotations.js';
export { alignInstances } from './batch/instances.js';
export { createDecal, type DecalOptions } from './decal/decal.js';
export { type DecalProjector, decalProjector } from './decal/projector.js';
export type { HitOptions, HitOrSurface, Surface } from './mesh/hit.js';
export { SurfaceFollower } from './place/follower.js';
export { placeOnSurface, surfaceFromHit } from './place/surface.js';
export { scatter } from './scatter/scatter.js';
