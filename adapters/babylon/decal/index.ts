export type { ProjectorOptions } from '../../../src/decal/cut/projector.js';
export type { DecalPoint } from '../../../src/decal/scene/stored-point.js';
export { createDecal, type DecalOptions, type MoveDecalOptions, moveDecal } from './decal.js';
export { DecalPool, type DecalPoolOptions } from './pool.js';
export type { DecalPlace, PrintOptions } from './print.js';
export { type DecalProjector, decalProjector } from './projector.js';
