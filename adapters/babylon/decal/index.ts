export type { ProjectorOptions } from '../../../src/decal/projector.js';
export { createDecal, type DecalOptions } from './decal.js';
export { type DecalProjector, decalProjector } from './projector.js';
