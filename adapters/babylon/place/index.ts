export type { FollowOptions } from '../../../src/place/follow.js';
export type { PlaceOptions } from '../../../src/place/place.js';
export { SurfaceFollowBehavior } from './follower.js';
export { type Placement, PlaceOnPointerBehavior, type PlaceOnPointerOptions } from './place-on-pointer.js';
export { placeOnSurface, surfaceFromHit, surfaceFromHitToRef } from './surface.js';
