export type { ProjectorOptions } from '../../../src/decal/projector.js';
export { createDecal, type DecalOptions } from './decal.js';
export { DecalPool, type DecalPoolOptions } from './pool.js';
export { type DecalProjector, decalProjector } from './projector.js';
