export type { ProjectorOptions } from '../../../src/decal/cut/projector.js';
export type { SavedDecal } from '../../../src/decal/scene/record.js';
export type { DecalPoint } from '../../../src/decal/scene/stored-point.js';
export { createDecal, moveDecal, restoreDecal, saveDecal } from './decal.js';
export type { DecalOptions, DecalPlace, MoveDecalOptions, PrintOptions, RestoreDecalOptions } from './options.js';
export { type DecalHit, decalPieces, decalsAt } from './pick.js';
export { DecalPool, type DecalPoolOptions } from './pool.js';
export { type DecalProjector, decalProjector } from './projector.js';
