export { createScatter, type ScatterModels } from './create-scatter.js';
export type { ScatterOptions } from './options.js';
export { scatter } from './scatter.js';
