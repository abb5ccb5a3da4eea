export { createScatter, type ScatterModels } from './create-scatter.js';
export type { ScatterOptions } from './ground.js';
export { scatter } from './scatter.js';
