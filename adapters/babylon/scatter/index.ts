export type { ScatterOptions } from './ground.js';
export { scatter } from './scatter.js';
