/**
 * The three.js adapter.
 *
 * @module shortest-arc/three
 */
export type { LookAlongOptions } from '../../src/align/stand.js';
export type { AlignBatch, AlignOptions } from '../../src/index.js';
export type { FollowOptions } from '../../src/surface/follow.js';
export type { PlaceOptions } from '../../src/surface/place.js';
export type { ProjectorOptions } from '../../src/surface/projector.js';
export type { ScatterOptions } from '../../src/surface/scatter.js';
export { createDecal, type DecalOptions } from './decal.js';
export { SurfaceFollower } from './follower.js';
export type { HitOptions, HitOrSurface, Surface } from './hit.js';
export { alignInstances } from './instances.js';
export { lookAlongNormal } from './look-along-normal.js';
export { type DecalProjector, decalProjector } from './projector.js';
export { matrixFromTo, quaternionFromTo, quaternionLookAlong } from './rotations.js';
export { scatter } from './scatter.js';
export { placeOnSurface, surfaceFromHit } from './surface.js';
