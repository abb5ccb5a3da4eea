export type { DragOptions } from '../../../src/place/drag/dragger.js';
export type { FollowOptions } from '../../../src/place/follow-settings.js';
export type { StandingOptions } from '../../../src/place/footprint.js';
export type { PlaceOptions } from '../../../src/place/place.js';
export { SurfaceDrag } from './drag.js';
export { SurfaceFollower } from './follower.js';
export { type NearestOptions, nearestSurface } from './nearest-surface.js';
export { type PlaceOnSurfaceOptions, placeOnSurface, surfaceFromHit } from './surface.js';
