/**
 * The Babylon.js adapter.
 *
 * @module shortest-arc/babylon
 */
export type { LookAlongOptions } from '../../src/align/stand.js';
export type { BakedImage } from '../../src/decal/bake/bake.js';
export type { BakeOptions } from '../../src/decal/bake/options.js';
export type { AlignBatch, AlignOptions } from '../../src/index.js';
export { lookAlongNormal } from './align/look-along-normal.js';
export {
  matrixFromTo,
  matrixFromToRef,
  quaternionFromTo,
  quaternionFromToRef,
  quaternionLookAlong,
  quaternionLookAlongToRef,
} from './align/rotations.js';
export { alignInstances } from './batch/instances.js';
export { bakeDecals } from './decal/bake/bake.js';
export { withBakedDecals } from './decal/bake/export.js';
export * from './decal/index.js';
export type { HitOptions, HitOrSurface, Surface } from './mesh/hit.js';
export type { FilterOptions, Meshes } from './mesh/meshes.js';
export * from './place/index.js';
export * from './scatter/index.js';
export { registerShaderIncludes } from './shaders.js';
