export { createScatter, type ScatterModels } from './create-scatter.js';
export { scatter } from './scatter.js';
export type { ScatterOptions } from './surface.js';
