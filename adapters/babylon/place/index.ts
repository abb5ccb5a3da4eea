export type { FollowOptions } from '../../../src/place/follow.js';
export type { StandingOptions } from '../../../src/place/footprint.js';
export type { PlaceOptions } from '../../../src/place/place.js';
export { SurfaceFollowBehavior } from './follower.js';
export { type NearestOptions, nearestSurface } from './nearest-surface.js';
export { type Placement, PlaceOnPointerBehavior, type PlaceOnPointerOptions } from './place-on-pointer.js';
export { type PlaceOnSurfaceOptions, placeOnSurface, surfaceFromHit, surfaceFromHitToRef } from './surface.js';
