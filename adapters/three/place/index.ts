export type { FollowOptions } from '../../../src/place/follow.js';
export type { PlaceOptions } from '../../../src/place/place.js';
export { SurfaceFollower } from './follower.js';
export { placeOnSurface, surfaceFromHit } from './surface.js';
