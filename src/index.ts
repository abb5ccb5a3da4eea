/**
 * The core: numbers and typed arrays, with no engine.
 *
 * @module shortest-arc
 */
export { quatLookAlong } from './align/look-along.js';
export type { AlignOptions, AxisName } from './align/options.js';
export { batchAlign } from './batch/align.js';
export { batchQuatFromTo } from './batch/from-to.js';
export type { AlignBatch } from './batch/job.js';
export type { BatchOptions } from './batch/rows.js';
export { angleBetween, orthogonal, rotateTowards, transformNormal } from './rotation/directions.js';
export { mat3FromTo, mat4FromTo, quatFromTo } from './rotation/from-to.js';
export { swingTwist } from './rotation/swing-twist.js';
export { type Samples, type SurfaceGeometry, sampleSurface } from './scatter/sample.js';
export type { SampleOptions } from './scatter/sampler.js';
export type { Direction, NumberArray, XYZ } from './types.js';
